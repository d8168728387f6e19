/** Repairs the XML declaration, and finds the end of a DOCTYPE. */
import { ANY_ENCODING, ENCODING_NAME } from '../late-start';
import { Draft } from './draft';
import type { Input, Scan } from './input';
import * as remedies from './remedies';

const SPACE = '[ \\t\\r\\n]';
const part = (name: string, value: string): string =>
  `${SPACE}+${name}${SPACE}*=${SPACE}*(?:"${value}"|'${value}')`;

/** https://www.w3.org/TR/xml/#NT-XMLDecl */
const DECLARATION = new RegExp(
  `^<\\?xml${part('version', '1\\.\\d+')}(?:${part('encoding', ENCODING_NAME)})?` +
    `(?:${part('standalone', '(?:yes|no)')})?${SPACE}*\\?>$`,
);
const ANY_VERSION_11 = /version\s*=\s*["']?1\.1\b/i;

export const ANGLE_BRACKET = /[<>]/g;
const IN_DOCTYPE = /["'[<>]/g;
const IN_SUBSET = /["'\]<]/g;

/** A declaration, after whatever `lead` came before it. */
export function mendDeclaration(lead: string, typed: string): Draft {
  const draft = new Draft();
  if (lead !== '') draft.replace(lead, '', remedies.beforeDeclaration(lead));
  if (DECLARATION.test(typed)) return draft.keep(typed);
  const name = ANY_ENCODING.exec(typed)?.[1];
  const version = ANY_VERSION_11.test(typed) ? '1.1' : '1.0';
  const mended = `<?xml version="${version}"${name ? ` encoding="${name}"` : ''}?>`;
  return draft.replace(typed, mended, remedies.BAD_DECLARATION);
}

/** Takes the rest of a tag, and its ">" unless a "<" or the end comes first. */
export function* takeRestOfTag(input: Input): Scan<boolean> {
  yield* input.until(ANGLE_BRACKET);
  return yield* input.accept('>');
}

/** Takes what stands between two marks, if the first comes next. */
function* takeEnclosed(input: Input, opener: string, closer: string): Scan<boolean> {
  if (!(yield* input.accept(opener))) return false;
  yield* input.before(closer);
  yield* input.accept(closer);
  return true;
}

function* takeQuoted(input: Input): Scan<boolean> {
  return (yield* takeEnclosed(input, '"', '"')) || (yield* takeEnclosed(input, "'", "'"));
}

function* takeSubset(input: Input): Scan<boolean> {
  if (!(yield* input.accept('['))) return false;
  do yield* input.until(IN_SUBSET);
  while (
    (yield* takeQuoted(input)) ||
    (yield* takeEnclosed(input, '<!--', '-->')) ||
    (yield* takeEnclosed(input, '<?', '?>')) ||
    (yield* input.accept('<'))
  );
  return true;
}

/** Takes the rest of a DOCTYPE, and says whether it has an end. Without one, it stops at the next tag. */
export function* takeDoctype(input: Input): Scan<boolean> {
  const start = input.token.length;
  do yield* input.until(IN_DOCTYPE);
  while ((yield* takeQuoted(input)) || (yield* takeSubset(input)));
  if (yield* input.accept('>')) return true;
  input.giveBack(input.token.length - start);
  yield* takeRestOfTag(input);
  return false;
}
