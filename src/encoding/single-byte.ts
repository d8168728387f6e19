import { decodedUpTo, type Decoded } from './byte-decoders';
import { allocate, fromCodeUnits } from './bytes';
import type { Charset } from './charset';

const UNASSIGNED = 0xfffd;

const MAC_1998 = { 0xbd: 0x3a9, 0xdb: 0x20ac, 0xf0: 0xf8ff };
const C1_CONTROLS = Object.fromEntries(Array.from({ length: 32 }, (_, n) => [0x80 + n, 0x80 + n]));

/** The bytes that Python's codec reads differently from iconv-lite's older or stricter table. */
const CORRECTIONS: [names: RegExp, codePoints: Record<number, number>][] = [
  [/^(mac(intosh|iceland)?|csmacintosh)$/, MAC_1998],
  [/^maccroatian$/, { 0xbd: 0x3a9, 0xd8: 0xf8ff, 0xdb: 0x20ac }],
  [/^macturkish$/, { 0xbd: 0x3a9, 0xf0: 0xf8ff, 0xf5: 0xf8a0 }],
  [/^maccyrillic$/, { 0xa2: 0x490, 0xb6: 0x491, 0xff: 0x20ac }],
  [/^macgreek$/, { 0x9c: 0x20ac, 0xaf: 0xb7, 0xff: 0xad }],
  [/^(tis620|isoir166)/, C1_CONTROLS],
];

/** The bytes 0x80 to 0x9F of windows-1252. The others are their own code points. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8DŽ\x8F\x90‘’“”•–—˜™š›œ\x9DžŸ';

/** The five unassigned bytes are read as control codes, as browsers read them. */
export const decodeWindows1252 = (bytes: Uint8Array): string =>
  fromCodeUnits(bytes).replace(/[\x80-\x9F]/g, (byte) => WINDOWS_1252[byte.charCodeAt(0) - 0x80]);

/** A later addition to windows-1255, which we read but other programs refuse. */
const NEVER_WRITTEN = '\u05BA';

/** An encoding of one byte a character. `decode` gives its table, with U+FFFD in the gaps. */
export function singleByteCharset(id: string, decode: (bytes: Uint8Array) => string): Charset {
  const everyByte = Uint8Array.from({ length: 256 }, (_, byte) => byte);
  const corrections = CORRECTIONS.find(([names]) => names.test(id))?.[1] ?? {};
  const codePoints = [...decode(everyByte)].map(
    (each, byte) => corrections[byte] ?? each.charCodeAt(0),
  );
  const byteOf = new Uint8Array(0x10000);
  codePoints.forEach((code, byte) => {
    if (code !== UNASSIGNED && byteOf[code] === 0) byteOf[code] = byte;
  });

  const encode = (text: string): Uint8Array => {
    const bytes = allocate(text.length);
    for (let at = 0; at < text.length; at++) bytes[at] = byteOf[text.charCodeAt(at)];
    return bytes;
  };
  const write = (bytes: Uint8Array): Decoded => {
    const units = new Uint16Array(bytes.length);
    for (let at = 0; at < bytes.length; at++) units[at] = codePoints[bytes[at]];
    const text = fromCodeUnits(units);
    return decodedUpTo(text, text.indexOf('\uFFFD'));
  };
  return {
    id,
    signature: '',
    has: (character) => byteOf[character.charCodeAt(0)] !== 0 && character !== NEVER_WRITTEN,
    encode,
    decoder: () => ({ write, unfinished: () => 0 }),
  };
}
