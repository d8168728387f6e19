import { hasMethod, wrongType } from '../base/arguments';
import { isPromise } from '../base/promises';
import { UTF8 } from '../encoding/charset';
import { asPath, type FilePath } from './file-path';
import { descriptorSink, NodeStreamSink, pathSink, errorIfClosed } from './system';
import type { NodeWritable } from './node/stream-sink';

/** Anything with a `write` method, such as a Node stream. With `'unicode'` it gets strings. */
export interface Writer {
  write(chunk: never): unknown;
}

/** A web `WritableStream`. */
export interface WebWritable {
  getWriter(): {
    write(chunk: Uint8Array): Promise<void>;
    close(): Promise<void>;
    abort(reason?: unknown): Promise<void>;
    releaseLock(): void;
  };
}

/** Where output can go without waiting: a path, a `file:` URL, a descriptor, or a writer. */
export type Destination = FilePath | number | Writer;

export type Chunk = Uint8Array | string;

/** Takes output piece by piece. A method returns a promise when the caller should wait. */
export interface Sink {
  write(chunk: Chunk): Promise<unknown> | undefined;
  /** The output is complete. */
  finish(): Promise<unknown> | undefined;
  /** The output will never be complete. */
  abandon(): Promise<unknown> | void;
  /** Whether the output is in place, so that it was too late to abandon it. */
  isSaved?(): boolean;
}

/** How a sink is used. Only a caller that `waitsFor…` a kind of destination awaits its promises. */
export interface SinkSetup {
  waitsForStreams?: boolean;
  waitsForFiles?: boolean;
  /** Whether all the output is in memory already, so that a sink may as well keep it there. */
  isInMemory?: boolean;
  /** Ends a stream at the end, and destroys it on failure. */
  closes?: boolean;
}

type AnyWriter = Record<'write', (chunk: unknown) => unknown>;

const ignore = (): undefined => undefined;

export const isNodeStream = (value: unknown): value is NodeWritable =>
  hasMethod(value, 'write') && hasMethod(value, 'on') && hasMethod(value, 'end');

const isFileHandle = (value: unknown): value is { fd: number; close(): Promise<void> } =>
  hasMethod(value, 'writeFile') && typeof (value as { fd?: unknown }).fd === 'number';

/** A queue of steps. A step runs at once, unless an earlier one has returned a promise. */
function stepQueue(): (step: () => unknown) => Promise<unknown> | undefined {
  let last: Promise<unknown> | undefined;
  return (step) => {
    const result = last ? last.then(step) : step();
    return (last = isPromise(result) ? result : undefined);
  };
}

/** Writes again until all is written, since a `FileHandle` may write only a part of a chunk. */
function writeWhole(writer: AnyWriter, chunk: Chunk): unknown {
  const result = writer.write(chunk);
  if (!isPromise(result)) return undefined;
  return result.then((outcome) => {
    const written = (outcome as { bytesWritten?: unknown } | null | undefined)?.bytesWritten;
    if (typeof written !== 'number') return undefined;
    const bytes = typeof chunk === 'string' ? UTF8.encode(chunk) : chunk;
    if (written >= bytes.length) return undefined;
    if (written === 0) throw new Error('The destination takes no more bytes.');
    return writeWhole(writer, bytes.subarray(written));
  });
}

function writerSink(writer: AnyWriter, closes: boolean): Sink {
  const enqueue = stepQueue();
  return {
    write: (chunk) => enqueue(() => writeWhole(writer, chunk)),
    finish: () => enqueue(() => closes && hasMethod(writer, 'close') && writer.close()),
    abandon: () => void (closes && isFileHandle(writer) && writer.close().catch(ignore)),
  };
}

/** A sink for a caller that cannot wait. After a write that returned a promise, it refuses more. */
function synchronousSink(writer: AnyWriter): Sink {
  let isBusy = false;
  const write = (chunk: Chunk): undefined => {
    const error = isNodeStream(writer) ? errorIfClosed(writer) : null;
    if (error) throw error;
    if (isBusy) {
      throw new TypeError(
        'This writer returns promises, which this call cannot wait for. Use writeAsync.',
      );
    }
    isBusy = isPromise(writer.write(chunk));
    return undefined;
  };
  return { write, finish: ignore, abandon: ignore };
}

function webSink(stream: WebWritable, closes: boolean): Sink {
  const writer = stream.getWriter();
  const enqueue = stepQueue();
  return {
    write: (chunk) => enqueue(() => writer.write(chunk as Uint8Array)),
    finish: () => enqueue(() => (closes ? writer.close() : writer.releaseLock())),
    abandon: () => void (closes ? writer.abort().catch(ignore) : writer.releaseLock()),
  };
}

/** A sink for any destination. */
export function openSink(destination: unknown, setup: SinkSetup): Sink {
  const { waitsForStreams, closes = false } = setup;
  const path = asPath(destination);
  if (path !== null) return pathSink(path, setup);
  if (typeof destination === 'number') return descriptorSink(destination, setup);
  const isWebStream = hasMethod(destination, 'getWriter');
  if (isWebStream && waitsForStreams) return webSink(destination as WebWritable, closes);
  if (!hasMethod(destination, 'write')) {
    const expected = 'a path, a file URL, a descriptor or an object with a write method';
    throw wrongType(
      'The destination',
      expected,
      destination,
      isWebStream ? 'For a web stream, use writeAsync.' : '',
    );
  }
  if (!waitsForStreams) {
    return isFileHandle(destination)
      ? descriptorSink(destination.fd, setup)
      : synchronousSink(destination);
  }
  return isNodeStream(destination)
    ? new NodeStreamSink(destination, closes)
    : writerSink(destination, closes);
}
