/** Whether whitespace among an element's children is layout, or part of what a text says. */

import { cached } from '../../base/memo';
import { XML_SPACE } from '../../base/names';
import { CDATA_TAG, isBlank, isSpecialTag } from '../../base/node';
import { resolveTag } from '../../tree/names/resolve';
import { hasInlineSpace } from '../../tree/whitespace/prose';
import type { SourceDocument } from '../record/source-document';
import type { SourceNode } from '../record/source-node';
import { holdsIncludes } from '../record/unread';
import type { FileStyle, Question } from './file-style';
import { breaksLine } from './gap-parts';
import type { Precedents } from './precedents';

function hasText(example: SourceNode): boolean {
  if (holdsIncludes(example)) return false;
  const { text, children } = example;
  return !isBlank(text) || children.some(({ tag, tail }) => tag === CDATA_TAG || !isBlank(tail));
}

/** Whether the children stand on lines, and no text stands among them. */
function hasLines(example: SourceNode): boolean {
  return example.children.length > 0 && !hasText(example) && example.gaps.some(breaksLine);
}

const isProse = (example: SourceNode): boolean =>
  hasText(example) || (hasInlineSpace(example.children) && !hasLines(example));

/** Elements by their parent's tag. */
type ByParent = Map<string | undefined, SourceNode[]>;

/** The elements that hold prose, by their tag, and the tags that stand inside prose. */
function readProse({ elements }: SourceDocument): {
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

/** Whether most children start a line, and no text stands among them. */
function standOnLines(example: SourceNode): boolean {
  const starters = example.gaps.slice(0, -1).filter(breaksLine);
  return !hasText(example) && 2 * starters.length > example.children.length;
}

/** Whether the file has elements inside sentences anywhere. */
export const hasProse = (file: FileStyle): boolean => file.document.fact(readProse).inline.size > 0;

/** Whether the tag holds text in some element other than `own`. */
export function holdsText({ file, tag }: Precedents, own: SourceNode | null): boolean {
  const byParent = file.document.fact(readProse).holders.get(tag);
  if (!byParent) return false;
  const [holders] = byParent.values();
  return byParent.size > 1 || holders.some(({ element }) => element !== own?.element);
}

/** Whether there are several children, all of kinds that stand in sentences and not in `model`. */
function areWords({ file, element, around }: Precedents, model: SourceNode): boolean {
  const { inline } = file.document.fact(readProse);
  const isWord = (tag: string): boolean =>
    inline.has(tag) && file.withTag(model.children, tag).length === 0;
  const tags = element.slice().map((child) => resolveTag(child, around.lookups));
  return tags.length > 1 && tags.every(isWord);
}

const modelOnLines: Question<SourceNode | null> = (example) => {
  if (example.children.length === 0) return undefined;
  return standOnLines(example) ? example : null;
};

/**
 * Whether an element with no text of its own is prose because its tag holds text elsewhere. A format
 * may use one name for two things, so the element's own lines count for more, and next those of the
 * nearest one like it.
 */
export function isProseByTag(precedents: Precedents, own: SourceNode | null): boolean {
  if (!holdsText(precedents, own)) return false;
  if (own && own.children.length > 0) {
    if (!hasLines(own)) return true;
    const parents = precedents.file.document.fact(readProse).holders.get(precedents.tag);
    return !standOnLines(own) && (parents?.has(own.parent?.tag) ?? false);
  }
  if (own && !hasText(own) && breaksLine(own.gap(0))) return false;
  const model = precedents.ofLike(modelOnLines);
  return !model || areWords(precedents, model);
}

const linesOf: Question<boolean> = (example) =>
  example.children.length > 0 ? hasLines(example) : undefined;

/** Whether elements with this tag have their children on lines. It is `undefined` if none has any. */
export const hasLinesInLike = (precedents: Precedents): boolean | undefined =>
  precedents.ofLike(linesOf);

function readSpaceKeepers({ elements }: SourceDocument): Set<SourceNode | null> {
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
  example.document.fact(readSpaceKeepers).has(example) ? linesOf(example) : undefined;

/** Whether the file lays out such an element although it has `xml:space="preserve"`. */
export function isLaidOutInSpiteOfSpace(precedents: Precedents, own: SourceNode | null): boolean {
  if (own && own.children.length > 0) return !hasText(own) && own.gaps.every(breaksLine);
  return precedents.element.length > 0 && (precedents.ofLike(linesInSpiteOfSpace) ?? false);
}
