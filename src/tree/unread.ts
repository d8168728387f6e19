import type { Element } from './element';

/** Why a reference to an entity that was not read cannot be written. */
export function unreadError(reference: string): Error {
  return new Error(
    `${reference} refers to an entity that was not read, so it can be written only as preserved ` +
      'XML under its own DOCTYPE. Replace it, or give its text in XMLParser.entity',
  );
}

/** For writers that leave the source behind. They would turn such a reference into text. */
export function expectEntitiesRead(node: Element, withTail: boolean): void {
  const reference = node._origin?.findUnread(node, withTail);
  if (reference) throw unreadError(reference);
}
