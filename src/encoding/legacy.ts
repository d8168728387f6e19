/** The encodings whose tables come from iconv-lite, which is loaded on first use. The browser build takes `legacy.browser.ts` in its place. */
import type { Charset } from './charset';
import { multiByteCharset } from './multi-byte';
import { singleByteCharset } from './single-byte';

const ASCII_TEXT = `\t\n\r${String.fromCharCode(...Array.from({ length: 95 }, (_, i) => 32 + i))}`;

/** Names that Python or a registry has and iconv-lite lacks. */
const ALIASES = new Map([
  ['macroman', 'macintosh'],
  ['maclatin2', 'maccenteuro'],
  ['kz1048', 'rk1048'],
  ['ptcp154', 'pt154'],
  ['ujis', 'eucjp'],
  ['uhc', 'cp949'],
]);

export const UNKNOWN_ENCODING_HINT = '';

/** The charset for a name in lower case without punctuation, or `null` if there is none. */
export function legacyCharset(name: string): Charset | null {
  // iconv-lite keeps its tables in a plain object, and "binary" and CESU-8 are not for documents.
  if (name in Object.prototype || /^(binary|cesu8|internal|sbcs|dbcs|)$/.test(name)) return null;
  const id = ALIASES.get(name) ?? name;
  const iconv = require('iconv-lite') as typeof import('iconv-lite');
  if (!iconv.encodingExists(id)) return null;
  const encode = (text: string): Buffer => iconv.encode(text, id, { addBOM: false });
  const decode = (bytes: Uint8Array): string => iconv.decode(bytes, id, { stripBOM: false });
  // iconv-lite also offers base64, UTF-7 and others that do not write ASCII as ASCII.
  if (encode(ASCII_TEXT).toString('latin1') !== ASCII_TEXT) return null;
  return multiByteCharset(id, { encode, decode }) ?? singleByteCharset(id, decode);
}
