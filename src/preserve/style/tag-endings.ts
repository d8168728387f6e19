/** How a file ends a start tag, and spells an empty element. */

import { isBlank } from '../../base/node';
import { hasLineEnd, isProse, NO_EVIDENCE } from '../../tree/whitespace/prose';
import { lineStartBefore, stepBetween } from '../record/line-starts';
import type { SourceNode } from '../record/source-node';
import type { Question } from './file-style';
import type { Site } from './site';
import { ownLayoutOf } from './precedents';
import { hasLinesInLike, tagHoldsText } from './prose';
import { splitStartTag } from './tag-parts';

/** The whitespace before `>` or `/>`. After a line break it is the indentation beyond the tag's. */
interface Ending {
  breaks: boolean;
  space: string;
}

const isSelfClosing = (example: SourceNode): boolean => example.contentEnd === example.end;

function endingOf(example: SourceNode): Ending | undefined {
  const { space } = splitStartTag(example.startTag);
  if (!hasLineEnd(space)) return { breaks: false, space: space.slice(0, 1) };
  const indent = stepBetween(example.line, lineStartBefore(space, space.length));
  return indent === null ? undefined : { breaks: true, space: indent };
}

/** A tag on one line learns only from endings on the line. */
function inlineEndingOf(example: SourceNode): Ending | undefined {
  const ending = endingOf(example);
  return ending?.breaks ? undefined : ending;
}

const ofWrappedEmpty: Question<Ending> = (example) =>
  isSelfClosing(example) && hasLineEnd(example.startTag) ? endingOf(example) : undefined;
const ofInlineEmpty: Question<Ending> = (example) =>
  isSelfClosing(example) ? inlineEndingOf(example) : undefined;
const ofWrappedOpen: Question<Ending> = (example) =>
  !isSelfClosing(example) && example.parent && hasLineEnd(example.startTag)
    ? endingOf(example)
    : undefined;
const ofInlineOpen: Question<Ending> = (example) =>
  !isSelfClosing(example) && example.attributes.length > 0 && !hasLineEnd(example.startTag)
    ? endingOf(example)
    : undefined;

/** The whitespace before the `>` or `/>` of a new tag. `opening` is all before that. */
export function spaceBeforeEnd(
  { precedents, line }: Site,
  opening: string,
  isEmpty: boolean,
): string {
  if (!isEmpty && !opening.includes('=')) return '';
  const snippet = ownLayoutOf(precedents);
  if (snippet && line !== null && hasLineEnd(splitStartTag(snippet.startTag).space)) return line;
  const mayBreak = !snippet && line !== null && hasLineEnd(opening);
  const [wrapped, inline] = isEmpty
    ? [ofWrappedEmpty, ofInlineEmpty]
    : [ofWrappedOpen, ofInlineOpen];
  const ending = (mayBreak ? precedents.ofAll(wrapped) : undefined) ?? precedents.ofAll(inline);
  return ending ? (ending.breaks ? line : '') + ending.space : '';
}

type EmptyForm = 'short' | 'pair' | 'lines';

const emptyFormOf: Question<EmptyForm> = (example) => {
  if (example.children.length > 0) return undefined;
  if (isSelfClosing(example)) return 'short';
  const content = example.gap(0);
  return content === '' ? 'pair' : isBlank(content) && hasLineEnd(content) ? 'lines' : undefined;
};

/** How the nearest empty element with this tag is written, if there is one. */
export const emptyFormInLike = ({ precedents }: Site): EmptyForm | undefined =>
  precedents.ofLike(emptyFormOf);

/** What stands between the two tags of a new empty element, or `null` for `<a/>`. */
export function emptyContent(site: Site): string | null {
  const { precedents, line } = site;
  const { element, around } = precedents;
  const form = emptyFormInLike(site);
  if (form !== 'lines') return form === 'pair' ? '' : null;
  if (element.text === '' || tagHoldsText(precedents, null)) return null;
  if (isProse(element, around.lookups, NO_EVIDENCE)) return null;
  // A line break is no text only in a tag that is for elements, or that says all in attributes.
  return (hasLinesInLike(precedents) ?? element.keys().length > 0) ? line : null;
}
