import { forScripts } from '../base/hints';
import type { ByteDecoder } from '../encoding/byte-decoders';
import { concat, fromCodeUnits } from '../encoding/bytes';
import { type Charset, familyOf, findCharset, isWide, UTF8 } from '../encoding/charset';
import { UNKNOWN_ENCODING_HINT } from '../encoding/legacy';
import { StrayDecoder } from '../encoding/strays';
import { AT_END, Fault } from './errors';
import { findLateStart, LOOKAHEAD } from './late-start';

const MARKS: [hex: string, encoding: string][] = [
  ['efbbbf', 'UTF-8'],
  ['fffe0000', 'UTF-32LE'],
  ['0000feff', 'UTF-32BE'],
  ['fffe', 'UTF-16LE'],
  ['feff', 'UTF-16BE'],
];

const HEX = Array.from({ length: 256 }, (_, byte) => byte.toString(16).padStart(2, '0'));

const startInHex = (bytes: Uint8Array): string =>
  (HEX[bytes[0]] ?? '') + (HEX[bytes[1]] ?? '') + (HEX[bytes[2]] ?? '') + (HEX[bytes[3]] ?? '');

/** The encoding that a byte order mark at the start tells, if there is one. */
export function markedEncoding(bytes: Uint8Array): string | undefined {
  const start = startInHex(bytes);
  return MARKS.find(([hex]) => start.startsWith(hex))?.[1];
}

/** First bytes that tell the encoding: https://www.w3.org/TR/xml/#sec-guessing */
const SIGNATURES: [hex: string, encoding: string][] = [
  ...MARKS,
  ['3c000000', 'UTF-32LE'],
  ['0000003c', 'UTF-32BE'],
  ...['3c', '20', '09', '0a', '0d'].flatMap((first): [string, string][] => [
    [`${first}00`, 'UTF-16LE'],
    [`00${first}`, 'UTF-16BE'],
  ]),
];
const UTF8_MARK_LENGTH = 3;
const GZIP = '1f8b';
const GREATER_THAN = 0x3e;

/** Turns a document's bytes into text, in the encoding that it announces. */
export class DocumentDecoder {
  /** The encoding, once it is known. */
  charset: Charset | null = null;
  encodingName = 'UTF-8';
  private decoder: ByteDecoder | null = null;
  /** The first bytes, until there are enough to look for a signature. */
  private head: Uint8Array | null = new Uint8Array(0);
  private isOverridden = false;

  constructor(
    private readonly emit: (text: string) => void,
    private readonly override: { name: string; charset: Charset } | null,
    private readonly recovers: boolean,
  ) {}

  write(piece: Uint8Array, isLast = false): void {
    const isFirst = this.head !== null;
    let bytes = this.head ? this.sniff(concat([this.head, piece]), isLast) : piece;
    if (!this.decoder && bytes.length > 0) {
      // The declaration is ASCII and ends at the first ">". Reading it calls `declare`.
      const stop = bytes.findIndex((byte) => byte === GREATER_THAN || byte > 0x7f);
      const ascii = stop < 0 ? bytes.length : stop + Number(bytes[stop] === GREATER_THAN);
      this.emit(fromCodeUnits(bytes.subarray(0, ascii)));
      bytes = bytes.subarray(ascii);
      if (stop >= 0 && !this.decoder) this.use('UTF-8', UTF8);
    }
    // Decoded with a byte order mark, the text after it would take two bytes for each character.
    const mark = isFirst && bytes[0] > 0x7f ? UTF8_MARK_LENGTH : 0;
    this.decode(bytes.subarray(0, mark));
    this.decode(bytes.subarray(mark));
  }

  private decode(bytes: Uint8Array): void {
    if (!this.decoder || bytes.length === 0) return;
    const { text, invalid } = this.decoder.write(bytes);
    this.emit(text);
    if (invalid) throw this.badBytes('These bytes are');
  }

  /** Says that no more bytes of this run will come. */
  end(): void {
    if (this.head) this.write(new Uint8Array(0), true);
    if (this.decoder instanceof StrayDecoder) this.emit(this.decoder.finish());
    if (this.decoder?.unfinished()) throw this.badBytes('The last character is cut off, or');
  }

  /** Takes the encoding that the XML declaration names. */
  declare(name: string, offset: number): void {
    if (this.isOverridden) return;
    const declared = findCharset(name);
    if (!declared) {
      const hint = forScripts(" If you know the real one, pass it as { encoding: '…' }");
      const cause = `The encoding "${name}" is unknown.${UNKNOWN_ENCODING_HINT}`;
      throw new Fault('unknown-encoding', cause, offset, hint);
    }
    const { charset } = this;
    const fits = charset ? familyOf(charset) === familyOf(declared) : !isWide(declared);
    if (!fits) {
      const cause = `The document declares the encoding ${name}, but was saved as ${this.encodingName}. Correct the declaration`;
      const hint = forScripts(`, or pass { encoding: '${this.encodingName}' }`);
      throw new Fault('wrong-encoding', cause, offset, hint);
    }
    if (!charset) this.use(name, declared);
  }

  /** Returns the bytes to decode, which are none while the signature is still open. */
  private sniff(bytes: Uint8Array, isLast: boolean): Uint8Array {
    const start = startInHex(bytes);
    const mayGrow = ([hex]: [string, string]): boolean => hex !== start && hex.startsWith(start);
    if (!isLast && (bytes.length < 2 || SIGNATURES.some(mayGrow))) {
      this.head = bytes;
      return new Uint8Array(0);
    }
    const name = SIGNATURES.find(([hex]) => start.startsWith(hex))?.[1];
    const looksFurther = this.recovers && !name && !this.override;
    const late = looksFurther ? findLateStart(fromCodeUnits(bytes.subarray(0, LOOKAHEAD))) : null;
    if (late === undefined && !isLast) {
      this.head = bytes;
      return new Uint8Array(0);
    }
    this.head = null;
    if (start.startsWith(GZIP)) {
      const cause = 'The input is compressed with gzip. Unpack it first';
      throw new Fault('wrong-encoding', cause, AT_END, forScripts(', as with zlib.createGunzip()'));
    }
    const signed = name ? (findCharset(name) as Charset) : null;
    const { override } = this;
    // The signature still tells the byte order of an overriding "utf-16".
    if (name && signed && (!override || familyOf(override.charset) === familyOf(signed))) {
      this.use(name, signed);
    } else if (override) {
      this.use(override.name, override.charset);
    } else if (late?.encoding) {
      const declared = findCharset(late.encoding);
      if (declared && !isWide(declared)) this.use(late.encoding, declared);
    }
    this.isOverridden = override !== null;
    return bytes;
  }

  private use(name: string, charset: Charset): void {
    this.encodingName = name;
    this.charset = charset;
    this.decoder = this.recovers ? new StrayDecoder(charset) : charset.decoder();
  }

  private badBytes(subject: string): Fault {
    const cause = `${subject} not valid ${this.encodingName}. If the document is in another encoding, declare it`;
    const hint = forScripts(", or pass it as in { encoding: 'windows-1252' }");
    return new Fault('wrong-encoding', cause, AT_END, hint);
  }
}
