import { wrongType } from '../base/arguments';
import { optionsOf, suggest } from '../base/options';
import { bind, bindListener } from '../base/signature';
import type { Element } from '../tree/element';
import { asUnresolved } from '../tree/names/unresolved';
import { listOfTags, type TagFilter, tagOf } from '../tree/queries/tag-filter';
import type { ParseError } from './errors';
import { EventQueue } from './targets/event-queue';
import {
  type Bytes,
  expectData,
  type ParserCall,
  parserFor,
  READ_OPTIONS,
  type ReadOptions,
} from './xml-parser';

/** The value that comes with each kind of event. */
export interface EventValues {
  /** Its attributes are there. Its text and children may not be yet. */
  start: Element;
  /** It is complete, but for its tail. */
  end: Element;
  /** The default namespace has the prefix `''`. */
  'start-ns': [prefix: string, uri: string];
  'end-ns': null;
  comment: Element;
  pi: Element;
}

/** The kinds of event. */
export type EventName = keyof EventValues;

/** An `[event, value]` pair. */
export type ParseEvent<Name extends EventName = EventName> = {
  [Each in Name]: [event: Each, value: EventValues[Each]];
}[Name];

/** Options of {@link XMLPullParser} and `iterparse`. */
export interface PullOptions<Name extends EventName = EventName> extends ReadOptions {
  /** The events to report. The default is `['end']`. */
  events?: readonly Name[] | null | undefined;
  /** Reports `start` and `end` only for these tags. `{*}name`, `{uri}*` and `*` work. */
  tag?: TagFilter | Iterable<TagFilter> | undefined;
  /**
   * Takes each record out of the tree once the loop moves on, and whatever `tag` skipped, so that
   * memory stays flat. A record is an outermost match of `tag`, or else a child of the root.
   */
  prune?: boolean | null | undefined;
}

/** @internal */
export const PULL_OPTIONS = optionsOf('iterparse', {
  events: 'any',
  tag: 'any',
  prune: 'boolean',
  ...READ_OPTIONS,
});

const EVENT_NAMES: readonly EventName[] = ['start', 'end', 'start-ns', 'end-ns', 'comment', 'pi'];

function readEventNames(given: unknown): Set<EventName> {
  if (typeof given !== 'object' || !(Symbol.iterator in (given as object))) {
    throw wrongType('events', "a list such as ['start', 'end']", given);
  }
  const names = new Set(given as EventName[]);
  for (const name of names) {
    if (EVENT_NAMES.includes(name)) continue;
    throw new RangeError(`There is no event "${name}". ${suggest(String(name), EVENT_NAMES)}`);
  }
  return names;
}

/** A parser that never blocks: `feed` it what has come, then take the events that are ready. */
export class XMLPullParser<Name extends EventName = 'end'> {
  /** @internal */
  readonly _call: ParserCall;
  /** @internal */
  readonly _queue: EventQueue;
  private isClosed = false;

  /** Takes the events to report, or options, or both. */
  constructor(events?: readonly Name[] | PullOptions<Name> | null, options?: PullOptions<Name>);
  constructor(...args: unknown[]) {
    const [{ events: names = ['end'], tag, prune, ...rest }] = bind<PullOptions>(
      'XMLPullParser([events])',
      args,
      PULL_OPTIONS,
    );
    const tags = tag === undefined ? null : listOfTags(tag);
    this._queue = new EventQueue(readEventNames(names), tags, prune ?? false);
    const parser = parserFor('XMLPullParser', rest);
    if (parser._settings.resolve_namespaces === false)
      for (const each of tags ?? []) if (each !== null) asUnresolved(tagOf(each));
    this._call = parser._open({ observer: this._queue, isStreamed: true });
  }

  /** With `recover`, the repairs so far: the first 1,000 guesses and 1,000 others, in order. */
  get error_log(): readonly ParseError[] {
    return this._call.reader.recovery?.log ?? [];
  }

  /** Reads the next piece. As in Python, a fault in it is thrown by `read_events`, in its turn. */
  feed(data: string | Bytes): void {
    [data] = bind('feed(data)', arguments);
    const input = expectData(data);
    if (this.isClosed) return this._call.feed(input);
    try {
      this._call.feed(input);
    } catch (error) {
      this._queue.fail(error);
    }
  }

  /** The events that are ready. Each is given once. */
  read_events(): IterableIterator<ParseEvent<Name>> {
    bind('read_events()', arguments);
    return this.readyEvents();
  }

  private *readyEvents(): IterableIterator<ParseEvent<Name>> {
    for (let event = this._queue.take(); event; event = this._queue.take()) {
      yield event as ParseEvent<Name>;
    }
  }

  /** Python needs this to have waiting input read. Here none ever waits, so it has no effect. */
  flush(): void {
    bindListener('flush()', arguments);
    this.feed('');
  }

  /** Ends the document, and throws if it is not complete. Events not yet read can still be. */
  close(): void {
    bindListener('close()', arguments);
    this.isClosed = true;
    this._queue.forgetFailure();
    this._call.close();
  }
}
