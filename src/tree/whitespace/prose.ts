/** Tells whitespace that is layout from whitespace that is part of a text. */

import { XML_SPACE } from '../../base/names';
import { attributeOf, CDATA_TAG, isBlank, isSpecialTag } from '../../base/node';
import type { Element } from '../element';
import type { Lookups } from '../names/lookups';
import { nearest } from '../names/resolve';

export const hasLineEnd = (text: string): boolean => /[\r\n]/.test(text);

/** Whether text stands directly in the element, so that whitespace there would be content. */
export function hasMixedContent(element: Element): boolean {
  const isText = (child: Element): boolean => child.tag === CDATA_TAG || !isBlank(child.tail);
  return !isBlank(element.text) || (element._children?.some(isText) ?? false);
}

const spaceSetting = (element: Element): string | undefined =>
  attributeOf(element, XML_SPACE) ?? attributeOf(element, 'xml:space') ?? undefined;

/** Whether `xml:space="preserve"` is in force inside the element, for a walk that knows that of its parent. */
export function keepsSpace(element: Element, inherited: boolean): boolean {
  const setting = spaceSetting(element);
  return setting === undefined ? inherited : setting === 'preserve';
}

/** {@link keepsSpace} for any element of a tree. */
export const isSpaceKept = (element: Element, lookups: Lookups): boolean =>
  nearest(element, spaceSetting, 'space', lookups) === 'preserve';

/** Whether a space, and no line break, parts two of the elements. */
export function hasInlineSpace(children: readonly { tag: string; tail: string | null }[]): boolean {
  return children.some(
    ({ tag, tail }, index) =>
      index + 1 < children.length &&
      !isSpecialTag(tag) &&
      !isSpecialTag(children[index + 1].tag) &&
      !!tail &&
      !hasLineEnd(tail),
  );
}

/** Whether the children are words. Spaces that also pad both ends of the content are layout. */
export function hasSpacedWords(element: Element): boolean {
  const children = element._children ?? [];
  const isPadding = (text: string | null | undefined): boolean => !!text && !hasLineEnd(text);
  return hasInlineSpace(children) && !(isPadding(element.text) && isPadding(children.at(-1)?.tail));
}

/** Removes the whitespace among an element's children, and says whether it was layout and so could go. */
export function dropLayout(element: Element, isSpaceKept: boolean): boolean {
  if (hasMixedContent(element) || hasSpacedWords(element)) return false;
  if (isSpaceKept || element.length === 0) return true;
  element.text = null;
  for (const child of element._children ?? []) child.tail = null;
  return true;
}

/** {@link dropLayout} for a whole tree, but for all that is inside prose. */
export function dropAllLayout(root: Element): void {
  const waiting = [{ element: root, inherited: false }];
  for (let next = waiting.pop(); next; next = waiting.pop()) {
    const inherited = keepsSpace(next.element, next.inherited);
    if (!dropLayout(next.element, inherited)) continue;
    for (const element of next.element._children ?? []) waiting.push({ element, inherited });
  }
}
