/** Which comments belong to an element: those on its line, and those directly above it. */
import { isBlank } from '../../base/node';
import { hasBlankLine } from './formatting';
import { hasLineEnd } from './prose';

/**
 * How many of the comments in a row on one side of an element belong to it.
 *
 * @param texts - Going outwards: the text up to the first comment, and then that beyond each comment.
 */
export function countOwnComments(texts: readonly string[], side: 'before' | 'after'): number {
  let count = 0;
  let hasLeftLine = false;
  for (let index = 0; index < texts.length - 1; index++) {
    hasLeftLine ||= hasLineEnd(texts[index]);
    if (!isBlank(texts[index]) || hasBlankLine(texts[index])) break;
    if (hasLeftLine && side === 'after') break;
    // One that ends the line of something else belongs to that.
    const startsLine = /[\r\n][ \t]*$/.test(texts[index + 1]);
    if (!hasLeftLine || startsLine) count = index + 1;
  }
  return count;
}
