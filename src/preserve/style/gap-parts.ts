import { lineStartBefore } from '../record/line-starts';
import { LINE_END, piecesOf } from '../record/pieces';

/**
 * A gap between two children, in four parts:
 *
 *     <a/> <!-- trailing -->
 *                               `blank` is the empty lines here
 *     <!-- leading -->
 *     <b/>                      and `lead` is the start of this line
 */
export interface SplitGap {
  trailing: string;
  blank: string;
  leading: string;
  lead: string;
}

export const hasComment = (layout: string): boolean => layout.includes('<');
export const startsLine = (lead: string): boolean => lead[0] === '\n' || lead[0] === '\r';
export const spaceBefore = (lead: string): string => /^[ \t\r\n]*/.exec(lead)?.[0] ?? '';

export function splitGap(gap: string): SplitGap {
  const breaks: number[] = [];
  let offset = 0;
  for (const { kind, raw } of piecesOf(gap)) {
    if (kind === 'text')
      for (const { index } of raw.matchAll(LINE_END)) breaks.push(offset + index);
    offset += raw.length;
  }
  const [first = 0, last = 0] = [breaks[0], breaks.at(-1)];
  const lines = gap.slice(first, last);
  const comment = lines.indexOf('<');
  const blankEnd =
    comment < 0 ? lines.length : comment - (lineStartBefore(lines, comment) ?? '').length;
  return {
    trailing: gap.slice(0, first),
    blank: lines.slice(0, blankEnd),
    leading: lines.slice(blankEnd),
    lead: gap.slice(last),
  };
}

/** Lines with comments, without the blank ones at their end. */
export function upToLastComment(lines: string): string {
  const end = lines.lastIndexOf('>') + 1;
  const lineEnd = lines.slice(end).search(/[\r\n]/);
  return lineEnd < 0 ? lines : lines.slice(0, end + lineEnd);
}

/** Whether a line ends in the gap, other than inside a comment. */
export const breaksLine = (gap: string): boolean => startsLine(splitGap(gap).lead);

/** The start of the last line in the layout that has a comment on it. */
export function lineOfLastComment(layout: string): string | null {
  const pieces = piecesOf(layout);
  const starts = pieces.map(({ kind, raw }, index) =>
    kind === 'text' && index < pieces.length - 1 ? lineStartBefore(raw, raw.length) : null,
  );
  return starts.findLast((start) => start !== null) ?? null;
}
