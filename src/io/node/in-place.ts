/** Writes into a target that cannot be replaced by a rename. A kill can interrupt this. */
import fs = require('node:fs');
import { isWindows, syncFile, writeAll } from './descriptors';
import { descriptorNamedBy } from './locations';
import type { Target } from './target';

const isFile = ({ kind }: Target): boolean => kind === 'file' || kind === 'unseen';

/** The flags that open a target without emptying it. */
export function flagsFor(target: Target): number | string {
  const { O_WRONLY, O_CREAT } = fs.constants;
  if (isFile(target)) return target.existing ? O_WRONLY : O_WRONLY | O_CREAT;
  return isWindows() ? O_WRONLY : 'a';
}

/** Opens the target, and then runs `check`, because an open can take any length of time. */
export function openInPlace(target: Target, check: () => void): number {
  const named = descriptorNamedBy(target.path);
  if (named !== null) return named;
  const descriptor = fs.openSync(target.path, flagsFor(target));
  try {
    check();
    return descriptor;
  } catch (error) {
    fs.closeSync(descriptor);
    throw error;
  }
}

/** Grows the file first, so that a full disk shows before any of the old content is gone. */
function reserveSpace(descriptor: number, size: number): void {
  const oldSize = fs.fstatSync(descriptor).size;
  const spaces = Buffer.alloc(64 * 1024, ' ');
  try {
    for (let at = oldSize; at < size; at += spaces.length) {
      writeAll(descriptor, spaces.subarray(0, size - at), at);
    }
  } catch (error) {
    fs.ftruncateSync(descriptor, oldSize);
    throw error;
  }
}

function overwriteFile(descriptor: number, content: Iterable<Uint8Array>, size: number): void {
  reserveSpace(descriptor, size);
  let position = 0;
  for (const bytes of content) {
    writeAll(descriptor, bytes, position);
    position += bytes.length;
  }
  fs.ftruncateSync(descriptor, size);
  syncFile(descriptor);
}

/** Writes to what {@link openInPlace} gave, and closes it. */
export function writeInPlace(
  target: Target,
  descriptor: number,
  content: Iterable<Uint8Array>,
  size: number,
): void {
  const isOurs = descriptorNamedBy(target.path) === null;
  try {
    if (isOurs && isFile(target)) overwriteFile(descriptor, content, size);
    else for (const bytes of content) writeAll(descriptor, bytes);
  } finally {
    if (isOurs) fs.closeSync(descriptor);
  }
}
