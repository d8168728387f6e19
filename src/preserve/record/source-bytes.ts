import { sameBytes } from '../../base/characters';
import { cached } from '../../base/memo';
import { concat } from '../../encoding/bytes';
import type { Charset } from '../../encoding/charset';

/** How much text on either side tells one occurrence of a character from another. */
const CONTEXT = 24;

/** The text around an occurrence, the best evidence first. */
function contextsOf(text: string, start: number, end: number): string[] {
  const before = text.slice(Math.max(start - CONTEXT, 0), end);
  const after = text.slice(start, end + CONTEXT);
  return [`${before}\0${after}`, `${before}\0`, `\0${after}`];
}

function occurrences(text: string, character: string): number[] {
  const places: number[] = [];
  for (let at = text.indexOf(character); at >= 0; at = text.indexOf(character, at + 1))
    places.push(at);
  return places;
}

/**
 * What a file in a legacy encoding holds that new text would not: vendors' characters, and the
 * unusual one of two codes that Shift_JIS, Big5 and others have for some characters.
 */
export class SourceBytes {
  private found: Map<string, Uint8Array[]> | null = null;
  private characters: Set<string> | null = null;
  private readonly encodable = new Map<string, boolean>();

  constructor(
    private readonly bytes: Uint8Array,
    private readonly text: string,
    private readonly charset: Charset,
  ) {}

  /** For each character that the file spells in an unusual way, the code of each occurrence. */
  private get irregular(): Map<string, Uint8Array[]> {
    return (this.found ??= this.findIrregular());
  }

  /** Whether the file has the character, and it can be written back after the one before it. */
  holds(character: string, before: string): boolean {
    this.characters ??= new Set(this.text);
    if (!this.characters.has(character)) return false;
    // Big5 has a few codes for a letter with an accent, which has no code alone.
    return (
      this.irregular.has(character) ||
      this.canEncode(character) ||
      this.canEncode(before + character)
    );
  }

  /** Encodes the edited text, with the file's own codes for what the file had. */
  encode(edited: string): Uint8Array {
    const codes = [...this.irregular.keys()].flatMap((character) =>
      this.codesIn(edited, character),
    );
    const parts: Uint8Array[] = [];
    let from = 0;
    for (const { start, end, code } of codes.sort((a, b) => a.start - b.start)) {
      parts.push(this.charset.encode(edited.slice(from, start)), code);
      from = end;
    }
    return concat([...parts, this.charset.encode(edited.slice(from))]);
  }

  private canEncode(text: string): boolean {
    const { charset, encodable } = this;
    const readBack = (): string => charset.decoder().write(charset.encode(text)).text;
    return cached(encodable, text, () => readBack() === text);
  }

  private findIrregular(): Map<string, Uint8Array[]> {
    const { bytes, charset } = this;
    const irregular = new Map<string, Uint8Array[]>();
    // Nearly always they are the same.
    if (sameBytes(charset.encode(this.text), bytes)) return irregular;
    const decoder = charset.decoder();
    let start = 0;
    for (let end = 1; end <= bytes.length; end++) {
      const isAscii = end === start + 1 && bytes[start] < 0x80;
      const character = isAscii ? null : decoder.write(bytes.subarray(end - 1, end)).text;
      if (character === '') continue;
      if (character !== null)
        cached(irregular, character, () => []).push(bytes.subarray(start, end));
      start = end;
    }
    for (const [character, codes] of irregular) {
      const usual = charset.encode(character);
      if (codes.every((code) => sameBytes(code, usual))) irregular.delete(character);
    }
    return irregular;
  }

  private codesIn(
    edited: string,
    character: string,
  ): { start: number; end: number; code: Uint8Array }[] {
    const codes = this.irregular.get(character) as Uint8Array[];
    const places = occurrences(edited, character);
    const chosen =
      places.length === codes.length ? codes : this.matchByContext(edited, character, places);
    return places.map((start, index) => ({
      start,
      end: start + character.length,
      code: chosen[index],
    }));
  }

  /** For when an edit has added or removed occurrences, so that counting them would mislead. */
  private matchByContext(edited: string, character: string, places: number[]): Uint8Array[] {
    const codes = this.irregular.get(character) as Uint8Array[];
    const known = new Map<string, Uint8Array>();
    occurrences(this.text, character).forEach((start, index) => {
      for (const context of contextsOf(this.text, start, start + character.length))
        known.set(context, codes[index]);
    });
    const fallback = this.canEncode(character) ? this.charset.encode(character) : codes[0];
    return places.map((start) => {
      const context = contextsOf(edited, start, start + character.length).find((each) =>
        known.has(each),
      );
      return context === undefined ? fallback : (known.get(context) as Uint8Array);
    });
  }
}
