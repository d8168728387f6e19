import { asBytes, isRecord, wrongType } from '../base/arguments';
import { bind, bindListener } from '../base/signature';
import { newAttributes } from '../tree/attributes';
import { DocumentRecord } from '../tree/document-record';
import type { Element } from '../tree/element';
import type { ParseError } from './errors';
import { readLimits } from './limits';
import {
  expectSafe,
  PARSER_OPTIONS,
  type InputOptions,
  type LxmlOptions,
  type ParserSettings,
} from './parser-options';
import { Reader } from './reader';
import { TargetDriver, type ParserTarget } from './targets/target';
import { INSERT_OPTIONS, TreeBuilder, type InsertOptions } from './targets/tree-builder';

/** Bytes: a `Buffer`, another typed array, or an `ArrayBuffer`. */
export type Bytes = ArrayBufferView | ArrayBuffer;

/** Options of {@link XMLParser}. */
export interface XMLParserOptions<Result = Element> extends InputOptions, LxmlOptions {
  /** Takes the events. The default is a new `TreeBuilder`. */
  target?: ParserTarget<Result> | null;
}

/** The options that every way to parse has. */
export interface ReadOptions<Result = Element> extends InputOptions, LxmlOptions, InsertOptions {
  /** A parser of your own, for its target or its entities. It takes the other options' place. */
  parser?: XMLParser<Result> | null;
}

/** @internal */
export const READ_OPTIONS = {
  ...PARSER_OPTIONS,
  parser: 'object',
  ...INSERT_OPTIONS,
} as const;

/** @internal */
export function expectData(data: unknown): string | Uint8Array {
  const input = typeof data === 'string' ? data : asBytes(data);
  if (input === null) throw wrongType('XML input', 'a string or bytes', data);
  return input;
}

function builderFor(
  { remove_comments, remove_pis }: LxmlOptions,
  inserts: InsertOptions,
): TreeBuilder {
  return new TreeBuilder({
    insert_comments: inserts.insert_comments ?? remove_comments === false,
    insert_pis: inserts.insert_pis ?? remove_pis === false,
    insert_cdata: inserts.insert_cdata,
  });
}

/** An incremental parser for one document: `feed` it pieces, cut anywhere, and then `close` it. */
export class XMLParser<Result = Element> {
  /** What takes the events. */
  readonly target: ParserTarget<Result>;
  /** @internal */
  readonly _driver: TargetDriver;
  /** @internal */
  readonly _reader: Reader;
  /** @internal */
  readonly _settings: ParserSettings;
  private readonly hasOwnTarget: boolean;
  /** The parser that has read the latest document in its place. */
  private successor: XMLParser<Result> | null = null;

  constructor(options?: XMLParserOptions<Result>);
  constructor(...args: unknown[]) {
    const types = { target: 'object', ...PARSER_OPTIONS } as const;
    const [{ target, ...settings }] = bind<XMLParserOptions<Result>>('XMLParser([])', args, types);
    expectSafe(settings);
    this._settings = settings;
    this.hasOwnTarget = target !== undefined;
    this.target = target ?? (builderFor(settings, {}) as unknown as ParserTarget<Result>);
    this._driver = new TargetDriver(this.target, settings);
    const limits = readLimits(settings.limits, settings.huge_tree ?? false);
    const reader = (this._reader = new Reader(
      this._driver,
      limits,
      settings.encoding,
      settings.recover ?? false,
    ));
    reader.isKeptWhole = this.target instanceof TreeBuilder;
    this.entity = newAttributes();
    const record = new DocumentRecord();
    // A stream may have comments without end.
    this._driver.onAside = (side, node) => reader.isKeptWhole && record.read(side, node);
    this._driver.onRoot = (root) => {
      const { decoder, filename, checker } = reader;
      root._document = record;
      record.repairs = reader.recovery?.log ?? [];
      record.facts = { encoding: decoder.encodingName, URL: filename, ...checker.facts };
    };
  }

  /** @internal As in lxml, a parser with the default target can be given to any number of calls. */
  _forDocument(): XMLParser<Result> {
    if (this.hasOwnTarget || !this._reader.hasEnded) return this;
    this.successor = Object.assign(new XMLParser<Result>(this._settings), { entity: this.entity });
    return this.successor;
  }

  /** With `recover`, the repairs to the latest document so far: the first 1,000, in order. */
  get error_log(): readonly ParseError[] {
    return (this.successor ?? this)._reader.recovery?.log ?? [];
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
    [data] = bind('feed(data)', arguments);
    this._reader.write(expectData(data));
  }

  /** Python needs this to have waiting input read. Here none ever waits, so it has no effect. */
  flush(): void {
    bindListener('flush()', arguments);
    this.feed('');
  }

  /** Ends the document. It returns what the target's `close` returns: by default, the root. */
  close(): Result {
    bindListener('close()', arguments);
    this._reader.close();
    this._driver.close();
    return this.target.close?.() as Result;
  }
}

/** @internal The parser that checked options ask for. */
export function parserFor(caller: string, options: ReadOptions<unknown>): XMLParser<unknown> {
  const { parser, insert_comments, insert_pis, insert_cdata, ...settings } = options;
  if (!parser)
    return new XMLParser({
      ...settings,
      target: builderFor(settings, { insert_comments, insert_pis, insert_cdata }),
    });
  if (!(parser instanceof XMLParser)) throw wrongType('The option parser', 'an XMLParser', parser);
  const other = Object.keys(options).find((key) => key !== 'parser');
  if (other) {
    const owner = other.startsWith('insert_') ? 'its TreeBuilder' : 'the XMLParser';
    throw new TypeError(
      `${caller} cannot take both parser and ${other}. Give ${other} to ${owner}.`,
    );
  }
  return parser._forDocument();
}
