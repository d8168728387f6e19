import { asBytes, isRecord, wrongType } from '../base/arguments';
import { bind, bindListener } from '../base/signature';
import { expectCharset } from '../encoding/charset';
import { newAttributes } from '../tree/attributes';
import type { Element } from '../tree/element';
import { DocumentParser, type Wiring } from './document-parser';
import type { ParseError } from './errors';
import { readLimits } from './limits';
import {
  expectSafe,
  PARSER_OPTIONS,
  type InputOptions,
  type LxmlOptions,
  type ParserSettings,
} from './parser-options';
import type { Reader, ReaderSetup } from './reader';
import { type ParserTarget } from './targets/target';
import { INSERT_OPTIONS, TreeBuilder, type InsertOptions } from './targets/tree-builder';

/** Bytes: a `Buffer`, another typed array, or an `ArrayBuffer`. */
export type Bytes = ArrayBufferView | ArrayBuffer;

/** Options of {@link XMLParser}. */
export interface XMLParserOptions<Result = Element> extends InputOptions, LxmlOptions {
  /** Takes the events. The default is a new `TreeBuilder`. */
  target?: ParserTarget<Result> | null | undefined;
}

/** The options that every way to parse has. */
export interface ReadOptions<Result = Element> extends InputOptions, LxmlOptions, InsertOptions {
  /** A parser of your own, for its target or its entities. It takes the other options' place. */
  parser?: XMLParser<Result> | null | undefined;
}

/** @internal */
export const READ_OPTIONS = {
  ...PARSER_OPTIONS,
  parser: 'object',
  ...INSERT_OPTIONS,
} as const;

const OWN_OPTIONS = { target: 'object', ...PARSER_OPTIONS } as const;

/** @internal */
export function expectData(data: unknown): string | Uint8Array {
  const input = typeof data === 'string' ? data : asBytes(data);
  if (input === null) throw wrongType('XML input', 'a string or bytes', data);
  return input;
}

const targetInUse = (): Error =>
  new Error(
    'A parser with a target of your own reads one document, and this one is closed or in use. Make a new one for each document.',
  );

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

/** @internal One call's use of a parser. */
export interface ParserCall {
  readonly reader: Reader;
  feed(data: string | Uint8Array): void;
  close(): unknown;
}

/**
 * An incremental parser for one document: `feed` it pieces, cut anywhere, and then `close` it.
 * With the default target, it can also be given to any number of calls such as `parse`.
 */
export class XMLParser<Result = Element> {
  /** What takes the events. */
  readonly target: ParserTarget<Result>;
  /** @internal */
  readonly _settings: ParserSettings;
  private readonly hasOwnTarget: boolean;
  private readonly input: Pick<ReaderSetup, 'limits' | 'encoding' | 'suppliedEntities'>;
  private entities: Record<string, string> = newAttributes();
  /** The document that `feed` and `close` work on, and the one that was begun last. */
  private current: DocumentParser | null = null;
  private latest: DocumentParser | null = null;

  constructor(options?: XMLParserOptions<Result>);
  constructor(...args: unknown[]) {
    const [{ target, ...settings }] = bind<XMLParserOptions<Result>>(
      'XMLParser([])',
      args,
      OWN_OPTIONS,
    );
    expectSafe(settings);
    this._settings = settings;
    this.hasOwnTarget = target !== undefined;
    this.target = target ?? (builderFor(settings, {}) as unknown as ParserTarget<Result>);
    const needsTree = settings.remove_blank_text || settings.strip_cdata === false;
    if (needsTree && !(this.target instanceof TreeBuilder)) {
      throw new TypeError(
        'remove_blank_text and strip_cdata work on a tree, so the target must be a TreeBuilder.',
      );
    }
    const { limits, huge_tree = false, encoding: name } = settings;
    this.input = {
      limits: readLimits(limits, huge_tree),
      encoding: name === undefined ? null : { name, charset: expectCharset(name) },
      suppliedEntities: () => this.entities,
    };
  }

  /** @internal Starts a document for a call such as `parse`. */
  _open(wiring: Wiring = {}): ParserCall {
    const document = this.takeOver(wiring) ?? this.begin(wiring);
    // The input goes through feed and close, which a subclass may override.
    const run = <Value>(work: () => Value): Value => {
      if (this.hasOwnTarget && document !== this.latest) throw targetInUse();
      const { current } = this;
      this.current = document;
      try {
        return work();
      } finally {
        this.current = current;
      }
    };
    return {
      reader: document.reader,
      feed: (data) => run(() => this.feed(data)),
      close: () => run(() => this.close()),
    };
  }

  /** A script may feed a DOCTYPE itself, for its entities, and leave the rest to a call. */
  private takeOver({ observer }: Wiring): DocumentParser | null {
    const { current } = this;
    if (!current || current.reader.hasEnded) return null;
    if (current.reader.checker.hasRoot && !this.hasOwnTarget) return null;
    if (observer?.input) throw new TypeError('preserve needs a parser that has not been fed.');
    if (observer) current.driver.observers.push(observer);
    this.current = null;
    return current;
  }

  private begin(wiring: Wiring): DocumentParser {
    const { latest, hasOwnTarget, _settings: settings } = this;
    // A target of the user's still holds what it was given, and cannot be made anew.
    if (hasOwnTarget && latest?.reader.hasBegun) throw targetInUse();
    const target = hasOwnTarget || !latest ? this.target : builderFor(settings, {});
    return (this.latest = new DocumentParser(target, settings, this.input, wiring));
  }

  /** With `recover`, the repairs to the latest document so far: the first 1,000 guesses and 1,000 others, in order. */
  get error_log(): readonly ParseError[] {
    return this.latest?.reader.recovery?.log ?? [];
  }

  /** Text for entities that the document uses but does not declare: `entity.nbsp = '\u00A0'`. */
  get entity(): Record<string, string> {
    return this.entities;
  }

  set entity(entities: Record<string, string>) {
    if (!isRecord(entities)) throw wrongType('entity', 'an object', entities);
    this.entities = entities;
  }

  /** Reads the next piece. The target hears of markup as soon as it is complete. */
  feed(data: string | Bytes): void {
    [data] = bind('feed(data)', arguments);
    (this.current ??= this.begin({})).reader.write(expectData(data));
  }

  /** Python needs this to have waiting input read. Here none ever waits, so it has no effect. */
  flush(): void {
    bindListener('flush()', arguments);
    this.feed('');
  }

  /** Ends the document. It returns what the target's `close` returns: by default, the root. */
  close(): Result {
    bindListener('close()', arguments);
    return (this.current ??= this.begin({})).close() as Result;
  }
}

/** @internal The parser that checked options ask for. */
export function parserFor(caller: string, options: ReadOptions<unknown>): XMLParser<unknown> {
  const { parser, insert_comments, insert_pis, insert_cdata, ...settings } = options;
  if (!parser)
    return new XMLParser({
      target: builderFor(settings, { insert_comments, insert_pis, insert_cdata }),
      ...settings,
    });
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
