import { fsyncSync, readSync, write, writeSync } from 'node:fs';
import { promisify } from 'node:util';
import { pause } from '../../base/promises';

export const isWindows = (): boolean => process.platform === 'win32';

export function errorCode(error: unknown): string {
  return String((error as NodeJS.ErrnoException | null)?.code);
}

/** What Node's permission model throws for a call that it forbids. */
export const DENIED_BY_NODE = 'ERR_ACCESS_DENIED';

/** The system refuses the operation, so another way may work. A full disk is not among these. */
export const NOT_PERMITTED = ['EACCES', 'EPERM', 'EROFS', 'EBUSY', 'EXDEV', DENIED_BY_NODE];

export const NOT_SUPPORTED = ['EINVAL', 'ENOSYS', 'ENOTSUP'];

export const CANNOT_SYNC = [...NOT_SUPPORTED, DENIED_BY_NODE];

/** Runs the step, and says whether it was permitted. Any other failure is thrown. */
export function attempt(step: () => void, refusals = NOT_PERMITTED): boolean {
  try {
    step();
    return true;
  } catch (error) {
    if (refusals.includes(errorCode(error))) return false;
    throw error;
  }
}

/** For tidying up. An error from that would hide whether the file was saved. */
export function ignoringErrors(step: () => void): void {
  try {
    step();
  } catch {
    // The caller has no use for it.
  }
}

/** Waits until the file is on the disk, where the system allows that. */
export function syncFile(descriptor: number): void {
  attempt(() => fsyncSync(descriptor), CANNOT_SYNC);
}

export function sleep(milliseconds: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
}

/** Node makes standard input and output non-blocking, so a pipe may ask us to try again. */
function whenReady(transfer: () => number): number {
  for (;;) {
    try {
      return transfer();
    } catch (error) {
      if (errorCode(error) !== 'EAGAIN') throw error;
      sleep(2);
    }
  }
}

/** {@link whenReady} without blocking. */
export async function whenReadyAsync<Result>(transfer: () => Promise<Result>): Promise<Result> {
  for (;;) {
    try {
      return await transfer();
    } catch (error) {
      if (errorCode(error) !== 'EAGAIN') throw error;
      await pause(2);
    }
  }
}

/** Reads into the buffer, and returns the part that was filled. It is empty at the end. */
export function readSome(
  descriptor: number,
  buffer: Buffer,
  position: number | null = null,
): Buffer {
  try {
    return buffer.subarray(
      0,
      whenReady(() => readSync(descriptor, buffer, 0, buffer.length, position)),
    );
  } catch (error) {
    // This is how Windows ends a pipe.
    if (errorCode(error) === 'EOF') return buffer.subarray(0, 0);
    throw error;
  }
}

export function writeAll(
  descriptor: number,
  bytes: Uint8Array,
  position: number | null = null,
): void {
  for (let done = 0; done < bytes.length;) {
    const at = position === null ? null : position + done;
    done += whenReady(() => writeSync(descriptor, bytes, done, bytes.length - done, at));
  }
}

/** {@link writeAll} without blocking. It stops early once `isAbandoned` says so. */
export async function writeAllAsync(
  descriptor: number,
  bytes: Uint8Array,
  isAbandoned: () => boolean,
): Promise<void> {
  for (let done = 0; done < bytes.length && !isAbandoned();) {
    const rest = bytes.subarray(done);
    const { bytesWritten } = await whenReadyAsync(async () =>
      isAbandoned() ? { bytesWritten: 0 } : promisify(write)(descriptor, rest),
    );
    done += bytesWritten;
  }
}

export function print(text: string): void {
  process.stdout.write(text);
}
