/** The walk under every writer but the two that are tuned: plain and preserving XML. */
import { forScripts, withHints } from '../../base/hints';
import { isSpecialTag } from '../../base/node';
import { boundaries } from '../../base/walk';
import { cannotWrite } from '../describe';
import type { Element } from '../element';

/** What a writer does at each part of a tree. */
export interface Visitor {
  /** The start tag, and the text after it. */
  start(element: Element): void;
  end(element: Element): void;
  /** A comment, a PI or a CDATA section. */
  special(node: Element): void;
  tail(node: Element): void;
}

/** Goes through a tree in document order. An error is given the name of the node that it is about. */
export function visit(top: Element, visitor: Visitor, withTail = false): void {
  for (const [node, entering] of boundaries(top)) {
    const hasTail = node !== top || withTail;
    try {
      if (entering) {
        expectEntitiesRead(node, hasTail);
        if (isSpecialTag(node.tag)) visitor.special(node);
        else visitor.start(node);
      } else {
        if (!isSpecialTag(node.tag)) visitor.end(node);
        if (hasTail) visitor.tail(node);
      }
    } catch (error) {
      throw cannotWrite(node, error);
    }
  }
}

/** Why a reference to an entity that was not read cannot be written. */
export function unreadError(reference: string): Error {
  const cause = `${reference} refers to an entity that was not read, so it can be written only as preserved XML under its own DOCTYPE`;
  const hint = forScripts('. Replace it, or give its text in XMLParser.entity');
  return withHints(new Error(cause + hint.words), hint);
}

/** For writers that leave the source behind. They would turn such a reference into text. */
export function expectEntitiesRead(node: Element, withTail: boolean): void {
  const reference = node._origin?.findUnread(node, withTail);
  if (reference) throw unreadError(reference);
}
