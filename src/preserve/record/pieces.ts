/**
 * The one lexer for markup that the parser has accepted. Mostly that is a gap, the source between two
 * tags: text with its references, CDATA, and the comments and PIs that the tree hides.
 */
import { normalizeLineEnds } from '../../base/characters';
import { isBlank } from '../../base/node';
import { replaceReferences } from '../../parse/references';
import type { SourceDocument } from './source-document';

/** A comment or a PI is `hidden`. A gap has no `tag`. */
export interface Piece {
  kind: 'text' | 'cdata' | 'hidden' | 'tag';
  raw: string;
}

const PIECE =
  /[^<]+|<!\[CDATA\[[^]*?\]\]>|<!--[^]*?-->|<\?[^]*?\?>|<(?:[^"'>]+|"[^"]*"|'[^']*')*>/g;

export const LINE_END = /\r\n?|\n/g;

/** Whatever looks like a reference to an entity. */
export const REFERENCE = /&[^\s&;]+;/g;

function toPiece(raw: string): Piece {
  if (raw[0] !== '<') return { kind: 'text', raw };
  if (raw.startsWith('<![')) return { kind: 'cdata', raw };
  return { kind: raw[1] === '?' || raw[1] === '!' ? 'hidden' : 'tag', raw };
}

export const piecesOf = (markup: string): Piece[] => (markup.match(PIECE) ?? []).map(toPiece);

export const replacePieces = (markup: string, replace: (piece: Piece) => string): string =>
  markup.replace(PIECE, (raw) => replace(toPiece(raw)));

export const isInstruction = ({ raw }: Piece): boolean => raw.startsWith('<?');

/** What stands inside a CDATA section. */
export const sectionText = ({ raw }: Piece): string => raw.slice('<![CDATA['.length, -']]>'.length);

/** What a piece of a gap adds to the text in the tree. */
export function textOfPiece(piece: Piece, source: SourceDocument): string {
  const literal = (text: string): string => normalizeLineEnds(text, source.isXml11);
  if (piece.kind === 'hidden') return '';
  if (piece.kind === 'cdata') return literal(sectionText(piece));
  return replaceReferences(piece.raw, 0, literal, (name) => source.textOfReference(name) ?? '');
}

/** Whether the gap is only whitespace, comments and PIs. */
export function isLayout(gap: string): boolean {
  return isBlank(gap) || piecesOf(gap).every(({ kind, raw }) => kind === 'hidden' || isBlank(raw));
}
