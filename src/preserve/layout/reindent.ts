import { breaksLine, hasComment } from '../style/gap-parts';
import { piecesOf, replacePieces } from '../record/pieces';

/** Whitespace that a script set, with the layout's comments still on lines of their own. */
export function withComments(layout: string, whitespace: string, commentLine: string): string {
  if (!hasComment(layout)) return whitespace;
  const keepsLines = /[\r\n]/.test(whitespace);
  // Where there were no lines, no comment trails one.
  const hadLines = breaksLine(layout);
  let result = '';
  let before = '';
  for (const { kind, raw } of piecesOf(layout)) {
    const isTrailing = hadLines && !/[\r\n]/.test(before);
    if (kind === 'hidden' && keepsLines) result += isTrailing ? before : commentLine;
    if (kind === 'hidden') result += raw;
    before = kind === 'hidden' ? '' : raw;
  }
  return result + whitespace;
}

/** The layout, with lines that start with one indentation starting with another. */
export function reindented(layout: string, from: string, to: string): string {
  if (from === to) return layout;
  const shift = (line: string): string =>
    line.startsWith(from) ? to + line.slice(from.length) : line;
  const shiftLines = (space: string): string => space.replace(/(?<=[\r\n])[ \t]*$/, shift);
  return replacePieces(layout, ({ kind, raw }) => (kind === 'text' ? shiftLines(raw) : raw));
}
