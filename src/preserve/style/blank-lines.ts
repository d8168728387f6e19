/** Where a file has blank lines among children. Each answer is one blank line, or `''`. */

import { isSpecialTag } from '../../base/node';
import type { SourceNode } from '../record/source-node';
import type { Question } from './file-style';
import { splitGap, startsLine } from './gap-parts';
import { isLayout } from '../record/pieces';
import type { Precedents } from './precedents';

/** The first blank line of a gap. One above a comment starts a section, and so shows no habit. */
function blankOf(gap: string): string | undefined {
  const { blank, leading, lead } = splitGap(gap);
  if (leading !== '' || !startsLine(lead) || !isLayout(gap)) return undefined;
  return /^(\r\n?|\n)[ \t]*/.exec(blank)?.[0] ?? '';
}

function blankBefore({ parent, index, tag }: SourceNode, followsLike: boolean): string | undefined {
  const previous = parent?.children[index - 1];
  if (!previous || isSpecialTag(previous.tag) || (previous.tag === tag) !== followsLike)
    return undefined;
  return blankOf(parent.gap(index));
}

/** A blank line only parts two groups if the gaps of its kind beside it have none. */
function habitBefore(example: SourceNode, followsLike: boolean): string | undefined {
  const blank = blankBefore(example, followsLike);
  if (!blank) return blank;
  // Two tags may take turns, with a blank line before each pair.
  const beside = (followsLike ? [-1, 1] : [-2, -1, 1, 2])
    .flatMap((side) => example.parent?.children[example.index + side] ?? [])
    .flatMap((sibling) => blankBefore(sibling, followsLike) ?? []);
  return beside.length > 0 && beside.every((each) => each === '') ? '' : blank;
}

const betweenLike: Question<string> = (example) => habitBefore(example, true);
const afterOther: Question<string> = (example) => habitBefore(example, false);

/** Before an element that follows another. Other parents' habits are no guide to this one's. */
export function blankBetween(previous: Precedents, precedents: Precedents): string {
  // A comment stays with what it is about.
  if (isSpecialTag(previous.element.tag)) return '';
  const [best, next] =
    previous.tag === precedents.tag ? [betweenLike, afterOther] : [afterOther, betweenLike];
  return (
    precedents.ofLikeSiblings(best) ??
    precedents.ofSiblings(best) ??
    precedents.ofSiblings(next) ??
    blanksInside(precedents.around.model).opening
  );
}

/** After the start tag and before the end tag of an element that takes after this one. */
export function blanksInside(model: SourceNode | null): { opening: string; closing: string } {
  if (!model || model.children.length === 0) return { opening: '', closing: '' };
  return {
    opening: blankOf(model.gap(0)) ?? '',
    closing: blankOf(model.gap(model.children.length)) ?? '',
  };
}
