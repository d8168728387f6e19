import { type Hint, withHints } from '../base/hints';

/** The kinds of {@link ParseError}. They are stable, so a program can rely on them. */
export type ParseErrorCode =
  | 'syntax'
  | 'invalid-character'
  | 'invalid-name'
  | 'invalid-reference'
  | 'mismatched-tag'
  | 'duplicate-attribute'
  | 'unbound-prefix'
  | 'invalid-namespace'
  | 'invalid-declaration'
  | 'invalid-doctype'
  | 'undefined-entity'
  | 'external-entity'
  | 'recursive-entity'
  | 'outside-root'
  | 'no-root'
  | 'unexpected-end'
  | 'unknown-encoding'
  | 'wrong-encoding'
  | 'limit';

/** @internal Where in a document something is. */
export interface SourcePoint {
  line: number;
  column: number;
  /** The text of that line just before the place, and from it on. */
  before: string;
  after: string;
}

function printable(text: string): string {
  return text.replaceAll('\t', ' ').replace(/[\p{Cc}\p{Co}\p{Surrogate}]/gu, '?');
}

/** The input is not well-formed XML, is not in its encoding, or is past a limit. */
export class ParseError extends SyntaxError {
  override name = 'ParseError';
  /** The kind of fault. */
  readonly code: ParseErrorCode;
  /** The line, from 1, and the column, from 0, as in Python. */
  readonly position: [line: number, column: number];
  /** The path of the file, or `null` if the input was not read from a path. */
  readonly filename: string | null;
  /** lxml's name for the line. */
  readonly lineno: number;

  /** @internal */
  constructor(code: ParseErrorCode, cause: string, place: SourcePoint, filename: string | null) {
    const { line, column, before, after } = place;
    const where = `${filename === null ? '' : `${filename}, `}line ${line}, column ${column}`;
    const caret = `${' '.repeat([...before].length)}^`;
    const excerpt = before + after === '' ? '' : `\n  ${printable(before + after)}\n  ${caret}`;
    super(`${cause} (${where})${excerpt}`);
    this.code = code;
    this.position = [line, column];
    this.filename = filename;
    this.lineno = line;
  }
}

/** lxml's name for {@link ParseError}. */
export const XMLSyntaxError = ParseError;
/** lxml's name for {@link ParseError}. */
export type XMLSyntaxError = ParseError;

/**
 * @internal A fault at an offset in the text being read. The checks throw this, and the reader,
 * which alone knows lines and columns, turns it into a {@link ParseError}.
 */
export class Fault extends Error {
  constructor(
    readonly code: ParseErrorCode,
    cause: string,
    public offset: number,
    hint?: Hint,
  ) {
    super(cause + (hint?.words ?? ''));
    if (hint) withHints(this, hint);
  }
}

/** @internal The offset of a fault that comes right after all the text read so far. */
export const AT_END = Infinity;
