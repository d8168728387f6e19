import { hasMethod } from '../base/arguments';
import { unlessAborted } from '../base/promises';
import { concat } from '../encoding/bytes';
import type { Rendering } from '../serialize/options';
import { isNodeStream, openSink, type Chunk } from './sinks';

/** Well below the longest string that V8 allows. */
const MOST_IN_ONE_CHUNK = 2 ** 28;

function chunksFor(rendering: Rendering, wantsText: boolean): Chunk[] {
  return (wantsText ? rendering.chunks : rendering.toBytes()).filter((chunk) => chunk.length > 0);
}

/** A writer may return promises that we cannot wait for. A single chunk cannot get out of order. */
function asOneChunk(chunks: Chunk[]): Chunk[] {
  const size = chunks.reduce((sum, chunk) => sum + chunk.length, 0);
  if (chunks.length < 2 || size > MOST_IN_ONE_CHUNK) return chunks;
  return [typeof chunks[0] === 'string' ? chunks.join('') : concat(chunks as Uint8Array[])];
}

/** Writes finished output. `wantsText` says that a writer gets strings. */
export function writeTo(destination: unknown, rendering: Rendering, wantsText: boolean): void {
  const isWriter = hasMethod(destination, 'write');
  const chunks = chunksFor(rendering, wantsText);
  const sink = openSink(destination, { isInMemory: true });
  try {
    for (const chunk of isWriter && !isNodeStream(destination) ? asOneChunk(chunks) : chunks)
      void sink.write(chunk);
    void sink.finish();
  } catch (error) {
    void sink.abandon();
    throw error;
  }
}

/** Like {@link writeTo}, and it waits for a slow destination. */
export async function writeToAsync(
  destination: unknown,
  rendering: Rendering,
  wantsText: boolean,
  { signal, close }: { signal?: AbortSignal; close?: boolean },
): Promise<void> {
  signal?.throwIfAborted();
  const chunks = chunksFor(rendering, wantsText);
  const sink = openSink(destination, { waitsForStreams: true, waitsForFiles: true, closes: close });
  try {
    for (const chunk of chunks) await unlessAborted(sink.write(chunk), signal);
    await unlessAborted(sink.finish(), signal);
  } catch (error) {
    await sink.abandon();
    // A signal that comes while we tidy up must not make a saved file look unsaved.
    if (!sink.isSaved?.()) throw error;
  }
}
