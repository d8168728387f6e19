/** Tells `indent` which whitespace of a preserved element is layout, and what stands in it. */
import { CDATA_TAG, isBlank, isSpecialTag } from '../../base/node';
import type { Element } from '../../tree/element';
import { hasBlankLine, textsIn, type Spacing } from '../../tree/whitespace/formatting';
import { hasInlineSpace, hasLineEnd, hasSpacedWords } from '../../tree/whitespace/prose';
import { indentOf, lineStartBefore } from './line-starts';
import { isLayout, REFERENCE, replacePieces } from './pieces';
import type { SourceDocument } from './source-document';
import type { SourceNode } from './source-node';
import { firstWhere } from '../../base/sorted';
import { holdsIncludes, replaceUnread } from './unread';

/** The tags that hold text somewhere in a document, and those that hold it beside elements. */
interface TextTags {
  withText: Set<string>;
  mixed: Set<string>;
}

const isElement = ({ tag }: SourceNode): boolean => !isSpecialTag(tag);
const hasText = (node: SourceNode): boolean =>
  isElement(node) && !holdsIncludes(node) && !textsIn(node).every(isBlank);

function readTextTags({ elements }: SourceDocument): TextTags {
  const holders = elements.filter(hasText);
  return {
    withText: new Set(holders.map(({ tag }) => tag)),
    mixed: new Set(
      holders.filter(({ children }) => children.some(isElement)).map(({ tag }) => tag),
    ),
  };
}

/** Whether children with no text between them are words all the same, which new whitespace would part. */
function holdsWords(node: SourceNode): boolean {
  if (!node.children.some(isElement)) return false;
  const texts = textsIn(node);
  const hasLines = texts.some((text) => hasLineEnd(text ?? ''));
  if (hasLines && texts.every(Boolean)) return false;
  const { withText, mixed } = node.document.fact(readTextTags);
  if (mixed.has(node.tag)) return true;
  if (!node.children.some(hasText)) return false;
  return withText.has(node.tag) || (hasLines ? hasInlineSpace(node.children) : holdsIncludes(node));
}

/** Whether a stretch of the source shares anything with the expansion of an entity. */
function meetsEntity({ expansions }: SourceDocument, start: number, end: number): boolean {
  const next = expansions.at(firstWhere(expansions, (each) => each.end > start));
  return next !== undefined && next.start < end;
}

export const isFromEntity = ({ document, start }: SourceNode): boolean =>
  meetsEntity(document, start, start + 1);

export const isGapInEntity = (node: SourceNode, index: number): boolean =>
  !node.editedGaps && meetsEntity(node.document, node.gapStart(index), node.gapEnd(index));

/** Whitespace that is spelt as a reference or as CDATA is meant as text. */
function hasOnlyLayout(node: SourceNode): boolean {
  return node.gaps.every((gap) => isLayout(replaceUnread(gap, node.document, () => '')));
}

/** Whether an element without children has lines, with comments or includes or just its end tag on them. */
function hasLinesToFormat(element: Element, node: SourceNode): boolean {
  if (node.children.length > 0) return true;
  if (element.text !== node.text || !hasLineEnd(node.text ?? '')) return false;
  const gap = node.gap(0);
  if (!isBlank(gap)) return true;
  const [own, closing] = [node.line, lineStartBefore(gap, gap.length)];
  const isAligned = own !== null && closing !== null && indentOf(own) === indentOf(closing);
  return isAligned && !node.document.fact(readTextTags).withText.has(node.tag);
}

function isLaidOut(element: Element, node: SourceNode, texts: (string | null)[]): boolean {
  const children = element._children ?? [];
  if (children.length === 0 && !hasLinesToFormat(element, node)) return false;
  if (children.some(({ tag }) => tag === CDATA_TAG) || isFromEntity(node)) return false;
  if (hasSpacedWords(element) && !texts.some((text) => hasLineEnd(text ?? ''))) return false;
  // A script has taken out the text that it was read with.
  if (hasText(node)) return true;
  return hasOnlyLayout(node) && !holdsWords(node);
}

/** @param owner - The element whose source had the text, in the gap at `index`. */
function spacingOf(text: string, owner: SourceNode | null, index: number): Spacing | null {
  const mayInclude = owner !== null && holdsIncludes(owner);
  const references = mayInclude ? (text.match(REFERENCE) ?? []) : [];
  const includes = references.filter((each) => owner?.document.unread.has(each));
  const rest = includes.reduce((left, each) => left.replace(each, ''), text);
  if (!isBlank(rest)) return null;
  const asRead = index === 0 ? owner?.text : owner?.children[index - 1]?.tail;
  if (!owner || text !== (asRead ?? ''))
    return { hasBlankLine: hasBlankLine(text), includes, isInEntity: false };
  // In the tree, the line of a hidden comment looks like a blank one.
  const lines = replacePieces(owner.gap(index), ({ kind, raw }) =>
    kind === 'hidden' ? '<>' : raw,
  );
  return { hasBlankLine: hasBlankLine(lines), includes, isInEntity: isGapInEntity(owner, index) };
}

export function spacingsOf(element: Element, node: SourceNode): Spacing[] | null {
  const children = element._children ?? [];
  const texts = textsIn({ text: element.text, children });
  if (!texts.every((text) => typeof (text ?? '') === 'string')) return null;
  if (!isLaidOut(element, node, texts)) return null;
  const spacings = texts.map((text, index) => {
    if (index === 0) return spacingOf(text ?? '', node, 0);
    const before = children[index - 1]._origin as SourceNode | null;
    return spacingOf(text ?? '', before?.parent ?? null, (before?.index ?? 0) + 1);
  });
  return spacings.every((each) => each !== null) ? spacings : null;
}
