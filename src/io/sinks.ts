import { hasMethod, wrongType } from '../base/arguments';
import { isPromise } from '../base/promises';
import { writeAll } from './descriptors';
import { asPath, type FilePath } from './file-path';
import { StagedFile } from './staged-file';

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

/** Takes output piece by piece. A method returns a promise when the caller should wait. */
export interface Sink {
  write(chunk: Buffer | string): Promise<unknown> | undefined;
  /** The output is complete. */
  finish(): Promise<unknown> | undefined;
  /** The output will never be complete. */
  abandon(): void;
}

const toBuffer = (chunk: Buffer | string): Buffer =>
  typeof chunk === 'string' ? Buffer.from(chunk) : chunk;

export function notADestination(destination: unknown): TypeError {
  const cure = hasMethod(destination, 'getWriter') ? 'For a web stream, use writeAsync.' : '';
  const expected = 'a path, a file URL, a descriptor or an object with a write method';
  return wrongType('The destination', expected, destination, cure);
}

function fileSink(path: string): Sink {
  const file = new StagedFile(path);
  return {
    write: (chunk) => void file.writeUnbounded(toBuffer(chunk)),
    finish: () => void file.commit(),
    abandon: () => file.discard(),
  };
}

/** Runs the steps in order: at once while none has had to wait, and else after the last one. */
function inOrder(): (step: () => unknown) => Promise<unknown> | undefined {
  let last: Promise<unknown> | undefined;
  return (step) => {
    const result = last ? last.then(step) : step();
    return (last = isPromise(result) ? result : undefined);
  };
}

function writerSink(writer: Record<'write', (chunk: unknown) => unknown>, closes: boolean): Sink {
  const then = inOrder();
  return {
    write: (chunk) => then(() => writer.write(chunk)),
    finish: () => then(() => closes && hasMethod(writer, 'close') && writer.close()),
    abandon: () => undefined,
  };
}

function webSink(stream: WebWritable, closes: boolean): Sink {
  const writer = stream.getWriter();
  const then = inOrder();
  return {
    write: (chunk) => then(() => writer.write(chunk as Buffer)),
    finish: () => then(() => (closes ? writer.close() : writer.releaseLock())),
    abandon: () => void (closes ? writer.abort().catch(() => undefined) : writer.releaseLock()),
  };
}

function nodeSink(stream: NodeJS.WritableStream & { destroy?(): void }, closes: boolean): Sink {
  let failure: Error | undefined;
  let isClosed = false;
  let unwritten = 0;
  let waiting: (() => void)[] = [];
  const wake = (): void => {
    const woken = waiting;
    waiting = [];
    for (const resolve of woken) resolve();
  };
  const fail = (error: Error): void => {
    failure ??= error;
    wake();
  };
  // Not every stream calls back for a write once it has closed.
  const onClose = (): void => {
    isClosed = true;
    if (unwritten > 0) fail(new Error('The stream closed before the document was written.'));
  };
  const onWritten = (error?: Error | null): void => {
    if (error) fail(error);
    if (--unwritten === 0) wake();
  };
  const drained = async (): Promise<void> => {
    if (!failure && unwritten > 0) await new Promise<void>((resolve) => waiting.push(resolve));
    if (failure) throw failure;
  };
  stream.on('error', fail).on('close', onClose);

  return {
    write(chunk) {
      unwritten++;
      if (isClosed) onClose();
      if (failure) return drained();
      return stream.write(chunk, onWritten) ? undefined : drained();
    },
    async finish() {
      await drained();
      if (closes && !isClosed) {
        unwritten++;
        stream.end(onWritten);
        await drained();
      }
      stream.off('error', fail).off('close', onClose);
    },
    abandon() {
      stream.off('close', onClose);
      // A write that is still under way may fail, and the caller has had its error already.
      if (!failure && unwritten === 0) stream.off('error', fail);
      if (closes) stream.destroy?.();
    },
  };
}

/** A sink for any destination. With `closes`, a stream is ended at the end, or else destroyed. */
export function openSink(destination: unknown, closes: boolean): Sink {
  const path = asPath(destination);
  if (path !== null) return fileSink(path);
  if (typeof destination === 'number') {
    return writerSink(
      { write: (chunk) => writeAll(destination, toBuffer(chunk as Buffer)) },
      false,
    );
  }
  if (hasMethod(destination, 'getWriter')) return webSink(destination as WebWritable, closes);
  if (!hasMethod(destination, 'write')) throw notADestination(destination);
  const isNodeStream = hasMethod(destination, 'on') && hasMethod(destination, 'end');
  return isNodeStream
    ? nodeSink(destination as unknown as NodeJS.WritableStream, closes)
    : writerSink(destination, closes);
}
