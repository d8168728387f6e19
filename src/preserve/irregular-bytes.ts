import type { Charset } from '../encoding/charset';

/**
 * Some encodings, such as Shift_JIS and Big5, have two byte sequences for one character. For each
 * character that a file spells in the unusual way, this has the bytes of all its occurrences.
 */
export type IrregularBytes = ReadonlyMap<string, readonly Buffer[]>;

/** Compares a file with what encoding its text gives. Nearly always they are the same. */
export function findIrregularBytes(
  bytes: Buffer,
  text: string,
  charset: Charset,
): IrregularBytes | null {
  if (charset.encode(text).equals(bytes)) return null;
  const spellings = new Map<string, Buffer[]>();
  const decoder = charset.decoder();
  let start = 0;
  for (let end = 1; end <= bytes.length; end++) {
    const character = decoder.write(bytes.subarray(end - 1, end)).text;
    if (character === '') continue;
    if (character > '\x7F') {
      if (!spellings.has(character)) spellings.set(character, []);
      spellings.get(character)?.push(bytes.subarray(start, end));
    }
    start = end;
  }
  for (const [character, all] of spellings) {
    const usual = charset.encode(character);
    if (all.every((each) => each.equals(usual))) spellings.delete(character);
  }
  return spellings;
}

/** Encodes text, and gives the nth occurrence of such a character the bytes that the nth had. */
export function encodeIrregular(
  text: string,
  charset: Charset,
  irregular: IrregularBytes,
): Buffer[] {
  const parts: Buffer[] = [];
  const counts = new Map<string, number>();
  let from = 0;
  for (const { 0: character, index } of text.matchAll(/\P{ASCII}/gu)) {
    const spellings = irregular.get(character);
    if (!spellings) continue;
    const count = counts.get(character) ?? 0;
    counts.set(character, count + 1);
    parts.push(
      charset.encode(text.slice(from, index)),
      spellings[Math.min(count, spellings.length - 1)],
    );
    from = index + character.length;
  }
  return [Buffer.concat([...parts, charset.encode(text.slice(from))])];
}
