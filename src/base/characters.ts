/** Finds what https://www.w3.org/TR/xml/#NT-Char leaves out, half a surrogate pair included. */
const NOT_XML_CHARACTER = /[^\t\n\r\x20-\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}]/u;

/** Also finds whole surrogate pairs, but is several times faster for not having to pair them. */
const SUSPECT = /[^\t\n\r\x20-\uD7FF\uE000-\uFFFD]/;

/** XML 1.1 allows every control but U+0000, as a reference: https://www.w3.org/TR/xml11/#NT-Char */
const NOT_XML_11_CHARACTER = /[\0\uD800-\uDFFF\uFFFE\uFFFF]/u;

const notCharacter = (isXml11: boolean): RegExp =>
  isXml11 ? NOT_XML_11_CHARACTER : NOT_XML_CHARACTER;

/** The index of the first character that XML does not allow, or -1. */
export function findForbidden(text: string, isXml11 = false): number {
  return SUSPECT.test(text) ? text.search(notCharacter(isXml11)) : -1;
}

export function replaceForbidden(text: string, replacement: string, isXml11 = false): string {
  return text.replace(new RegExp(notCharacter(isXml11), 'gu'), replacement);
}

export const BYTE_ORDER_MARK = '\uFEFF';

/** `U+001B`, for messages. */
export function codePointName(character: string): string {
  const code = character.codePointAt(0) ?? 0;
  return `U+${code.toString(16).toUpperCase().padStart(4, '0')}`;
}

/** The text cut to a length that suits a message. */
export function abbreviate(text: string): string {
  return text.length > 80 ? `${text.slice(0, 77)}...` : text;
}

/** Until V8 joins a text that was built from parts, each part takes some 50 bytes. So a longer one is built piece by piece. */
export const LONG_TEXT = 64 * 1024;

/** Replaces each match, which is one character or a line end of two, in bounded memory. */
function replaceEach(text: string, pattern: RegExp, replacement: string): string {
  if (text.length <= LONG_TEXT) return text.replace(pattern, replacement);
  const pieces: string[] = [];
  for (let start = 0, end; start < text.length; start = end) {
    end = start + LONG_TEXT;
    if (text[end - 1] === '\r') end += /[\n\x85]/.test(text.charAt(end)) ? 1 : 0;
    pieces.push(text.slice(start, end).split(pattern).join(replacement));
  }
  return pieces.join('');
}

/** https://www.w3.org/TR/xml/#sec-line-ends. In XML 1.1, U+0085 and U+2028 end a line too. */
export function normalizeLineEnds(text: string, isXml11 = false): string {
  if (isXml11) return replaceEach(text, /\r[\n\x85]?|[\x85\u2028]/g, '\n');
  return text.includes('\r') ? replaceEach(text, /\r\n?/g, '\n') : text;
}

/** https://www.w3.org/TR/xml/#AVNormalize, for an attribute's text as the document has it. */
export function spacesForLineEnds(text: string, isXml11 = false): string {
  return replaceEach(normalizeLineEnds(text, isXml11), /[\t\n]/g, ' ');
}

/** Cuts text at each "]]>", which one CDATA section cannot hold. */
export function splitForCdata(text: string): string[] {
  return text.split(/(?<=\]\])(?=>)/);
}

/** A copy of the text. In V8 a slice keeps alive the whole string that it was cut from. */
export function detached(text: string): string {
  // Below 13 characters V8 copies by itself.
  return text.length < 13 ? text : flat(text[0], text.slice(1));
}

/** The parts as one piece of memory. With `+`, V8 keeps the parts, and each later read pays. */
export function flat(...parts: string[]): string {
  return parts.join('');
}

/** The text without XML's whitespace at either end. A no-break space stays. */
export function trimSpace(text: string): string {
  const start = text.search(/[^ \t\r\n]/);
  if (start < 0) return '';
  let end = text.length;
  while (' \t\r\n'.includes(text[end - 1])) end--;
  return text.slice(start, end);
}

export function sameBytes(first: Uint8Array, second: Uint8Array): boolean {
  if (first.length !== second.length) return false;
  for (let at = 0; at < first.length; at++) if (first[at] !== second[at]) return false;
  return true;
}
