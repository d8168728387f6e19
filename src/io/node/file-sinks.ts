/** Sinks for paths and descriptors. */
import { writeAll, writeAllAsync } from './descriptors';
import type { Chunk, Sink, SinkSetup } from '../sinks';
import { StagedFile } from './staged-file';

const toBuffer = (chunk: Chunk): Uint8Array =>
  typeof chunk === 'string' ? Buffer.from(chunk) : chunk;

/** A path gets all of the output at the end, or none of it. */
export function pathSink(path: string, { waitsForFiles, isInMemory }: SinkSetup): Sink {
  const file = new StagedFile(path);
  if (waitsForFiles) return waitingPathSink(file);
  return {
    write: (chunk) =>
      void (isInMemory ? file.write(toBuffer(chunk)) : file.writeUnbounded(toBuffer(chunk))),
    finish: () => void file.commit(),
    abandon: () => file.discard(),
  };
}

function waitingPathSink(file: StagedFile): Sink {
  const controller = new AbortController();
  let underWay: Promise<unknown> = Promise.resolve();
  const discard = (): void => file.discard();
  return {
    write: (chunk) => (underWay = file.writeAsync(toBuffer(chunk))),
    finish: () => (underWay = file.commitAsync(() => controller.signal.throwIfAborted())),
    abandon() {
      controller.abort();
      // Its descriptor must stay open, and so unused by others, while a write is under way.
      return file.isPipe ? discard() : underWay.then(discard, discard);
    },
  };
}

export function descriptorSink(descriptor: number, { waitsForFiles }: SinkSetup): Sink {
  let isAbandoned = false;
  return {
    write: (chunk) =>
      waitsForFiles
        ? writeAllAsync(descriptor, toBuffer(chunk), () => isAbandoned)
        : void writeAll(descriptor, toBuffer(chunk)),
    finish: () => undefined,
    abandon: () => void (isAbandoned = true),
  };
}
