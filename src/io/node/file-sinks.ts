/** Sinks for paths and descriptors. */
import { writeAll, writeAllAsync } from './descriptors';
import type { Chunk, Sink, SinkSetup } from '../sinks';
import { StagedFile } from './staged-file';

const toBytes = (chunk: Chunk): Uint8Array =>
  typeof chunk === 'string' ? Buffer.from(chunk) : chunk;

/** A path gets all of the output at the end, or none of it. */
export function pathSink(path: string, { waitsForFiles, isInMemory }: SinkSetup): Sink {
  const file = new StagedFile(path);
  if (waitsForFiles) return waitingPathSink(file);
  return {
    write: (chunk) =>
      void (isInMemory ? file.write(toBytes(chunk)) : file.writeUnbounded(toBytes(chunk))),
    finish: () => void file.commit(),
    abandon: () => file.discard(),
  };
}

function waitingPathSink(file: StagedFile): Sink {
  const controller = new AbortController();
  let pending: Promise<unknown> = Promise.resolve();
  const discard = (): void => file.discard();
  return {
    write: (chunk) => (pending = file.writeAsync(toBytes(chunk))),
    finish: () => (pending = file.commitAsync(() => controller.signal.throwIfAborted())),
    abandon() {
      controller.abort();
      // Closing the descriptor during a write would let another file take its number and the bytes.
      return file.isPipe ? discard() : pending.then(discard, discard);
    },
  };
}

export function descriptorSink(descriptor: number, { waitsForFiles }: SinkSetup): Sink {
  let isAbandoned = false;
  return {
    write: (chunk) =>
      waitsForFiles
        ? writeAllAsync(descriptor, toBytes(chunk), () => isAbandoned)
        : void writeAll(descriptor, toBytes(chunk)),
    finish: () => undefined,
    abandon: () => void (isAbandoned = true),
  };
}
