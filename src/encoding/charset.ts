import { BYTE_ORDER_MARK } from '../base/characters';
import { memoized } from '../base/memo';
import { latin1Decoder, legacyDecoder, utf16Decoder, utf8Decoder } from './byte-decoders';
import type { ByteDecoder } from './byte-decoders';

/** A character encoding, in both directions. */
export interface Charset {
  /** The same for every alias of one encoding and byte order. */
  readonly id: string;
  /** What new output starts with: a byte order mark, or nothing. */
  readonly signature: string;
  /** Whether it can encode a character. `null` for the Unicode encodings, which lack none. */
  readonly has: ((character: string) => boolean) | null;
  /** Encodes text that holds only characters which the encoding has. */
  encode(text: string): Buffer;
  decoder(): ByteDecoder;
}

export const UTF8: Charset = {
  id: 'utf8',
  signature: '',
  has: null,
  encode: (text) => Buffer.from(text),
  decoder: utf8Decoder,
};

/** Node's own `TextDecoder` takes ISO-8859-1 for windows-1252, so these two use `Buffer`. */
function firstCodePoints(id: string, limit: number): Charset {
  return {
    id,
    signature: '',
    has: (character) => character.charCodeAt(0) < limit,
    encode: (text) => Buffer.from(text, 'latin1'),
    decoder: () => latin1Decoder(limit),
  };
}

function utf16(bigEndian: boolean): Charset {
  return {
    id: bigEndian ? 'utf16be' : 'utf16le',
    signature: '',
    has: null,
    encode: (text) => {
      const bytes = Buffer.from(text, 'utf16le');
      return bigEndian ? bytes.swap16() : bytes;
    },
    decoder: () => utf16Decoder(bigEndian),
  };
}

const ASCII_TEXT = `\t\n\r${String.fromCharCode(...Array.from({ length: 95 }, (_, i) => 32 + i))}`;

/** Names that Python or a registry has and iconv-lite lacks. */
const ICONV_ALIASES = new Map([
  ['macroman', 'macintosh'],
  ['maclatin2', 'maccenteuro'],
]);

function fromIconv(id: string): Charset | null {
  const iconv = require('iconv-lite') as typeof import('iconv-lite');
  if (!iconv.encodingExists(id)) return null;
  const encode = (text: string): Buffer => iconv.encode(text, id, { addBOM: false });
  const decoder = (): ByteDecoder => legacyDecoder(iconv.getDecoder(id, { stripBOM: false }));
  if (id.startsWith('utf32')) return { id, signature: '', has: null, encode, decoder };
  // iconv-lite also offers base64, UTF-7 and others in which markup is not itself.
  if (encode(ASCII_TEXT).toString('latin1') !== ASCII_TEXT) return null;

  // It writes "?" or a look-alike for a missing character, so only a round trip tells.
  const known = new Map<string, boolean>();
  const has = (character: string): boolean => {
    let found = known.get(character);
    if (found === undefined) {
      const back = iconv.decode(encode(character), id, { stripBOM: false });
      known.set(character, (found = back === character && character !== '\uFFFD'));
    }
    return found;
  };
  return { id, signature: '', has, encode, decoder };
}

/**
 * Looks an encoding up by any of its usual names. `utf-16` and `utf-32` are little-endian with a
 * byte order mark, as Python writes them.
 */
export const findCharset = memoized((name): Charset | null => {
  const id = name.toLowerCase().replace(/[^a-z0-9]/g, '');
  if (/^(utf8|u8|cp65001)$/.test(id)) return UTF8;
  if (id === 'utf8sig') return { ...UTF8, signature: BYTE_ORDER_MARK };
  if (/^(us)?ascii$/.test(id)) return firstCodePoints('ascii', 0x80);
  if (/^(iso88591|latin1?|l1)$/.test(id)) return firstCodePoints('latin1', 0x100);
  if (/^utf16[lb]e$/.test(id)) return utf16(id === 'utf16be');
  if (/^(utf16|(iso10646)?ucs2)$/.test(id)) return { ...utf16(false), signature: BYTE_ORDER_MARK };
  if (/^(utf32|(iso10646)?ucs4)$/.test(id)) {
    return { ...(fromIconv('utf32le') as Charset), signature: BYTE_ORDER_MARK };
  }
  // iconv-lite keeps its tables in a plain object, and "binary" and CESU-8 are not for documents.
  if (id in Object.prototype || /^(binary|cesu8|internal|sbcs|dbcs|)$/.test(id)) return null;
  return fromIconv(ICONV_ALIASES.get(id) ?? id);
});

/** {@link findCharset} for a name that the user passed. */
export function expectCharset(name: string): Charset {
  const charset = findCharset(name);
  if (!charset) throw new RangeError(`Unknown encoding "${name}". Try "utf-8".`);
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
