import { BYTE_ORDER_MARK } from '../base/characters';
import { memoized } from '../base/memo';
import {
  dataViewOf,
  latin1Decoder,
  utf16Decoder,
  utf32Decoder,
  utf8Decoder,
  type ByteDecoder,
} from './byte-decoders';
import { allocate, encodeLatin1, encodeUtf8 } from './bytes';
import { legacyCharset, UNKNOWN_ENCODING_HINT } from './legacy';

/** A character encoding, in both directions. */
export interface Charset {
  /** The same for every alias of one encoding and byte order. */
  readonly id: string;
  /** What new output starts with: a byte order mark, or nothing. */
  readonly signature: string;
  /** Whether new text may have a character. `null` for the Unicode encodings, which lack none. */
  readonly has: ((character: string) => boolean) | null;
  /** Encodes text that holds only characters which the encoding has. */
  encode(text: string): Uint8Array;
  decoder(): ByteDecoder;
}

function unicodeCharset(
  id: string,
  encode: Charset['encode'],
  decoder: Charset['decoder'],
): Charset {
  return { id, signature: '', has: null, encode, decoder };
}

export const UTF8 = unicodeCharset('utf8', encodeUtf8, utf8Decoder);

/** ASCII and ISO-8859-1, which `TextDecoder` would take for windows-1252. */
function charsetBelow(id: string, limit: number): Charset {
  return {
    id,
    signature: '',
    has: (character) => character.charCodeAt(0) < limit,
    encode: encodeLatin1,
    decoder: () => latin1Decoder(limit),
  };
}

function utf16(bigEndian: boolean): Charset {
  const encode = (text: string): Uint8Array => {
    const bytes = allocate(2 * text.length);
    const view = dataViewOf(bytes);
    for (let at = 0; at < text.length; at++)
      view.setUint16(2 * at, text.charCodeAt(at), !bigEndian);
    return bytes;
  };
  return unicodeCharset(bigEndian ? 'utf16be' : 'utf16le', encode, () => utf16Decoder(bigEndian));
}

function utf32(bigEndian: boolean): Charset {
  const encode = (text: string): Uint8Array => {
    const bytes = allocate(4 * text.length);
    const view = dataViewOf(bytes);
    let count = 0;
    for (const character of text)
      view.setUint32(4 * count++, character.codePointAt(0) as number, !bigEndian);
    return bytes.subarray(0, 4 * count);
  };
  return unicodeCharset(bigEndian ? 'utf32be' : 'utf32le', encode, () => utf32Decoder(bigEndian));
}

/**
 * Looks an encoding up by any of its usual names. `utf-16` and `utf-32` are little-endian with a
 * byte order mark, as Python writes them.
 */
export const findCharset = memoized((name): Charset | null => {
  const id = name.toLowerCase().replace(/[^a-z0-9]/g, '');
  if (/^(utf8|u8|cp65001)$/.test(id)) return UTF8;
  if (id === 'utf8sig') return { ...UTF8, signature: BYTE_ORDER_MARK };
  if (/^(us)?ascii$/.test(id)) return charsetBelow('ascii', 0x80);
  if (/^(iso88591|latin1?|l1)$/.test(id)) return charsetBelow('latin1', 0x100);
  if (/^utf16[lb]e$/.test(id)) return utf16(id === 'utf16be');
  if (/^(utf16|(iso10646)?ucs2)$/.test(id)) return { ...utf16(false), signature: BYTE_ORDER_MARK };
  if (/^(utf32|ucs4)[lb]e$/.test(id)) return utf32(id.endsWith('be'));
  if (/^(utf32|(iso10646)?ucs4)$/.test(id)) return { ...utf32(false), signature: BYTE_ORDER_MARK };
  return legacyCharset(id);
});

/** {@link findCharset} for a name that the user passed. */
export function expectCharset(name: string): Charset {
  const charset = findCharset(name);
  if (!charset)
    throw new RangeError(`Unknown encoding "${name}". Try "utf-8".${UNKNOWN_ENCODING_HINT}`);
  return charset;
}

/** The encoding without its byte order: `utf16` for both `utf16le` and `utf16be`. */
export function familyOf(charset: Charset): string {
  return charset.id.replace(/^(utf16|utf32)[lb]e$/, '$1');
}

/** Whether each character of markup takes more than a byte. */
export function isWide(charset: Charset): boolean {
  return familyOf(charset) !== charset.id;
}
