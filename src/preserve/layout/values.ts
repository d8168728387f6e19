/** Spells an attribute's value that is new or has changed. */

import { spacesForLineEnds } from '../../base/characters';
import { builtInReference, replaceReferences } from '../../parse/references';
import { atomsOf, joinAtSeams, keepSpelling } from './kept-spelling';
import { withFileEscapes } from '../style/escapes';
import type { TextSetting } from '../style/placement';
import { hasEntityReference } from './text';

/** What a part of a value is read as, if the DTD gives the attribute no type. */
function valueOf(raw: string, { textOfReference }: TextSetting): string {
  return replaceReferences(
    raw,
    0,
    spacesForLineEnds,
    (name) => builtInReference(name, 0) ?? spacesForLineEnds(textOfReference(name) ?? ''),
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

/** A changed value, in the quotes of the old one and as far as possible in its spelling. */
export function respellValue(
  value: string,
  key: string,
  old: { quoted: string; asRead: string | undefined },
  setting: TextSetting,
): string {
  const quote = old.quoted[0];
  const fresh = spellValue(value, key, quote, setting);
  const atoms = atomsOf(old.quoted.slice(1, -1), (raw) => valueOf(raw, setting));
  // A type in the DTD has it read in another way.
  if (atoms.map((atom) => atom.value).join('') !== old.asRead) return fresh;
  const usable = atoms.filter(({ raw }) => setting.keepsDtd || !hasEntityReference(raw));
  const parts = keepSpelling(usable, value, (part) =>
    spellValue(part, key, quote, setting).slice(1, -1),
  );
  return quote + joinAtSeams(parts, false) + quote;
}
