/** https://www.w3.org/TR/xml/#sec-references */
import { abbreviate, detached, findForbidden, LONG_TEXT } from '../base/characters';
import { isNCName } from '../base/names';
import { Fault } from './errors';

const PREDEFINED = new Map([
  ['amp', '&'],
  ['lt', '<'],
  ['gt', '>'],
  ['quot', '"'],
  ['apos', "'"],
]);

const REFERENCE = /&([^ \t\r\n&<>;"']*);/y;

/** What stands between the "&" at `at` and its ";". `offset` is where to report a fault. */
export function referenceAt(text: string, at: number, offset: number): string {
  REFERENCE.lastIndex = at;
  const name = REFERENCE.exec(text)?.[1] ?? '';
  if (name.startsWith('#') || PREDEFINED.has(name) || isNCName(name)) return name;
  const cause = 'An "&" must start a reference such as &lt;. Write a plain one as &amp;';
  throw new Fault('invalid-reference', cause, offset);
}

/** Whether markup has a reference that only a DTD can explain. */
export const hasEntityReference = (raw: string): boolean =>
  /&(?!#|(?:amp|lt|gt|quot|apos);)/.test(raw);

export const isPredefined = (name: string): boolean => PREDEFINED.has(name);

/** The character of `#65` or `#x41`, or `null` if that is none which XML allows. */
export function referencedCharacter(name: string, isXml11: boolean): string | null {
  const code = /^#(\d+|x[\da-fA-F]+)$/.test(name) ? Number(name.replace('#', '0')) : NaN;
  const character = code <= 0x10ffff ? String.fromCodePoint(code) : '\0';
  return findForbidden(character, isXml11) < 0 ? character : null;
}

/**
 * The character that `&name;` stands for without a DTD, or `undefined` for an entity.
 * The version may be left out for markup that has been checked, since 1.1 allows all that 1.0 does.
 */
export function builtInReference(name: string, offset: number, isXml11 = true): string | undefined {
  if (!name.startsWith('#')) return PREDEFINED.get(name);
  const character = referencedCharacter(name, isXml11);
  if (character !== null) return character;
  const hint =
    referencedCharacter(name, true) === null ? '' : ', unless the document declares version 1.1';
  const cause = `&${abbreviate(name)}; does not stand for a character that XML allows${hint}`;
  throw new Fault('invalid-reference', cause, offset);
}

/**
 * Goes through text that may hold references. `offset` is where the text starts, for faults.
 * Each callback gives what its part becomes.
 */
export function replaceReferences(
  text: string,
  offset: number,
  literal: (part: string) => string,
  reference: (name: string, offset: number) => string,
): string {
  let [done, result] = ['', ''];
  let from = 0;
  for (let at = text.indexOf('&'); at >= 0; at = text.indexOf('&', from)) {
    const name = referenceAt(text, at, offset + at);
    result += literal(text.slice(from, at)) + reference(name, offset + at);
    from = at + name.length + 2;
    if (result.length > LONG_TEXT && text.length > LONG_TEXT)
      [done, result] = [done + detached(result), ''];
  }
  return done + result + literal(text.slice(from));
}

/** Throws if character data holds "]]>": https://www.w3.org/TR/xml/#NT-CharData */
export function expectNoSectionEnd(text: string, offset: number): void {
  const found = text.indexOf(']]>');
  if (found >= 0) throw new Fault('syntax', 'In text, write "]]>" as ]]&gt;', offset + found);
}
