/** After `indent`, lays out what the tree does not show: comments, PIs, block entities and wrapped tags. */
import { hasBlankLine, type Format } from '../../tree/whitespace/formatting';
import { hasLineEnd } from '../../tree/whitespace/prose';
import { indentOf, lineStartBefore } from '../record/line-starts';
import type { SourceNode } from '../record/source-node';
import { breaksLine } from '../style/gap-parts';
import { piecesOf } from '../record/pieces';

/** The lines of one gap. Each is a line end and an indentation. */
export interface GapLines {
  /** For each comment, PI or block entity. */
  inner: string;
  /** For the tag that follows the gap. */
  last: string;
  /** What a blank line becomes: a line end, or nothing. */
  blank: string;
  addsLines: boolean;
}

/** The format for an element inside one that has this. */
export const oneLevelDeeper = (format: Format): Format => ({
  ...format,
  line: format.line + format.space,
  hasFixedLevel: false,
});

/** Whether `indent` gives such a text to an element's content. */
export function isFromIndent(text: unknown, { line, space }: Format): boolean {
  return [line, line + space].some((each) => text === each || text === `\n${each}`);
}

/** The indentation of each further line of a comment that has anything on it. */
const COMMENT_LINE = /(?<=[\r\n])[ \t]*(?=[^ \t\r\n])/g;

/** Moves all lines of a comment alike. If one stands further left than the first, none is moved. */
function movedComment(comment: string, oldLine: string | null, line: string): string {
  if (oldLine === null || !comment.startsWith('<!--')) return comment;
  const [from, to] = [indentOf(oldLine), indentOf(line)];
  if (!(comment.match(COMMENT_LINE) ?? []).every((each) => each.startsWith(from))) return comment;
  return comment.replace(COMMENT_LINE, (each) => to + each.slice(from.length));
}

/** A gap with new indentation. A comment that trails a line stays on it. */
export function formatGap(layout: string, { inner, last, blank, addsLines }: GapLines): string {
  const keepsTrailing = breaksLine(layout) || !addsLines;
  const blankFor = (space: string): string => (hasBlankLine(space) ? blank : '');
  let result = '';
  let space = '';
  for (const { kind, raw } of piecesOf(layout)) {
    if (kind !== 'hidden') {
      space += raw;
      continue;
    }
    if (keepsTrailing && !hasLineEnd(space)) result += space + raw;
    else {
      const oldLine = lineStartBefore(space, space.length);
      result += blankFor(space) + inner + movedComment(raw, oldLine, inner);
    }
    space = '';
  }
  return result + (addsLines || hasLineEnd(space) ? blankFor(space) + last : space);
}

/** The indentation of an element, or spaces as wide as what stood before it on its line. */
function oldIndentOf({ line, start, document: { text } }: SourceNode): string {
  if (line !== null) return indentOf(line);
  let lineStart = start;
  while (lineStart > 0 && !hasLineEnd(text[lineStart - 1])) lineStart--;
  return text.slice(lineStart, start).replace(/[^\t]/g, ' ');
}

/**
 * Moves whitespace inside a tag along with the tag, which now starts `line`. A line that stood
 * further left than the tag gets `fallback` as its own indentation.
 */
export function movedWithTag(space: string, node: SourceNode, line: string, fallback = ''): string {
  if (!hasLineEnd(space)) return space;
  const from = oldIndentOf(node);
  const moved = (old: string): string =>
    indentOf(line) + (old.startsWith(from) ? old.slice(from.length) : fallback);
  return space.replace(/(?<=[\r\n])[ \t]*$/, moved);
}
