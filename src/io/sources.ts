import { asBytes, hasMethod, wrongType } from '../base/arguments';
import { unlessAborted } from '../base/promises';
import type { Reader } from '../parse/reader';
import { expectData, type Bytes } from '../parse/xml-parser';
import { asInputPath, type FilePath } from './file-path';
import { READ_SIZE } from './read-size';
import { nextTurn, readFile, readFileAsync } from './system';

/** What can be read without waiting: a path, a `file:` URL, a file descriptor, or bytes. */
export type Source = FilePath | number | Bytes;

/** A web `ReadableStream`, such as the body of a `fetch` response. */
export interface WebReadable {
  getReader(): {
    read(): Promise<{ done: boolean; value?: string | Bytes }>;
    cancel(): Promise<void>;
  };
}

/** A {@link Source}, a Node stream, a web stream, or any async iterable of strings or bytes. */
export type AsyncSource = Source | AsyncIterable<string | Bytes> | WebReadable;

export function isStream(source: unknown): boolean {
  return hasMethod(source, Symbol.asyncIterator) || hasMethod(source, 'getReader');
}

const asFile = (source: unknown): string | number | null =>
  typeof source === 'number' ? source : asInputPath(source);

function* slices(data: string | Uint8Array): Generator<string | Uint8Array, void, undefined> {
  for (let at = 0; at < data.length; at += READ_SIZE) {
    yield typeof data === 'string'
      ? data.slice(at, at + READ_SIZE)
      : data.subarray(at, at + READ_SIZE);
  }
}

/** The source's bytes. Each piece is valid until the next is read. It closes any file that it opens. */
export function* readPieces(
  source: unknown,
  reader: Reader,
): Generator<string | Uint8Array, void, undefined> {
  const bytes = asBytes(source);
  if (bytes) {
    reader.expectSize(bytes.length);
    return yield* slices(bytes);
  }
  const file = asFile(source);
  if (file !== null) return yield* readFile(file, reader);
  const hint = isStream(source) ? 'For a stream, use parseAsync, or iterparse with for await.' : '';
  throw wrongType('The source', 'a path, a file URL, a descriptor or bytes', source, hint);
}

async function* readBytes(
  bytes: Uint8Array,
  reader: Reader,
): AsyncGenerator<string | Uint8Array, void, undefined> {
  for (const piece of readPieces(bytes, reader)) {
    yield piece;
    // Lets timers run, so that a signal can abort the parse.
    await nextTurn();
  }
}

/** Reads any source in pieces, each only when it is asked for. */
export class AsyncPieces {
  private readonly chunks: {
    next(): Promise<{ done?: boolean; value?: unknown }>;
    return?(): Promise<unknown>;
  };
  private rest: Iterator<string | Uint8Array> = slices('');
  private isWaiting = false;

  constructor(
    private readonly source: unknown,
    reader: Reader,
    private readonly signal: AbortSignal | undefined,
  ) {
    const bytes = asBytes(source);
    const file = asFile(source);
    if (bytes) {
      this.chunks = readBytes(bytes, reader);
    } else if (file !== null) {
      this.chunks = readFileAsync(file, reader);
    } else if (hasMethod(source, 'getReader')) {
      const web = (source as WebReadable).getReader();
      this.chunks = { next: () => web.read(), return: () => web.cancel() };
    } else if (isStream(source)) {
      this.chunks = (source as AsyncIterable<unknown>)[Symbol.asyncIterator]();
    } else {
      const hint = hasMethod(source, 'arrayBuffer')
        ? "Pass a Response's body, or a Blob's stream()."
        : '';
      throw wrongType('The source', 'a path, a descriptor, bytes or a stream', source, hint);
    }
  }

  /** The next piece, or `null` at the end. */
  async next(): Promise<string | Uint8Array | null> {
    for (;;) {
      this.signal?.throwIfAborted();
      const piece = this.rest.next();
      if (!piece.done) return piece.value;
      this.isWaiting = true;
      const chunk = await unlessAborted(this.chunks.next(), this.signal);
      this.isWaiting = false;
      if (chunk.done) return null;
      this.rest = slices(expectData(chunk.value));
    }
  }

  /** Closes the file, or ends the stream as leaving a `for await` over it would. It never fails. */
  async close(): Promise<void> {
    const closing = Promise.resolve(this.chunks.return?.()).catch(() => undefined);
    // An iterator that is waiting cannot be ended until its data comes, which may be never.
    if (!this.isWaiting) await closing;
    if (
      hasMethod(this.source, 'destroy') &&
      !(this.source as { readableEnded?: boolean }).readableEnded
    ) {
      this.source.destroy();
    }
  }
}
