import type { DocumentRecord } from './document-record';
import type { Element } from './element';

/** A document's root, as its own tree sees it: without the parent that it has in another tree. */
export function asOwnRoot(element: Element, record: DocumentRecord | null): Element {
  const own = element._document;
  const isOwnTree = record !== null && (record === own || Boolean(own?.source));
  if (!isOwnTree || !element._parent) return element;
  return Object.create(element, { _parent: { value: null } }) as Element;
}
