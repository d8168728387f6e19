/** Spells a text that is new or has changed. */

import { normalizeLineEnds } from '../../base/characters';
import { isBlank } from '../../base/node';
import { replaceReferences } from '../../parse/references';
import { atomsOf, joinAtSeams, keepSpelling } from './kept-spelling';
import { withFileEscapes } from '../style/escapes';
import type { Piece } from '../style/pieces';
import type { TextSetting } from '../style/placement';

export function spellText(text: unknown, { escaper, newline, precedents }: TextSetting): string {
  const spelt = withFileEscapes(escaper.text(text, 'a text in it'), precedents, '');
  return newline === '\n' ? spelt : spelt.replaceAll('\n', newline);
}

export function spellCdata(text: string, { escaper, newline }: TextSetting): string {
  return escaper.cdata(text).replaceAll('\n', newline);
}

function valueOf({ kind, raw }: Piece, setting: TextSetting): string {
  if (kind === 'hidden') return '';
  if (kind === 'cdata') return normalizeLineEnds(raw.slice('<![CDATA['.length, -']]>'.length));
  return replaceReferences(
    raw,
    0,
    normalizeLineEnds,
    (name) => setting.textOfReference(name) ?? '',
  );
}

export const hasEntityReference = (raw: string): boolean =>
  /&(?!#|(?:amp|lt|gt|quot|apos);)/.test(raw);

/**
 * Spells a text in place of a gap. Pieces at either end that still fit are kept, the rest of the
 * text takes the place of the first piece that had content, and every comment and PI stays.
 */
export function respell(gap: readonly Piece[], text: string | null, setting: TextSetting): string {
  if (typeof text !== 'string' && text !== null && text !== undefined)
    return spellText(text, setting);
  const pieces = gap.map((piece) => ({ ...piece, value: valueOf(piece, setting) }));
  let rest = text ?? '';
  let [first, last] = [0, pieces.length];
  while (first < last && rest.startsWith(pieces[first].value))
    rest = rest.slice(pieces[first++].value.length);
  while (first < last && rest.endsWith(pieces[last - 1].value)) {
    rest = rest.slice(0, rest.length - pieces[--last].value.length);
  }
  if (first === last && rest !== '') {
    // All fit, and there is more: the nearest piece that holds text grows.
    const isBefore = pieces.slice(0, first).some(({ kind }) => kind !== 'hidden');
    const holdsText = ({ kind }: Piece, index: number): boolean =>
      kind !== 'hidden' && (!isBefore || index < first);
    first = isBefore ? pieces.findLastIndex(holdsText) : pieces.findIndex(holdsText);
    if (first < 0) first = pieces.push({ kind: 'text', raw: '', value: '' }) - 1;
    rest = isBefore ? pieces[first].value + rest : rest + pieces[first].value;
    last = first + 1;
  }

  const changed = pieces.slice(first, last);
  const isContent = ({ kind, value }: (typeof pieces)[0]): boolean =>
    kind === 'cdata' || !isBlank(value);
  const target = changed.find(isContent) ?? changed.find(({ kind }) => kind !== 'hidden');
  const spelt = target ? spellInPlaceOf(target, changed, rest, setting) : '';
  const raws = pieces.map((piece, index) => {
    if (piece === target) return spelt;
    if (piece.kind !== 'hidden' && index >= first && index < last) return '';
    const isStranded = piece.kind === 'text' && !setting.keepsDtd && hasEntityReference(piece.raw);
    return isStranded ? spellText(piece.value, setting) : piece.raw;
  });
  return joinAtSeams(raws, true);
}

function spellInPlaceOf(
  target: Piece,
  changed: readonly Piece[],
  text: string,
  setting: TextSetting,
): string {
  if (text === '') return '';
  if (target.kind === 'cdata') return spellCdata(text, setting);
  // Checked as a whole, so that an error gives the place of a bad character in all of it.
  setting.escaper.text(text, 'a text in it');
  const old = changed
    .filter(({ kind, raw }) => kind === 'text' && (setting.keepsDtd || !hasEntityReference(raw)))
    .flatMap(({ raw }) => atomsOf(raw, (each) => valueOf({ kind: 'text', raw: each }, setting)));
  return joinAtSeams(
    keepSpelling(old, text, (part) => spellText(part, setting)),
    true,
  );
}
