/** A gap is the source between two tags: text, references, CDATA, and comments and PIs. */
import { isBlank } from '../../base/node';

/** A comment or PI that the tree does not show is `hidden`. */
export interface Piece {
  kind: 'text' | 'cdata' | 'hidden';
  raw: string;
}

const PIECE = /[^<&]+|&[^;]*;|<!\[CDATA\[[^]*?\]\]>|<!--[^]*?-->|<\?[^]*?\?>/g;
export const LINE_END = /\r\n?|\n/g;

export function piecesOf(gap: string): Piece[] {
  return (gap.match(PIECE) ?? []).map((raw) => ({
    kind: raw[0] !== '<' ? 'text' : raw.startsWith('<![') ? 'cdata' : 'hidden',
    raw,
  }));
}

/** Whether the gap is only whitespace, comments and PIs. */
export function isLayout(gap: string): boolean {
  return isBlank(gap) || piecesOf(gap).every(({ kind, raw }) => kind === 'hidden' || isBlank(raw));
}
