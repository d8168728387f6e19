/** Spells a text that is new or has changed. */

import { hasEntityReference } from '../../parse/references';
import { joinAtSeams, keepSpelling, type Part } from './kept-spelling';
import { shareOut, type Share } from './shares';
import { withFileEscapes } from '../style/escapes';
import { type Piece, textOfPiece } from '../record/pieces';
import type { TextSetting } from '../style/site';
import type { UnreadReferences } from './unread-references';

export function spellText(text: unknown, { escaper, newline, precedents }: TextSetting): string {
  const spelt = withFileEscapes(escaper.text(text, 'a text in it'), precedents, '');
  return newline === '\n' ? spelt : spelt.replaceAll('\n', newline);
}

export function spellCdata(text: string, { escaper, newline }: TextSetting): string {
  return escaper.cdata(text).replaceAll('\n', newline);
}

/** The pieces of a gap, with all the text and references that stand together as one. */
function sharesOf(gap: readonly Piece[], setting: TextSetting): Share[] {
  const joined: Piece[][] = [];
  for (const piece of gap) {
    const last = joined.at(-1);
    if (piece.kind === 'text' && last?.[0].kind === 'text') last.push(piece);
    else joined.push([piece]);
  }
  return joined.map((pieces) => {
    const piece = {
      kind: pieces[0].kind,
      raw: joinAtSeams(
        pieces.map(({ raw }) => raw),
        true,
        setting,
      ),
    };
    return { ...piece, asRead: textOfPiece(piece, setting.source), value: '' };
  });
}

function partsOf(share: Share, setting: TextSetting, unread: UnreadReferences): Part[] {
  const { kind, raw, asRead, value } = share;
  if (value === asRead && (kind !== 'text' || !hasEntityReference(raw))) return [raw];
  if (kind === 'cdata') return [{ text: value, isCdata: true }];
  // Checked as a whole, so that an error gives the place of a bad character in all of it.
  setting.escaper.text(value, 'a text in it');
  const valueOf = (atom: string): string => textOfPiece({ kind, raw: atom }, setting.source);
  return keepSpelling({ raw, valueOf }, value, setting, unread);
}

/** A text, and the source whose place it takes. */
export interface ChangedText {
  gap: readonly Piece[];
  text: string | null;
}

/**
 * Spells the texts of one element. Whatever is unchanged keeps its spelling, and every comment and PI
 * stays beside the words that it stood with.
 */
export function respell(
  texts: readonly ChangedText[],
  setting: TextSetting,
  unread: UnreadReferences,
): string[] {
  // All are divided first, since a reference may have moved to an earlier text.
  const divided = texts.map(({ gap, text }): Part[] => {
    if (typeof (text ?? '') !== 'string') return [spellText(text, setting)];
    const shares = sharesOf(gap, setting);
    shareOut(shares, text ?? '');
    return shares.flatMap((share) => partsOf(share, setting, unread));
  });
  const asText = (text: string): string => spellText(text, setting);
  const asCdata = (text: string): string => spellCdata(text, setting);
  const spell = (part: Part): string[] =>
    typeof part === 'string' ? [part] : unread.spell(part.text, part.isCdata ? asCdata : asText);
  return divided.map((parts) => joinAtSeams(parts.flatMap(spell), true, setting));
}
