/** How a file spells the characters that have more than one spelling. */

import { cached } from '../../base/memo';
import { builtInReference } from '../../parse/references';
import type { SourceDocument } from '../record/source-document';
import type { SourceNode } from '../record/source-node';
import type { Question } from './file-style';
import { piecesOf } from '../record/pieces';
import type { Precedents } from './precedents';
import { splitStartTag } from './tag-parts';

const TOKEN = /&[^;]*;|[>'"]|[^\0-\x7F]/gu;

function characterOf(token: string): string | undefined {
  return token[0] === '&' ? builtInReference(token.slice(1, -1), 0) : token;
}

const textsOf = (example: SourceNode): string[] =>
  example.gaps.flatMap(piecesOf).flatMap(({ kind, raw }) => (kind === 'text' ? [raw] : []));

const quotedValuesOf = ({ startTag }: SourceNode): string[] =>
  splitStartTag(startTag).attributes.map(({ quoted }) => quoted);

function spellingIn(raws: string[], character: string): string | undefined {
  for (const raw of raws) {
    for (const [token] of raw.matchAll(TOKEN)) if (characterOf(token) === character) return token;
  }
  return undefined;
}

/** For each character that a writer may escape or not, the questions for a text and for a value. */
const OPTIONAL = new Map(
  ['>', "'", '"'].map((character) => {
    const inText: Question<string> = (example) => spellingIn(textsOf(example), character);
    // A value has to escape its own quote, which shows no habit.
    const inValue: Question<string> = (example) =>
      spellingIn(
        quotedValuesOf(example)
          .filter((quoted) => quoted[0] !== character)
          .map((quoted) => quoted.slice(1, -1)),
        character,
      );
    return [character, { inText, inValue }];
  }),
);

/** Icon fonts use these characters, and a file spells them all alike. */
const PRIVATE_USE = /\p{Co}/u;

const kindOf = (character = ''): string => (PRIVATE_USE.test(character) ? 'private' : character);

/** A reference to the character, in the form of another. */
function referenceLike(example: string, character: string): string {
  const code = character.codePointAt(0) as number;
  if (!example.startsWith('&#x')) return `&#${code};`;
  return `&#x${/[a-f]/.test(example) ? code.toString(16) : code.toString(16).toUpperCase()};`;
}

/** The first reference to each character or kind of them, unless the file also has that as itself. */
function readReferences({ elements }: SourceDocument): Map<string | undefined, string> {
  const references = new Map<string | undefined, string>();
  const literal = new Set<string | undefined>();
  for (const element of elements) {
    for (const token of [...textsOf(element), ...quotedValuesOf(element)].join('').match(TOKEN) ??
      []) {
      const character = characterOf(token);
      for (const key of [character, kindOf(character)]) {
        if (token[0] === '&') cached(references, key, () => token);
        else if (!OPTIONAL.has(token)) literal.add(key);
      }
    }
  }
  for (const character of literal) references.delete(character);
  return references;
}

function optionalSpelling(
  character: string,
  precedents: Precedents,
  isValue: boolean,
): string | undefined {
  const questions = OPTIONAL.get(character);
  if (!questions) return undefined;
  const { inText, inValue } = questions;
  return (
    precedents.ofAll(isValue ? inValue : inText) ?? precedents.ofAll(isValue ? inText : inValue)
  );
}

/** Gives escaped text the file's own escapes. `quote` is that of a value, or `''` for a text. */
export function withFileEscapes(escaped: string, precedents: Precedents, quote: string): string {
  const { file } = precedents;
  return escaped.replace(TOKEN, (token, at: number) => {
    const character = characterOf(token) as string;
    if (character === '>' && quote === '' && escaped[at - 1] === ']') return token;
    if (OPTIONAL.has(character) && character !== quote)
      return optionalSpelling(character, precedents, quote !== '') ?? token;
    if (!file.document.hasNumericReferences) return token;
    const references = file.document.fact(readReferences);
    const example = references.get(kindOf(character));
    return references.get(character) ?? (example ? referenceLike(example, character) : token);
  });
}
