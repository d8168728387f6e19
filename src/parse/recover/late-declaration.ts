/** Finds an XML declaration that a comment or a server's error message has pushed from the start. */
import { ANY_ENCODING } from './prolog';

/** How far in the declaration is looked for. */
export const LOOKAHEAD = 16 * 1024;

/** What error messages are made of. Any other tag ends the search, so a live feed is not held up. */
const MESSAGE_TAG = /^(b|br|div|font|h[1-6]|hr|i|p|pre|span|strong|table|td|th|tr)$/i;
const VOID_TAG = /^(br|hr)$/i;

const PART = /[^<]+|<!--[^]*?-->|<\?xml\s[^<>]*>|<\?[^]*?\?>|<(\/?)(\w+)(?:\s[^<>]*?)?(\/?)>/y;
const UNFINISHED = /^<(?:!--|\?|[^>]*$)/;

export interface LateDeclaration {
  start: number;
  encoding: string | undefined;
  followsTags: boolean;
}

/** The declaration, or `null` if there is none after the start. It is `undefined` if more input could bring one. */
export function findLateDeclaration(input: string): LateDeclaration | null | undefined {
  const head = input.slice(0, LOOKAHEAD);
  const undecided = head.length < LOOKAHEAD ? undefined : null;
  let [depth, followsTags] = [0, false];
  for (let start = 0; start < head.length;) {
    if (/^<\?xml\s/.test(head.slice(start, start + 6)) && (start === 0 || depth > 0)) return null;
    PART.lastIndex = start;
    const match = PART.exec(head);
    if (!match) return UNFINISHED.test(head.slice(start)) ? undecided : null;
    const [part, closes, name, isEmpty] = match;
    if (/^<\?xml\s/.test(part))
      return { start, encoding: ANY_ENCODING.exec(part)?.[1], followsTags };
    if (name && !MESSAGE_TAG.test(name)) return null;
    if (name && !isEmpty && !VOID_TAG.test(name)) depth += closes ? -1 : 1;
    followsTags ||= name !== undefined;
    start += part.length;
  }
  return undecided;
}
