import { countOwnComments } from '../../tree/whitespace/own-comments';
import { isInstruction, piecesOf } from './pieces';

/**
 * A gap on one side of an element, without the comments that belong to the element. Their lines go
 * too, unless `keepsSpace`.
 */
export function withoutOwnComments(
  gap: string,
  side: 'before' | 'after',
  keepsSpace: boolean,
): string {
  const outwards = <Item>(items: Item[]): Item[] => (side === 'before' ? items.reverse() : items);
  const pieces = outwards(piecesOf(gap));
  const texts = [''];
  /** For each comment of the row, the index of the piece beyond it. */
  const ends = [0];
  for (const [index, piece] of pieces.entries()) {
    if (piece.kind === 'cdata' || isInstruction(piece)) break;
    if (piece.kind === 'text') texts[texts.length - 1] = piece.raw;
    else ends[texts.push('') - 1] = index + 1;
  }
  const end = ends[countOwnComments(texts, side)];
  const kept = pieces.filter(({ kind }, index) => index >= end || (keepsSpace && kind === 'text'));
  return outwards(kept.map(({ raw }) => raw)).join('');
}
