/**
 * For `recover`: bytes that do not fit their encoding. A stray byte travels in the text as half a
 * surrogate pair, U+DC00 plus the byte, so that it can be reported in its place and written back.
 */
import type { ByteDecoder } from './byte-decoders';
import { familyOf, UTF8, type Charset } from './charset';

const STRAY_RUN = /([\uDC00-\uDCFF]+)/u;
const FIRST_STRAY = 0xdc00;
const LONGEST_CODE = 4;

/** The bytes 0x80 to 0x9F of windows-1252. The others are their own code points. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8DŽ\x8F\x90‘’“”•–—˜™š›œ\x9DžŸ';

export const isStray = (text: string): boolean => STRAY_RUN.test(text);

const byteOf = (stray: string): number => stray.charCodeAt(0) - FIRST_STRAY;
const bytesOf = (run: string): Buffer => Buffer.from([...run].map(byteOf));

function unitSize(charset: Charset): number {
  const family = familyOf(charset);
  return family === 'utf32' ? 4 : family === 'utf16' ? 2 : 1;
}

/** The character at an offset and its length. It is `null` if more bytes are needed to tell. */
function codeAt(bytes: Buffer, at: number, charset: Charset): [string, number] | null {
  const unit = unitSize(charset);
  if (unit === 1 && bytes[at] < 0x80) return [String.fromCharCode(bytes[at]), 1];
  for (let length = unit; length <= LONGEST_CODE; length += unit) {
    if (at + length > bytes.length) return null;
    const { text, invalid } = charset.decoder().write(bytes.subarray(at, at + length));
    if (invalid) break;
    if (text !== '') return [text, length];
  }
  return [asStrays(bytes.subarray(at, at + unit)), unit];
}

function asStrays(bytes: Buffer): string {
  return String.fromCharCode(...Array.from(bytes, (byte) => FIRST_STRAY + byte));
}

/** A decoder that no byte stops. */
export class StrayDecoder implements ByteDecoder {
  private held: Buffer = Buffer.alloc(0);

  constructor(private readonly charset: Charset) {}

  write(piece: Buffer): { text: string; invalid: false } {
    const bytes = Buffer.concat([this.held, piece]);
    const decoder = this.charset.decoder();
    const { text, invalid } = decoder.write(bytes);
    if (invalid) return { text: this.oneByOne(bytes), invalid: false };
    this.held = bytes.subarray(bytes.length - decoder.unfinished());
    return { text, invalid };
  }

  unfinished(): number {
    return this.held.length;
  }

  /** The text of a last character that is cut off. */
  finish(): string {
    let text = '';
    const unit = unitSize(this.charset);
    while (this.held.length > 0) {
      text += asStrays(this.held.subarray(0, unit)) + this.oneByOne(this.held.subarray(unit));
    }
    return text;
  }

  private oneByOne(bytes: Buffer): string {
    let text = '';
    let at = 0;
    for (let code; at < bytes.length && (code = codeAt(bytes, at, this.charset)); at += code[1]) {
      text += code[0];
    }
    this.held = bytes.subarray(at);
    return text;
  }
}

function readRun(run: string, charset: Charset): string {
  if (charset.id === 'utf8') {
    const characters = [...run].map(byteOf);
    return characters
      .map((byte) => WINDOWS_1252[byte - 0x80] ?? String.fromCharCode(byte))
      .join('');
  }
  if (charset.id !== 'ascii') return '\uFFFD'.repeat(Math.ceil(run.length / unitSize(charset)));
  const decoder = new StrayDecoder(UTF8);
  return readStrays(decoder.write(bytesOf(run)).text + decoder.finish(), UTF8);
}

/** Reads stray bytes: in ASCII as UTF-8, in UTF-8 as windows-1252, and elsewhere as U+FFFD. */
export function readStrays(text: string, charset: Charset): string {
  const parts = text.split(STRAY_RUN);
  return parts.map((part, index) => (index % 2 ? readRun(part, charset) : part)).join('');
}

/** The charset of a file with stray bytes, which writes them as they were. */
export function withStrays(charset: Charset): Charset {
  const { has } = charset;
  const encodePart = (part: string, index: number): Buffer =>
    index % 2 ? bytesOf(part) : charset.encode(part);
  return {
    ...charset,
    has: has && ((character) => isStray(character) || has(character)),
    encode: (text) => Buffer.concat(text.split(STRAY_RUN).map(encodePart)),
    decoder: () => new StrayDecoder(charset),
  };
}
