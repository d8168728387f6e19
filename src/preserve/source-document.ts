import type { OutputEncoding } from '../serialize/options';
import type { IrregularBytes } from './irregular-bytes';
import type { Spelling, Style } from './spelling';

/** Where the expansion of an entity with markup stands in the text, and the reference to it. */
export interface Expansion {
  start: number;
  end: number;
  reference: string;
}

/** A document that was read with `preserve`. The recorder fills it in. */
export class SourceDocument {
  /**
   * The source without its byte order mark. Entities that hold markup are spelt out in it, so that
   * every node has a place. The output puts the references back wherever nothing changed.
   */
  text = '';
  readonly expansions: Expansion[] = [];
  hasByteOrderMark = false;
  /** The encoding that its bytes were in, or `null` if it was given as a string. */
  encoding: OutputEncoding | null = null;
  irregularBytes: IrregularBytes | null = null;
  root!: Spelling;
  /** Where its DOCTYPE stands, if it has one. */
  doctype: { start: number; end: number } | null = null;
  /** The first example of each habit. */
  style: Style = { quote: null, emptyEnd: null };
  newline = '\n';

  /** @param textOfReference - What `&name;` stood for in text. */
  constructor(readonly textOfReference: (name: string) => string | undefined) {}
}

/** The line end and indentation just before `end`, or `null` if other text is on that line. */
export function lineStartBefore(text: string, end: number, limit = 0): string | null {
  let at = end - 1;
  while (at >= limit && (text[at] === ' ' || text[at] === '\t')) at--;
  if (at < limit || (text[at] !== '\n' && text[at] !== '\r')) return null;
  return text.slice(text[at] === '\n' && at > limit && text[at - 1] === '\r' ? at - 1 : at, end);
}

/** The indentation of a line start. */
export function indentOf(lineStart: string): string {
  return lineStart.replace(/^[\r\n]+/, '');
}

/** What the inner line start adds to the outer one, or `null` if it does not go on from it. */
export function stepBetween(outer: string | null, inner: string | null): string | null {
  if (outer === null || inner === null) return null;
  const [from, to] = [indentOf(outer), indentOf(inner)];
  return to.startsWith(from) ? to.slice(from.length) : null;
}
