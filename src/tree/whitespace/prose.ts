/**
 * The one answer to "is this prose?". In prose, whitespace is part of a text, and elsewhere it is
 * layout. New markup, snippets, `drop` and the formatter all ask {@link isProse}.
 */

import { XML_SPACE } from '../../base/names';
import { attributeOf, CDATA_TAG, isBlank, isSpecialTag } from '../../base/node';
import type { Element } from '../element';
import { type Lookups, nearest } from '../names/lookups';
import { isInline, isProseByStandard } from './standards';

type Texts = readonly (string | null)[];

/** A child, in the tree or in a source. */
interface Child {
  readonly tag: string;
  readonly tail: string | null;
}

/** What is known of an element's whitespace, beyond its texts. In a preserved tree, the file tells. */
export interface Evidence {
  /** Whether its children are words although no text stands among them. */
  readonly holdsWords: boolean;
  /** See {@link hasOnlyLines}. */
  readonly hasOnlyLines: boolean;
}

/** For an element that is judged by its texts and its place alone. */
export const NO_EVIDENCE: Evidence = { holdsWords: false, hasOnlyLines: false };

export const hasLineEnd = (text: string | null): boolean => /[\r\n]/.test(text ?? '');

/** The text before each child, and last before the end tag. */
export function textsIn(text: string | null, children: readonly Child[]): (string | null)[] {
  return [text, ...children.map(({ tail }) => tail)];
}

export const ownTexts = (element: Element): Texts => textsIn(element.text, element._children ?? []);

export const holdsText = (texts: Texts, children: readonly Child[]): boolean =>
  !texts.every(isBlank) || children.some(({ tag }) => tag === CDATA_TAG);

/** Whether there are child elements, and a line break in every gap. As in a resx entry, that is layout even under `xml:space`. */
export const hasOnlyLines = (texts: Texts, children: readonly Child[]): boolean =>
  texts.every(hasLineEnd) && children.some(({ tag }) => !isSpecialTag(tag));

/** Whether text stands directly in the element. That is all that Python's and lxml's calls go by. */
export function hasMixedContent(element: Element): boolean {
  if (!isBlank(element.text)) return true;
  // A tail can be assigned at any time, so no answer can be kept. But most are the same few spaces.
  let blank: string | null = null;
  for (const { tag, tail } of element._children ?? []) {
    if (tag === CDATA_TAG || (tail !== blank && !isBlank(tail))) return true;
    blank = tail;
  }
  return false;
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

/** Whether a line ends in a text of these nodes, of which the first is the root. If not, the file is minified. */
export const holdsLines = (nodes: readonly (Child & { text: string | null })[]): boolean =>
  nodes.some(({ text, tail }, index) => hasLineEnd(text) || (index > 0 && hasLineEnd(tail)));

/** Whether the element is a word by its standard, or holds only such words, or two in a row. */
function holdsInline(element: Element, lookups: Lookups): boolean {
  const children = (element._children ?? []).filter(({ tag }) => !isSpecialTag(tag));
  const inline = children.map((child) => isInline(child, lookups));
  const hasPair = inline.some((is, index) => is && inline[index + 1]);
  return hasPair || (inline.length === 1 && inline[0]) || isInline(element, lookups);
}

/** Whether a space, and no line break, parts two of the elements. */
export function hasInlineSpace(children: readonly Child[]): boolean {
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

/** Whether a snippet has spelt some of the element's texts with a reference or as CDATA. */
const hasSpeltText = (element: Element): boolean =>
  Boolean(element._snippet?.spellsText) ||
  (element._children ?? []).some(({ _snippet }) => _snippet?.spellsTail);

/**
 * Whether whitespace directly inside the element is part of a text.
 *
 * @param texts - Its texts, if they are to be seen without block entities or a template's values.
 */
export function isProse(
  element: Element,
  lookups: Lookups,
  evidence = element._origin?.evidence,
  texts?: Texts,
): boolean {
  const children = element._children ?? [];
  const hasText = texts ? holdsText(texts, children) : hasMixedContent(element);
  if (hasText || hasSpeltText(element)) return true;
  if (evidence?.holdsWords || isProseByStandard(element, lookups)) return true;
  const allTexts = (): Texts => texts ?? ownTexts(element);
  const hasLines = (!texts && hasLineEnd(element.text)) || allTexts().some(hasLineEnd);
  if (!hasLines && (hasSpacedWords(element) || holdsInline(element, lookups))) return true;
  return (
    isSpaceKept(element, lookups) && !(evidence?.hasOnlyLines ?? hasOnlyLines(allTexts(), children))
  );
}
