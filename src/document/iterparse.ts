import { BaseIterator } from '../base/iterator';
import { bind, bindListener } from '../base/signature';
import { asInputPath } from '../io/file-path';
import { expectReadable } from '../io/system';
import { AsyncPieces, isStream, readPieces, type AsyncSource } from '../io/sources';
import type { ParseError } from '../parse/errors';
import {
  PULL_OPTIONS,
  XMLPullParser,
  type EventName,
  type ParseEvent,
  type PullOptions,
} from '../parse/pull-parser';
import type { XMLParser } from '../parse/xml-parser';
import type { Element } from '../tree/element';

/** Options of {@link iterparse}. */
export interface IterparseOptions<Name extends EventName = EventName> extends PullOptions<Name> {
  /** Stops the reading: the loop throws the signal's reason. */
  signal?: AbortSignal | null | undefined;
}

/** The events of one document, for one `for…of` or `for await` loop. */
export interface ParseIterator<Name extends EventName = 'end'>
  extends IterableIterator<ParseEvent<Name>>, AsyncIterable<ParseEvent<Name>> {
  /** The root element, or `null` until its start tag is read. */
  readonly root: Element | null;
  /** With `recover`, the repairs so far: the first 1,000 guesses and 1,000 others, in order. */
  readonly error_log: readonly ParseError[];
  /** Stops reading and closes the source. Leaving the loop does that too. */
  close(): void;
}

class EventIterator extends BaseIterator implements ParseIterator<EventName> {
  private events: Generator<ParseEvent, void, undefined> | null = null;
  private asyncEvents: AsyncGenerator<ParseEvent, void, undefined> | null = null;
  private pieces: AsyncPieces | null = null;
  private isClosed = false;

  constructor(
    private readonly source: unknown,
    private readonly parser: XMLPullParser<EventName>,
    private readonly signal: AbortSignal | undefined,
  ) {
    super();
  }

  get root(): Element | null {
    return this.parser._queue.root;
  }

  get error_log(): readonly ParseError[] {
    return this.parser.error_log;
  }

  next(): IteratorResult<ParseEvent> {
    if (this.isClosed) return { done: true, value: undefined };
    if (this.asyncEvents) throw new TypeError('This iterparse is being read with for await.');
    return (this.events ??= this.read()).next();
  }

  return(): IteratorResult<ParseEvent> {
    this.close();
    return { done: true, value: undefined };
  }

  [Symbol.asyncIterator](): AsyncIterator<ParseEvent> {
    return (this.asyncEvents ??= this.readAsync());
  }

  close(): void {
    bindListener('close()', arguments);
    this.isClosed = true;
    this.events?.return();
    if (isStream(this.source)) this.openPieces();
    void this.pieces?.close();
  }

  private *read(): Generator<ParseEvent, void, undefined> {
    const { parser } = this;
    for (const piece of readPieces(this.source, parser._call.reader)) {
      parser.feed(piece);
      for (let event; (event = this.nextEvent());) yield event;
    }
    parser.close();
    for (let event; (event = this.nextEvent());) yield event;
  }

  private async *readAsync(): AsyncGenerator<ParseEvent, void, undefined> {
    // A loop that began with next() goes on from there.
    if (this.events) return yield* this.events;
    const pieces = this.openPieces();
    try {
      for (let piece: string | Uint8Array | null = ''; piece !== null && !this.isClosed;) {
        piece = await pieces.next();
        if (piece === null) this.parser.close();
        else this.parser.feed(piece);
        for (let event; !this.isClosed && (event = this.nextEvent());) yield event;
      }
    } catch (error) {
      // close() ends the input early, so an incomplete document is no error then.
      if (!this.isClosed) throw error;
    } finally {
      await pieces.close();
    }
  }

  private openPieces(): AsyncPieces {
    return (this.pieces ??= new AsyncPieces(this.source, this.parser._call.reader, this.signal));
  }

  private nextEvent(): ParseEvent | null {
    this.signal?.throwIfAborted();
    return this.parser._queue.take() as ParseEvent | null;
  }
}

/**
 * Parses step by step, only as fast as the loop takes `[event, value]` pairs. Use `for…of` for a
 * path, a descriptor or bytes, and `for await` for those or a stream. With `{ tag, prune: true }`,
 * memory stays flat for a file of any size.
 *
 * @example
 * ```js
 * let count = 0;
 * for (const [, plant] of ET.iterparse('catalogue.xml', { tag: 'plant', prune: true }))
 *   if (plant.get('hardy') === 'yes') count++;
 * console.log(count); // => 2
 * ```
 */
export function iterparse<Name extends EventName = 'end'>(
  source: AsyncSource,
  events?: readonly Name[] | IterparseOptions<Name> | null,
  options?: IterparseOptions<Name> | XMLParser | null,
): ParseIterator<Name>;
export function iterparse(...args: unknown[]): ParseIterator<EventName> {
  const types = { ...PULL_OPTIONS, signal: 'object' } as const;
  const [source, { signal, ...rest }] = bind<IterparseOptions, [unknown]>(
    'iterparse(source, [events, parser])',
    args,
    types,
  );
  // As in Python, a missing file shows now. It is opened only when the loop starts.
  const path = asInputPath(source);
  if (path !== null) expectReadable(path);
  return new EventIterator(source, new XMLPullParser(rest), signal);
}
