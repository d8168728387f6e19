import { writeFile } from 'node:fs';
import { promisify } from 'node:util';
import { hasMethod } from '../base/arguments';
import { unlessAborted } from '../base/promises';
import type { Rendering } from '../serialize/plain';
import { writeAll } from './descriptors';
import { asPath } from './file-path';
import { notADestination, openSink, type Sink } from './sinks';
import { replaceFile, StagedFile } from './staged-file';

function chunksFor(rendering: Rendering, wantsText: boolean): (string | Buffer)[] {
  return (wantsText ? rendering.chunks : rendering.toBytes()).filter((chunk) => chunk.length > 0);
}

/** Writes finished output. `wantsText` says that a writer gets strings. */
export function writeTo(destination: unknown, rendering: Rendering, wantsText: boolean): void {
  const path = asPath(destination);
  if (path !== null) {
    replaceFile(path, rendering.toBytes());
  } else if (typeof destination === 'number') {
    for (const bytes of rendering.toBytes()) writeAll(destination, bytes);
  } else if (hasMethod(destination, 'write')) {
    for (const chunk of chunksFor(rendering, wantsText)) destination.write(chunk);
  } else {
    throw notADestination(destination);
  }
}

async function replaceFileAsync(
  path: string,
  content: Buffer[],
  signal: AbortSignal | undefined,
): Promise<void> {
  const file = new StagedFile(path);
  try {
    for (const bytes of content) {
      signal?.throwIfAborted();
      await file.writeAsync(bytes);
    }
    await file.commitAsync(() => signal?.throwIfAborted());
  } finally {
    file.discard();
  }
}

async function pour(
  sink: Sink,
  chunks: (string | Buffer)[],
  signal: AbortSignal | undefined,
): Promise<void> {
  try {
    for (const chunk of chunks) await unlessAborted(sink.write(chunk), signal);
    await unlessAborted(sink.finish(), signal);
  } catch (error) {
    sink.abandon();
    throw error;
  }
}

/** Like {@link writeTo}, and it waits for a slow destination. */
export async function writeToAsync(
  destination: unknown,
  rendering: Rendering,
  wantsText: boolean,
  { signal, close = false }: { signal?: AbortSignal; close?: boolean },
): Promise<void> {
  signal?.throwIfAborted();
  const path = asPath(destination);
  if (path !== null) return replaceFileAsync(path, rendering.toBytes(), signal);
  const isDescriptor = typeof destination === 'number';
  const writer = isDescriptor
    ? { write: (bytes: Buffer) => promisify(writeFile)(destination, bytes) }
    : destination;
  return pour(openSink(writer, close), chunksFor(rendering, wantsText && !isDescriptor), signal);
}
