/** Spells an attribute's value that is new or has changed. */

import { spacesForLineEnds } from '../../base/characters';
import { builtInReference, hasEntityReference, replaceReferences } from '../../parse/references';
import { hasLineEnd } from '../../tree/whitespace/prose';
import { unreadIn } from '../record/unread';
import { withFileEscapes } from '../style/escapes';
import type { TextSetting } from '../style/site';
import { joinAtSeams, keepSpelling } from './kept-spelling';
import { UnreadReferences } from './unread-references';

/** What a part of a value is read as, if the DTD gives the attribute no type. */
function valueOf(raw: string, { source }: TextSetting): string {
  return replaceReferences(
    raw,
    0,
    (text) => spacesForLineEnds(text, source.isXml11),
    (name) => builtInReference(name, 0) ?? spacesForLineEnds(source.textOfReference(name) ?? ''),
  );
}

/** Whether a quoted value is read as this where there is no DTD. */
export function readsWithoutDtd(quoted: string, value: string, setting: TextSetting): boolean {
  return !hasEntityReference(quoted) && valueOf(quoted.slice(1, -1), setting) === value;
}

/** A new value with its quotes. */
export function spellValue(
  value: string,
  key: string,
  quote: string,
  { escaper, precedents }: TextSetting,
): string {
  return (
    quote +
    withFileEscapes(escaper.quoted(value, key, quote).slice(1, -1), precedents, quote) +
    quote
  );
}

/** The whitespace before each item of a value. */
const BEFORE_ITEM = /(?<![ \t\r\n])[ \t\r\n]+(?=[^ \t\r\n])/g;

/**
 * A line break in a value is read as spaces, so a script that copies them means a new line. Each
 * run of spaces that is as wide as one of the old line breaks becomes that break.
 */
function wrappedLike(old: string, spelt: string): string {
  if (!hasLineEnd(spelt)) return spelt;
  const widthOf = (space: string): number => spacesForLineEnds(space).length;
  const oldSpaces = new Set(old.match(BEFORE_ITEM));
  const breaks = new Map([...oldSpaces].filter(hasLineEnd).map((each) => [widthOf(each), each]));
  return spelt.replace(BEFORE_ITEM, (space) =>
    oldSpaces.has(space) ? space : (breaks.get(widthOf(space)) ?? space),
  );
}

/** A changed value, in the quotes of the old one and as far as possible in its spelling. */
export function respellValue(
  value: string,
  key: string,
  old: { quoted: string; asRead: string | undefined },
  setting: TextSetting,
): string {
  const quote = old.quoted[0];
  const raw = old.quoted.slice(1, -1);
  // Checked as a whole, so that an error gives the place of a bad character in all of it.
  setting.escaper.quoted(value, key, quote);
  const unread = new UnreadReferences(setting.keepsUnreadOf);
  // A type in the DTD has it read in another way, and then only its unread references are kept.
  const isTyped = valueOf(raw, setting) !== old.asRead;
  if (isTyped) unread.release(unreadIn(raw, setting.source), setting.source);
  const parts = isTyped
    ? [{ text: value }]
    : keepSpelling({ raw, valueOf: (atom) => valueOf(atom, setting) }, value, setting, unread);
  const spell = (text: string): string => spellValue(text, key, quote, setting).slice(1, -1);
  const spelt = parts.flatMap((part) =>
    typeof part === 'string' ? part : unread.spell(part.text, spell),
  );
  return quote + wrappedLike(raw, joinAtSeams(spelt, false, setting)) + quote;
}
