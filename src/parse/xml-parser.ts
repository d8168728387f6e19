import { asBuffer, isRecord, wrongType } from '../base/arguments';
import { readOptions } from '../base/options';
import { newAttributes } from '../tree/attributes';
import { DocumentRecord } from '../tree/document-record';
import type { Element } from '../tree/element';
import { readLimits, type Limits } from './limits';
import { Reader } from './reader';
import { TargetDriver, type ParserTarget } from './target';
import { INSERT_OPTIONS, TreeBuilder, type InsertOptions } from './tree-builder';

/** Bytes: a `Buffer`, another typed array, or an `ArrayBuffer`. */
export type Bytes = ArrayBufferView | ArrayBuffer;

/** How input is read. */
export interface InputOptions {
  /** The encoding of bytes. It overrides what the document claims. */
  encoding?: string | null;
  /** Changes the bounds on depth, size and entity expansion. */
  limits?: Limits | null;
}

/** Options of {@link XMLParser}. */
export interface XMLParserOptions<Result = Element> extends InputOptions {
  /** Takes the events. The default is a new `TreeBuilder`. */
  target?: ParserTarget<Result> | null;
}

/** The options that every way to parse has. */
export interface ReadOptions<Result = Element> extends InputOptions, InsertOptions {
  /** A parser of your own, for its target or its entities. It takes the other options' place. */
  parser?: XMLParser<Result> | null;
}

/** @internal */
export const READ_OPTIONS = {
  encoding: 'string',
  limits: 'object',
  parser: 'object',
  ...INSERT_OPTIONS,
} as const;

/** @internal */
export function expectData(data: unknown): string | Buffer {
  const input = typeof data === 'string' ? data : asBuffer(data);
  if (input === null) throw wrongType('XML input', 'a string or bytes', data);
  return input;
}

/** An incremental parser for one document: `feed` it pieces, cut anywhere, and then `close` it. */
export class XMLParser<Result = Element> {
  /** What takes the events. */
  readonly target: ParserTarget<Result>;
  /** @internal */
  readonly _driver: TargetDriver;
  /** @internal */
  readonly _reader: Reader;

  constructor(options?: XMLParserOptions<Result>) {
    const types = { target: 'object', encoding: 'string', limits: 'object' } as const;
    const { target, encoding, limits } = readOptions<XMLParserOptions<Result>>(
      'XMLParser',
      options,
      types,
    );
    this.target = target ?? (new TreeBuilder() as unknown as ParserTarget<Result>);
    this._driver = new TargetDriver(this.target);
    const reader = (this._reader = new Reader(this._driver, readLimits(limits), encoding));
    reader.isKeptWhole = this.target instanceof TreeBuilder;
    this.entity = newAttributes();
    const record = new DocumentRecord();
    // A stream may have comments without end.
    this._driver.onAside = (side, node) => reader.isKeptWhole && record.read(side, node);
    this._driver.onRoot = (root) => {
      const { decoder, filename, checker } = reader;
      root._document = record;
      record.facts = { encoding: decoder.encodingName, URL: filename, ...checker.facts };
    };
  }

  /** Text for entities that the document uses but does not declare: `entity.nbsp = '\u00A0'`. */
  get entity(): Record<string, string> {
    return this._reader.checker.entities.supplied;
  }

  set entity(entities: Record<string, string>) {
    if (!isRecord(entities)) throw wrongType('entity', 'an object', entities);
    this._reader.checker.entities.supplied = entities;
  }

  /** Reads the next piece. The target hears of markup as soon as it is complete. */
  feed(data: string | Bytes): void {
    this._reader.write(expectData(data));
  }

  /** Python needs this to have waiting input read. Here none ever waits, so it has no effect. */
  flush(): void {
    this.feed('');
  }

  /** Ends the document. It returns what the target's `close` returns: by default, the root. */
  close(): Result {
    this._reader.close();
    return this.target.close?.() as Result;
  }
}

/** @internal The parser that checked options ask for. */
export function parserFor(caller: string, options: ReadOptions<unknown>): XMLParser<unknown> {
  const { parser, encoding, limits, ...inserts } = options;
  if (!parser) return new XMLParser({ target: new TreeBuilder(inserts), encoding, limits });
  if (!(parser instanceof XMLParser)) throw wrongType('The option parser', 'an XMLParser', parser);
  const other = Object.keys(options).find((key) => key !== 'parser');
  if (other) {
    const owner = other.startsWith('insert_') ? 'its TreeBuilder' : 'the XMLParser';
    throw new TypeError(
      `${caller} cannot take both parser and ${other}. Give ${other} to ${owner}.`,
    );
  }
  return parser;
}
