/**
 * Stands in for `legacy.ts`, with the tables of `TextDecoder`. It has only the encodings where
 * those agree with iconv-lite's, which `npm run test:chromium` checks code by code.
 */
import { decodedUpTo, type Decoded } from './byte-decoders';
import type { Charset } from './charset';
import { multiByteDecoder } from './multi-byte';
import { decodeWindows1252, singleByteCharset } from './single-byte';

export const UNKNOWN_ENCODING_HINT =
  ' Outside Node fewer encodings are known, so decode it yourself and pass a string.';

const CONTROL_CODES = /[\x80-\x9F]/g;

/** The names of each encoding, and its label for `TextDecoder`. */
const SINGLE_BYTE: [RegExp, string][] = [
  [/^(?:windows|win|cp)(125[0-8]|874)$/, 'windows-$1'],
  [/^iso8859([2-8]|1[03-6])$/, 'iso-8859-$1'],
  [/^latin([2-4])$/, 'iso-8859-$1'],
  [/^latin9$/, 'iso-8859-15'],
  [/^koi8r$/, 'koi8-r'],
  [/^(?:ibm|cp)866$/, 'ibm866'],
  [/^mac(?:intosh|roman)$/, 'macintosh'],
];

const MULTI_BYTE: [RegExp, string][] = [
  [/^(?:shiftjis|sjis|cp932|windows31j)$/, 'shift_jis'],
  [/^eucjp$/, 'euc-jp'],
  [/^(?:euckr|cp949)$/, 'euc-kr'],
  [/^(?:gbk|gb2312|gb18030|cp936)$/, 'gb18030'],
  [/^big5(?:hkscs)?$/, 'big5'],
];

/** Bad bytes, and where tables disagree: private use, and the codes that GB18030 moved in 2022. */
const UNREADABLE = /[\uFFFD\uE000-\uF8FF\uFE10-\uFE19\u9FB4-\u9FBB]/;

function decodeSingleByte(label: string, bytes: Uint8Array): string {
  // Some runtimes take windows-1252 for ISO-8859-1.
  const text =
    label === 'windows-1252' ? decodeWindows1252(bytes) : new TextDecoder(label).decode(bytes);
  // Browsers fill the gaps of Windows' tables with control codes.
  return label.startsWith('windows') ? text.replace(CONTROL_CODES, '\uFFFD') : text;
}

function readOnlyCharset(id: string, label: string): Charset {
  const decoder = new TextDecoder(label);
  const decode = (bytes: Uint8Array): Decoded => {
    const text = decoder.decode(bytes);
    return decodedUpTo(text, text.search(UNREADABLE));
  };
  const refuse = (): never => {
    throw new RangeError(
      `Outside Node, ${label} can be read but not written. Pass { encoding: 'utf-8' }`,
    );
  };
  return {
    id,
    signature: '',
    has: refuse,
    encode: refuse,
    decoder: () => multiByteDecoder(id, decode),
  };
}

export function legacyCharset(id: string): Charset | null {
  const single = SINGLE_BYTE.find(([names]) => names.test(id));
  const multi = MULTI_BYTE.find(([names]) => names.test(id));
  try {
    if (single)
      return singleByteCharset(id, (bytes) => decodeSingleByte(id.replace(...single), bytes));
    return multi ? readOnlyCharset(id, multi[1]) : null;
  } catch (error) {
    // Some edge runtimes have no tables.
    if ((error as Error).name === 'RangeError') return null;
    throw error;
  }
}
