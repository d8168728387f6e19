/** For `recover`: finds the start of a document that a comment or a server's error message precedes. */

export const ENCODING_NAME = '[A-Za-z][\\w.-]*';
export const ANY_ENCODING = new RegExp(`encoding\\s*=\\s*["']?(${ENCODING_NAME})`, 'i');

/** How far in the start is looked for. */
export const LOOKAHEAD = 16 * 1024;

/** What error messages are made of. Any other tag ends the search, so a live feed is not held up. */
const MESSAGE_TAG = /^(b|br|div|font|h[1-6]|hr|i|p|pre|span|strong|table|td|th|tr)$/i;
const VOID_TAG = /^(br|hr)$/i;
/** Without a declaration after it, only PHP's own wording tells a message from the document. */
const PHP_MESSAGE = /^\s*(<br\s*\/?>\s*)?<b>(Warning|Notice|Deprecated|Strict Standards)<\/b>:/;

const PART = /[^<]+|<!--[^]*?-->|<\?xml\s[^<>]*>|<\?[^]*?\?>|<(\/?)(\w+)(?:\s[^<>]*?)?(\/?)>/y;
const UNFINISHED = /^<(?:!--|\?|[^>]*$)/;

export interface LateStart {
  /** Where the XML declaration is, or else the first markup after the message. */
  start: number;
  isDeclaration: boolean;
  encoding: string | undefined;
  followsTags: boolean;
}

/** It is `null` if nothing precedes the document, and `undefined` if only more input can tell. */
export function findLateStart(input: string): LateStart | null | undefined {
  const head = input.slice(0, LOOKAHEAD);
  const undecided = head.length < LOOKAHEAD ? undefined : null;
  let [depth, followsTags] = [0, false];
  const withoutDeclaration = (start: number): LateStart | null =>
    depth === 0 && PHP_MESSAGE.test(head.slice(0, start))
      ? { start, isDeclaration: false, encoding: undefined, followsTags }
      : null;
  for (let start = 0; start < head.length;) {
    if (/^<\?xml\s/.test(head.slice(start, start + 6)) && (start === 0 || depth > 0)) return null;
    PART.lastIndex = start;
    const match = PART.exec(head);
    if (!match) return UNFINISHED.test(head.slice(start)) ? undecided : withoutDeclaration(start);
    const [part, closes, name, isEmpty] = match;
    if (/^<\?xml\s/.test(part))
      return { start, isDeclaration: true, encoding: ANY_ENCODING.exec(part)?.[1], followsTags };
    if (name && !MESSAGE_TAG.test(name)) return withoutDeclaration(start);
    if (name && !isEmpty && !VOID_TAG.test(name)) depth += closes ? -1 : 1;
    followsTags ||= name !== undefined;
    start += part.length;
  }
  return undecided;
}
