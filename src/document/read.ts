import { wrongType } from '../base/arguments';
import { optionsOf } from '../base/options';
import { bind } from '../base/signature';
import { readPieces } from '../io/sources';
import type { Reader } from '../parse/reader';
import { TreeBuilder } from '../parse/targets/tree-builder';
import {
  expectData,
  parserFor,
  READ_OPTIONS,
  type Bytes,
  type ParserCall,
  type ReadOptions,
  type XMLParser,
} from '../parse/xml-parser';
import { Recorder } from '../preserve/record/recorder';
import type { Element } from '../tree/element';

/** Options of `parse` and `fromstring`. */
export interface ParseOptions<Result = Element> extends ReadOptions<Result> {
  /**
   * Remembers how the source is spelt, so that writing changes only what was edited. The tree is
   * the same as without it.
   */
  preserve?: boolean | null | undefined;
}

export const PARSE_OPTIONS = optionsOf('parse', { preserve: 'boolean', ...READ_OPTIONS });

function expectPreservable({ target, _settings }: XMLParser<unknown>): void {
  if (!(target instanceof TreeBuilder))
    throw new TypeError('preserve needs a parser whose target is a TreeBuilder.');
  const { remove_comments, remove_pis, strip_cdata } = _settings;
  if (!remove_comments && !remove_pis && !strip_cdata) return;
  throw new TypeError(
    'preserve keeps comments, PIs and CDATA sections. To remove the comments, call strip_tags(tree, Comment) after reading.',
  );
}

/** One reading of a whole document, with or without `preserve`. */
export class Reading {
  readonly reader: Reader;
  private readonly call: ParserCall;
  private readonly recorder: Recorder | undefined;

  constructor(caller: string, { preserve, ...options }: ParseOptions<unknown>) {
    const parser = parserFor(caller, options);
    if (preserve) expectPreservable(parser);
    this.recorder = preserve ? new Recorder(parser._settings.recover ?? false) : undefined;
    const refusal = parser.target instanceof TreeBuilder ? 'advise preserve' : 'advise recover';
    this.call = parser._open({ observer: this.recorder, unread: preserve ? 'kept' : refusal });
    this.reader = this.call.reader;
  }

  feed(piece: string | Uint8Array): void {
    this.call.feed(piece);
    // After feed, because the encoding tells whether the bytes are needed.
    if (typeof piece !== 'string') this.recorder?.keepBytes(piece, this.reader.decoder.charset);
  }

  close(): Element {
    const result = this.call.close();
    this.recorder?.finish(this.reader);
    return result as Element;
  }

  readAll(source: unknown): Element {
    for (const piece of readPieces(source, this.reader)) this.feed(piece);
    return this.close();
  }
}

/**
 * Parses a string or bytes, and returns the root element.
 *
 * @example
 * ```js
 * const a = ET.fromstring('<a>one<b/>two</a>');
 * console.log(a.text, a[0].tail); // => one two
 * ```
 */
export function fromstring<Result = Element>(
  text: string | Bytes,
  options?: ParseOptions<Result> | XMLParser<Result> | null,
): Result;
export function fromstring(...args: unknown[]): unknown {
  const [text, options] = bind<ParseOptions, [unknown]>(
    'fromstring(text, [parser])',
    args,
    PARSE_OPTIONS,
  );
  const data = expectData(text);
  const reading = new Reading('fromstring', options);
  reading.reader.expectSize(data.length);
  reading.feed(data);
  return reading.close();
}

/** Python's other name for {@link fromstring}. */
export const XML = fromstring;

/** Parses a document that is given in pieces, and returns the root element. */
export function fromstringlist<Result = Element>(
  pieces: Iterable<string | Bytes>,
  options?: ParseOptions<Result> | XMLParser<Result> | null,
): Result;
export function fromstringlist(...args: unknown[]): unknown {
  const [pieces, options] = bind<ParseOptions, [Iterable<unknown>]>(
    'fromstringlist(sequence|strings, [parser])',
    args,
    PARSE_OPTIONS,
  );
  if (typeof (pieces as Iterable<unknown> | null)?.[Symbol.iterator] !== 'function') {
    throw wrongType('The pieces', 'a list', pieces);
  }
  const reading = new Reading('fromstringlist', options);
  for (const piece of pieces) reading.feed(expectData(piece));
  return reading.close();
}

/** Parses a string or bytes, and returns the root and the elements by their `id` attribute. */
export function XMLID(
  text: string | Bytes,
  options?: ParseOptions | XMLParser | null,
): [root: Element, ids: Record<string, Element>] {
  [text, options] = bind<ParseOptions, [string]>('XMLID(text, [parser])', arguments, PARSE_OPTIONS);
  const root = fromstring(text, options);
  const ids = Object.create(null) as Record<string, Element>;
  for (const element of root.iter('{*}*')) {
    const id = element.get('id');
    if (id) ids[id] = element;
  }
  return [root, ids];
}
