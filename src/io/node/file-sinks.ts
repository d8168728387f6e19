/** Sinks for paths and descriptors. */
import { writeAll, writeAllAsync } from './descriptors';
import type { Chunk, Sink, SinkSetup } from '../sinks';
import { whenFree, whenFreeAsync } from './held-files';
import { absolute } from './locations';
import { StagedFile } from './staged-file';
import { findTarget } from './target';

const toBytes = (chunk: Chunk): Uint8Array =>
  typeof chunk === 'string' ? Buffer.from(chunk) : chunk;

/** A path gets all of the output at the end, or none of it. */
export function pathSink(path: string, { waitsForFiles, isInMemory }: SinkSetup): Sink {
  if (waitsForFiles) return waitingPathSink(absolute(path));
  const file = new StagedFile(whenFree(() => findTarget(path)));
  return {
    write: (chunk) =>
      void (isInMemory ? file.write(toBytes(chunk)) : file.writeUnbounded(toBytes(chunk))),
    finish: () => void file.commit(),
    abandon: () => file.discard(),
  };
}

function waitingPathSink(path: string): Sink {
  const controller = new AbortController();
  const check = (): void => controller.signal.throwIfAborted();
  let file: StagedFile | undefined;
  const staged = whenFreeAsync(() => findTarget(path)).then(
    (target) => (file = new StagedFile(target)),
  );
  let pending: Promise<unknown> = staged;
  let isSaved = false;
  const discard = async (): Promise<void> => file?.discardAsync();
  return {
    write: (chunk) => (pending = staged.then((ready) => ready.writeAsync(toBytes(chunk)))),
    finish: () =>
      (pending = staged.then((ready) => ready.commitAsync(check)).then(() => (isSaved = true))),
    isSaved: () => isSaved,
    abandon() {
      controller.abort();
      // A pipe's reader may keep a write waiting for ever.
      if (file?.target.kind === 'pipe') return discard();
      // Closing the descriptor during a write would let another file take its number and the bytes.
      return pending.then(discard, discard);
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
