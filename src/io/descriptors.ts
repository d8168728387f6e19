import { readSync, writeSync } from 'node:fs';

export function errorCode(error: unknown): string {
  return String((error as NodeJS.ErrnoException | null)?.code);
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

export function writeAll(descriptor: number, bytes: Buffer, position: number | null = null): void {
  for (let done = 0; done < bytes.length;) {
    const at = position === null ? null : position + done;
    done += whenReady(() => writeSync(descriptor, bytes, done, bytes.length - done, at));
  }
}

export function print(text: string): void {
  process.stdout.write(text);
}
