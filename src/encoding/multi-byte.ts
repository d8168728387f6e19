/** The Chinese, Japanese and Korean encodings. */
import { sameBytes } from '../base/characters';
import {
  wholeCharacterDecoder,
  decodedUpTo,
  type ByteDecoder,
  type Decoded,
} from './byte-decoders';
import type { Charset } from './charset';
import { standardCodeTest } from './standards';

/** A table in both directions. It gives U+FFFD for bad bytes, and "?" for a missing character. */
export interface Codec {
  encode(text: string): Uint8Array;
  decode(bytes: Uint8Array): string;
}

/** How many bytes the code has that starts with these two. The second may be missing. */
type CodeLength = (first: number, second: number | undefined) => number;

const doubleByte: CodeLength = (first) => (first > 0x80 ? 2 : 1);
const shiftJis: CodeLength = (first) => ((first > 0x80 && first < 0xa0) || first >= 0xe0 ? 2 : 1);
const eucJp: CodeLength = (first) => (first === 0x8f ? 3 : first > 0x80 ? 2 : 1);
const gb18030: CodeLength = (first, second = 0) =>
  first <= 0x80 ? 1 : second >= 0x30 && second <= 0x39 ? 4 : 2;

const FAMILIES: [names: RegExp, lengthOf: CodeLength][] = [
  [/932$|s(hift)?jis$|^mskanji$|31j$/, shiftJis],
  [/^eucjp$/, eucJp],
  [/^(gb18030|x?gbk|chinese|isoir58)$/, gb18030],
  [/9(36|49|50)$|gb2312|big5|euc(cn|kr)|ksc5601|^korean$|^isoir149$/, doubleByte],
];

/** No byte below this is ever part of a longer code. */
const LOWEST_TRAIL_BYTE = 0x30;

function unfinished(bytes: Uint8Array, lengthOf: CodeLength): number {
  let at = bytes.findLastIndex((byte) => byte < LOWEST_TRAIL_BYTE) + 1;
  while (at < bytes.length) {
    const next = at + lengthOf(bytes[at], bytes[at + 1]);
    if (next > bytes.length) break;
    at = next;
  }
  return bytes.length - at;
}

/**
 * U+FFFD is no sign of bad bytes here, since GB18030 has a code for it. And iconv-lite reads
 * unassigned codes as characters above U+FFFF. So we check both by encoding them again.
 */
function decodeGb18030(bytes: Uint8Array, codec: Codec): Decoded {
  const failsRoundTrip = (text: string, from: Uint8Array): boolean =>
    /[\uD800-\uDFFF\uFFFD]/.test(text) && !sameBytes(codec.encode(text), from);
  const whole = codec.decode(bytes);
  if (!failsRoundTrip(whole, bytes)) return { text: whole, invalid: false };
  let text = '';
  for (let at = 0; at < bytes.length;) {
    const code = bytes.subarray(at, (at += gb18030(bytes[at], bytes[at + 1])));
    const character = codec.decode(code);
    const isValidTwoByteCode = code.length === 2 && !character.includes('\uFFFD');
    if (!isValidTwoByteCode && failsRoundTrip(character, code)) return { text, invalid: true };
    text += character;
  }
  return { text, invalid: false };
}

const codeLengthOf = (id: string): CodeLength | undefined =>
  FAMILIES.find(([names]) => names.test(id))?.[1];

/** Gives `decode` only whole codes: iconv-lite drops a character that a piece starts inside. */
export function multiByteDecoder(id: string, decode: (bytes: Uint8Array) => Decoded): ByteDecoder {
  const lengthOf = codeLengthOf(id) as CodeLength;
  return wholeCharacterDecoder((bytes) => unfinished(bytes, lengthOf), decode);
}

/** The charset, or `null` if the name is not that of a multi-byte encoding. */
export function multiByteCharset(id: string, codec: Codec): Charset | null {
  const lengthOf = codeLengthOf(id);
  if (!lengthOf) return null;

  const decode = (bytes: Uint8Array): Decoded => {
    if (lengthOf === gb18030) return decodeGb18030(bytes, codec);
    const text = codec.decode(bytes);
    return decodedUpTo(text, text.indexOf('\uFFFD'));
  };
  const isStandard = standardCodeTest(id);
  const known = new Map<string, boolean>();
  const has = (character: string): boolean => {
    let found = known.get(character);
    if (found === undefined) {
      // A missing character is encoded as "?" or a look-alike, so only a round trip tells.
      const code = codec.encode(character);
      found = decode(code).text === character && isStandard(code, character);
      known.set(character, found);
    }
    return found;
  };
  const decoder = (): ByteDecoder => multiByteDecoder(id, decode);
  return { id, signature: '', has, encode: (text) => codec.encode(text), decoder };
}
