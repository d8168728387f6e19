import { normalizeLineEnds } from '../../base/characters';
import type { Escaper } from '../../serialize/escaper';
import { replacePieces, sectionText, type Piece } from '../record/pieces';

function recodePiece(piece: Piece, escaper: Escaper, newline: string): string {
  const { kind, raw } = piece;
  if (kind === 'text') return escaper.referenced(raw);
  if (escaper.referenced(raw) === raw) return raw;
  if (kind === 'hidden') return escaper.unreferenced(raw, 'a comment or PI');
  if (kind === 'cdata')
    return escaper.cdata(normalizeLineEnds(sectionText(piece))).replaceAll('\n', newline);
  const withReferences = raw.replace(/"[^"]*"|'[^']*'/g, (value) => escaper.referenced(value));
  return escaper.unreferenced(withReferences, 'a name');
}

/** Makes finished markup fit an encoding that lacks some of the source's own characters. */
export function recode(prolog: string, rest: string, escaper: Escaper, newline: string): string {
  let line = 1;
  try {
    escaper.unreferenced(prolog, 'the prolog');
    if (escaper.referenced(rest) === rest) return prolog + rest;
    line = prolog.split(newline).length;
    return (
      prolog +
      replacePieces(rest, (piece) => {
        const recoded = recodePiece(piece, escaper, newline);
        line += piece.raw.split(newline).length - 1;
        return recoded;
      })
    );
  } catch (cause) {
    throw new TypeError(`Cannot write line ${line}: ${(cause as Error).message}.`, { cause });
  }
}
