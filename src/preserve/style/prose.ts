/** For an element that had no children in the source, what others with its tag show of its whitespace. */

import { resolveTag } from '../../tree/names/resolve';
import { snippetOf } from '../../tree/whitespace/formatting';
import {
  type Evidence,
  hasInlineSpace,
  hasLineEnd,
  isSpaceKept,
} from '../../tree/whitespace/prose';
import { hasLines, hasText, isDeclaredAsText, textTagsOf } from '../record/evidence';
import type { SourceDocument } from '../record/source-document';
import type { SourceNode } from '../record/source-node';
import type { FileStyle, Question } from './file-style';
import { breaksLine } from './gap-parts';
import type { Precedents } from './precedents';
import { keyOf } from './tag-parts';

/** Whether the file has elements inside sentences anywhere. */
export const hasProse = ({ document }: FileStyle): boolean => textTagsOf(document).inline.size > 0;

/** Whether the tag holds text in some element other than `own`. */
export function tagHoldsText({ file, tag }: Precedents, own: SourceNode | null): boolean {
  const holders = textTagsOf(file.document).holders.get(tag) ?? [];
  return holders.some(({ element }) => element !== own?.element);
}

/** Whether there are several children, all of kinds that stand in sentences and not in `model`. */
function areWords({ file, element, around }: Precedents, model: SourceNode): boolean {
  const { inline } = textTagsOf(file.document);
  const isWord = (tag: string): boolean =>
    inline.has(tag) && file.withTag(model.children, tag).length === 0;
  const tags = element.slice().map((child) => resolveTag(child, around.lookups));
  return tags.length > 1 && tags.every(isWord);
}

/** The example, if most of its children start a line and no text stands among them. */
const modelOnLines: Question<SourceNode | null> = (example) => {
  if (example.children.length === 0) return undefined;
  const starters = example.gaps.slice(0, -1).filter(breaksLine);
  return !hasText(example) && 2 * starters.length > example.children.length ? example : null;
};

/** A format may use one name for two things, so the element's own lines count, and next those of its like. */
function isProseByTag(precedents: Precedents, own: SourceNode | null): boolean {
  if (isDeclaredAsText(precedents.file.document, precedents.tag)) return true;
  if (!tagHoldsText(precedents, own)) return false;
  if (own && !hasText(own) && breaksLine(own.gap(0))) return false;
  const model = precedents.ofLike(modelOnLines);
  return !model || areWords(precedents, model);
}

const linesOf: Question<boolean> = (example) =>
  example.children.length > 0 ? hasLines(example) : undefined;

/** Whether elements with this tag have their children on lines. It is `undefined` if none has any. */
export const hasLinesInLike = (precedents: Precedents): boolean | undefined =>
  precedents.ofLike(linesOf);

/** The elements that were read under `xml:space="preserve"`, whatever a script has set since. */
function readSpaceKeepers({ elements }: SourceDocument): Set<SourceNode | null> {
  const keepers = new Set<SourceNode | null>();
  for (const node of elements) {
    const { attributes, parent } = node;
    const spaceKey = keyOf('xml:space', node);
    const at = attributes.findIndex((each, index) => index % 2 === 0 && each === spaceKey);
    if (at < 0 ? keepers.has(parent) : attributes[at + 1] === 'preserve') keepers.add(node);
  }
  return keepers;
}

const linesInSpiteOfSpace: Question<boolean> = (example) =>
  example.document.fact(readSpaceKeepers).has(example) ? linesOf(example) : undefined;

export function evidenceOfLike(precedents: Precedents, own: SourceNode | null): Evidence {
  const { element, around } = precedents;
  const hasOwnLines = snippetOf(element) !== undefined && hasLineEnd(element.text);
  const isSpaced = !hasOwnLines && hasInlineSpace(element._children ?? []);
  return {
    holdsWords: isSpaced || isProseByTag(precedents, own),
    hasOnlyLines: isSpaceKept(element, around.lookups) && !!precedents.ofLike(linesInSpiteOfSpace),
  };
}
