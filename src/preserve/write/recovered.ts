/** Writes a document that was read with `recover`, with as many of its untouched faults as is safe. */
import { isStray, readStrays } from '../../encoding/strays';
import { ParseError } from '../../parse/errors';
import { XMLParser } from '../../parse/xml-parser';
import type { SourceDocument } from '../record/source-document';
import { SourceFaults } from './source-faults';

/** A whole document: all before the root, and the rest. */
export interface Composed {
  prolog: string;
  rest: string;
}

function mendedText({ prolog, rest }: Composed, document: SourceDocument): string | null {
  const { suppliedEntities, encoding } = document;
  const text = prolog + rest;
  const options = { target: {}, recover: true, huge_tree: true, encoding: encoding?.name };
  const parser = new XMLParser(options);
  parser.entity = suppliedEntities;
  let mended = '';
  const call = parser._open({
    observer: { mended: (each) => (mended += each) },
    unread: 'kept',
  });
  try {
    // An invalid byte may form a character with the bytes after it, so the check reads bytes.
    call.feed(encoding && isStray(text) ? encoding.charset.encode(text) : text);
    call.close();
  } catch (error) {
    if (error instanceof ParseError) return null;
    throw error;
  }
  return mended;
}

/**
 * Beside an edit, a fault may come to mean something else: a missing end tag lets a new sibling
 * slip inside. So the output is mended again, and must give what the writer meant. If it does not,
 * the repairs that were guesses are written too. If that fails as well, all repairs are written.
 */
export function composeWithFaults(
  document: SourceDocument,
  compose: (faults: SourceFaults) => Composed,
  keepsBytes: boolean,
): Composed {
  const { text, patches, encoding } = document;
  const read = (typed: string): string => (encoding ? readStrays(typed, encoding.charset) : typed);
  const meant = compose(new SourceFaults(text, []));
  for (const kept of [patches, patches.filter(({ isGuess }) => !isGuess)]) {
    if (kept.length === 0) break;
    const typed = compose(new SourceFaults(text, kept));
    if (mendedText(typed, document) !== meant.prolog + meant.rest) continue;
    return keepsBytes ? typed : { prolog: read(typed.prolog), rest: read(typed.rest) };
  }
  return meant;
}
