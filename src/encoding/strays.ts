/**
 * For `recover`: bytes that do not fit their encoding. A stray byte travels in the text as half a
 * surrogate pair, U+DC00 plus the byte, so that it can be reported in its place and written back.
 */
import type { ByteDecoder } from './byte-decoders';
import { concat } from './bytes';
import { familyOf, UTF8, type Charset } from './charset';
import { decodeWindows1252 } from './single-byte';

const STRAY_RUN = /([\uDC00-\uDCFF]+)/u;
const FIRST_STRAY = 0xdc00;
const LONGEST_CODE = 4;

export const isStray = (text: string): boolean => STRAY_RUN.test(text);

const byteOf = (stray: string): number => stray.charCodeAt(0) - FIRST_STRAY;
const bytesOf = (run: string): Uint8Array => Uint8Array.from(run, byteOf);

function unitSize(charset: Charset): number {
  const family = familyOf(charset);
  return family === 'utf32' ? 4 : family === 'utf16' ? 2 : 1;
}

/** The character at an offset and its length. It is `null` if more bytes are needed to tell. */
function codeAt(bytes: Uint8Array, at: number, charset: Charset): [string, number] | null {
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

function asStrays(bytes: Uint8Array): string {
  return String.fromCharCode(...Array.from(bytes, (byte) => FIRST_STRAY + byte));
}

/** A decoder that turns bad bytes into strays, and so never fails. */
export class StrayDecoder implements ByteDecoder {
  private held: Uint8Array = new Uint8Array(0);

  constructor(private readonly charset: Charset) {}

  write(piece: Uint8Array): { text: string; invalid: false } {
    const bytes = concat([this.held, piece]);
    const decoder = this.charset.decoder();
    const { text, invalid } = decoder.write(bytes);
    if (invalid) return { text: this.decodeByCharacter(bytes), invalid: false };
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
      text +=
        asStrays(this.held.subarray(0, unit)) + this.decodeByCharacter(this.held.subarray(unit));
    }
    return text;
  }

  private decodeByCharacter(bytes: Uint8Array): string {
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
  if (charset.id === 'utf8') return decodeWindows1252(bytesOf(run));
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
  const encodePart = (part: string, index: number): Uint8Array =>
    index % 2 ? bytesOf(part) : charset.encode(part);
  return {
    ...charset,
    has: has && ((character) => isStray(character) || has(character)),
    encode: (text) => concat(text.split(STRAY_RUN).map(encodePart)),
    decoder: () => new StrayDecoder(charset),
  };
}
