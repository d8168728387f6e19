/** Whether whitespace among an element's children is layout, or part of what a text says. */

import { XML_SPACE } from '../../base/names';
import { CDATA_TAG, isBlank, isSpecialTag } from '../../base/node';
import { resolveTag } from '../../tree/names/resolve';
import { hasInlineSpace } from '../../tree/whitespace';
import type { SourceNode } from '../record/source-node';
import { cached, FileStyle, type Question } from './file-style';
import { breaksLine } from './gap-parts';
import type { Precedents } from './precedents';

const hasText = ({ text, children }: SourceNode): boolean =>
  !isBlank(text) || children.some(({ tag, tail }) => tag === CDATA_TAG || !isBlank(tail));

const gapsOf = (example: SourceNode): string[] =>
  Array.from({ length: example.children.length + 1 }, (_, index) => example.gap(index));

/** Whether the children stand on lines, and no text stands among them. */
export function hasLines(example: SourceNode): boolean {
  return example.children.length > 0 && !hasText(example) && gapsOf(example).some(breaksLine);
}

const isProse = (example: SourceNode): boolean =>
  hasText(example) || (hasInlineSpace(example.children) && !hasLines(example));

/** Elements by their parent's tag. */
type ByParent = Map<string | undefined, SourceNode[]>;

/** The elements that hold prose, by their tag, and the tags that stand inside prose. */
function readProse(elements: readonly SourceNode[]): {
  holders: Map<string, ByParent>;
  inline: Set<string>;
} {
  const holders = new Map<string, ByParent>();
  const inline = new Set<string>();
  for (const element of elements.filter(isProse)) {
    const byParent = cached(holders, element.tag, (): ByParent => new Map());
    cached(byParent, element.parent?.tag, () => []).push(element);
    for (const { tag } of element.children) if (!isSpecialTag(tag)) inline.add(tag);
  }
  return { holders, inline };
}

/**
 * Whether the tag holds text in some element other than `own`. If `own` has lines, only one in the
 * same kind of parent counts, since a format may use one name for two things.
 */
export function isProseTag({ file, tag }: Precedents, own: SourceNode | null): boolean {
  const byParent = file.fact(readProse).holders.get(tag);
  if (!byParent) return false;
  if (own && hasLines(own)) return byParent.has(own.parent?.tag);
  const [holders] = byParent.values();
  return byParent.size > 1 || holders.some(({ start }) => start !== own?.start);
}

/** Whether all the children are of kinds that the file has inside sentences. */
export function hasOnlyInlineChildren({ file, element, around }: Precedents): boolean {
  const { inline } = file.fact(readProse);
  return element.slice().every((child) => inline.has(resolveTag(child, around.lookups)));
}

const linesOf: Question<boolean> = (example) =>
  example.children.length > 0 ? hasLines(example) : undefined;

/** Whether elements with this tag have their children on lines. It is `undefined` if none has any. */
export const hasLinesInLike = (precedents: Precedents): boolean | undefined =>
  precedents.ofLike(linesOf);

function readSpaceKeepers(elements: readonly SourceNode[]): Set<SourceNode | null> {
  const keepers = new Set<SourceNode | null>();
  for (const element of elements) {
    const at = element.attributes.indexOf(XML_SPACE);
    const keeps =
      at % 2 === 0 ? element.attributes[at + 1] === 'preserve' : keepers.has(element.parent);
    if (keeps) keepers.add(element);
  }
  return keepers;
}

const linesInSpiteOfSpace: Question<boolean> = (example) =>
  FileStyle.of(example.document).fact(readSpaceKeepers).has(example) ? linesOf(example) : undefined;

/** Whether the file lays out such an element although it has `xml:space="preserve"`. */
export function isLaidOutInSpiteOfSpace(precedents: Precedents, own: SourceNode | null): boolean {
  if (own && own.children.length > 0) return hasLines(own);
  return precedents.element.length > 0 && (precedents.ofLike(linesInSpiteOfSpace) ?? false);
}
