/** Tells `indent` which whitespace of a preserved element is layout, and what stands in it. */
import { isBlank } from '../../base/node';
import { firstWhere } from '../../base/sorted';
import type { Element } from '../../tree/element';
import type { Lookups } from '../../tree/names/lookups';
import { hasBlankLine, type Spacing } from '../../tree/whitespace/formatting';
import { hasLineEnd, isProse, ownTexts } from '../../tree/whitespace/prose';
import { spellsWhitespace, textTagsOf } from './evidence';
import { indentOf, lineStartBefore } from './line-starts';
import { REFERENCE, replacePieces } from './pieces';
import type { SourceDocument } from './source-document';
import type { SourceNode } from './source-node';
import { holdsBlockEntities } from './unread';

/** Whether a stretch of the source shares anything with the expansion of an entity. */
function meetsEntity({ expansions }: SourceDocument, start: number, end: number): boolean {
  const next = expansions.at(firstWhere(expansions, (each) => each.end > start));
  return next !== undefined && next.start < end;
}

export const isFromEntity = ({ document, start }: SourceNode): boolean =>
  meetsEntity(document, start, start + 1);

export const isGapInEntity = (node: SourceNode, index: number): boolean =>
  !node.editedGaps && meetsEntity(node.document, node.gapStart(index), node.gapEnd(index));

/** Whether an element without children has lines, with comments or block entities or just its end tag on them. */
function hasLinesToFormat(element: Element, node: SourceNode): boolean {
  if (node.children.length > 0) return true;
  if (element.text !== node.text || !hasLineEnd(node.text ?? '')) return false;
  const gap = node.gap(0);
  if (!isBlank(gap)) return !spellsWhitespace(node);
  const [own, closing] = [node.line, lineStartBefore(gap, gap.length)];
  const isAligned = own !== null && closing !== null && indentOf(own) === indentOf(closing);
  return isAligned && !textTagsOf(node.document).holders.has(node.tag);
}

/** @param owner - The element whose source had the text, in the gap at `index`. */
function spacingOf(text: string, owner: SourceNode | null, index: number): Spacing | null {
  const mayHoldSome = owner !== null && holdsBlockEntities(owner);
  const references = mayHoldSome ? (text.match(REFERENCE) ?? []) : [];
  const blockEntities = references.filter((each) => owner?.document.unread.has(each));
  const rest = blockEntities.reduce((left, each) => left.replace(each, ''), text);
  if (!isBlank(rest)) return null;
  const asRead = index === 0 ? owner?.text : owner?.children[index - 1]?.tail;
  if (!owner || text !== (asRead ?? ''))
    return { hasBlankLine: hasBlankLine(text), blockEntities, isInEntity: false };
  // In the tree, the line of a hidden comment looks like a blank one.
  const lines = replacePieces(owner.gap(index), ({ kind, raw }) =>
    kind === 'hidden' ? '<>' : raw,
  );
  return {
    hasBlankLine: hasBlankLine(lines),
    blockEntities,
    isInEntity: isGapInEntity(owner, index),
  };
}

export function spacingsOf(element: Element, node: SourceNode, lookups: Lookups): Spacing[] | null {
  const children = element._children ?? [];
  const texts = ownTexts(element);
  if (!texts.every((text) => typeof (text ?? '') === 'string')) return null;
  if (isFromEntity(node) || (children.length === 0 && !hasLinesToFormat(element, node)))
    return null;
  const spacings = texts.map((text, index) => {
    if (index === 0) return spacingOf(text ?? '', node, 0);
    const before = children[index - 1]._origin as SourceNode | null;
    return spacingOf(text ?? '', before?.parent ?? null, (before?.index ?? 0) + 1);
  });
  if (!spacings.every((each) => each !== null)) return null;
  const withoutBlockEntities = texts.map((text) => text && text.replace(REFERENCE, ''));
  return isProse(element, lookups, node.evidence, withoutBlockEntities) ? null : spacings;
}
