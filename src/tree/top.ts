/**
 * Where a tree begins. An element can stand in several trees, so its parent link does not tell. A
 * writer or a query is given a {@link Top}, and sees above it only what that names.
 */
import { hasMethod } from '../base/arguments';
import type { DocumentRecord } from './document-record';
import { Element, expectElement } from './element';
import { rootOf } from './children/links';

/** Anything with a root element, such as an `ElementTree`. */
export interface HasRoot {
  getroot(): Element;
}

export interface Top {
  readonly element: Element;
  /** The element that it stands in, whose prefixes it can use. A document's root has none. */
  readonly parent: Element | null;
  /** The record of the `ElementTree`, if one was given and not a bare element. */
  readonly record: DocumentRecord | null;
}

/** A bare element stands in the parent that it was put in last. */
export const topAt = (element: Element): Top => ({
  element,
  parent: element._parent,
  record: null,
});

/** The top of an argument that may be an element or a tree. */
export function topOf(what: string, value: unknown): Top {
  // A name that an element lacks is looked up through a proxy, which is slow.
  if ((value as object)?.constructor === Element || !hasMethod(value, 'getroot'))
    return topAt(expectElement(what, value));
  const root = expectElement(what, value.getroot());
  return (value as { _top?: Top })._top ?? { ...topAt(root), record: root._document };
}

/** The element, or the root of the tree. */
export const elementOf = (what: string, value: unknown): Element => topOf(what, value).element;

/** The record of the document that begins at this top, if it is a document's root. */
export function ownRecordOf({ element, parent }: Top): DocumentRecord | null {
  return parent ? null : element._document;
}

/** What XPath's `/` stands above: the root of the given tree, or an element's topmost ancestor. */
export const documentRootOf = ({ element, parent, record }: Top): Element =>
  record || !parent ? element : rootOf(parent);
