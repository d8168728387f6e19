import { isBlank } from '../../base/node';
import { countOwnComments } from '../../tree/whitespace/own-comments';
import { isInstruction, type Piece, piecesOf, textOfPiece } from './pieces';
import type { SourceDocument } from './source-document';

const isComment = (piece: Piece): boolean => piece.kind === 'hidden' && !isInstruction(piece);

/**
 * A gap on one side of an element, without the comments that belong to the element. Their lines go
 * too, unless `keepsSpace`.
 */
export function withoutOwnComments(
  gap: string,
  side: 'before' | 'after',
  keepsSpace: boolean,
  source: SourceDocument,
): string {
  const outwards = <Item>(items: Item[]): Item[] => (side === 'before' ? items.reverse() : items);
  const pieces = outwards(piecesOf(gap));
  /** As a tree that shows the comments would have them, so that both ways take the same. */
  const texts = [''];
  /** For each comment of the row, the index of the piece beyond it. */
  const ends = [0];
  for (const [index, piece] of pieces.entries()) {
    if (isComment(piece)) ends[texts.push('') - 1] = index + 1;
    else if (side === 'after') texts[texts.length - 1] += textOfPiece(piece, source);
    else texts[texts.length - 1] = textOfPiece(piece, source) + texts[texts.length - 1];
  }
  const end = ends[countOwnComments(texts, side)];
  const goes = (piece: Piece): boolean => isComment(piece) || (!keepsSpace && isBlank(piece.raw));
  const kept = pieces.filter((piece, index) => index >= end || !goes(piece));
  return outwards(kept.map(({ raw }) => raw)).join('');
}
