/** The standard streams. */
import { writeAll } from '../core';

export const STANDARD_INPUT = '-';

/** What a file is called in messages and results. */
export const labelOf = (file: string): string => (file === STANDARD_INPUT ? '(stdin)' : file);

/** The reader has gone, as `head` does once it has enough. The second is Windows' word for it. */
const PIPE_IS_CLOSED = ['EPIPE', 'EOF'];

/** Standard output cannot be written, which is no fault of the file that is being read. */
export class OutputError extends Error {}

function write(descriptor: 1 | 2, content: string | Uint8Array): void {
  if (process.platform === 'win32') {
    // A Windows console shows UTF-8 correctly only through Node's stream.
    const stream = descriptor === 1 ? process.stdout : process.stderr;
    if (stream.isTTY) return void stream.write(content);
  }
  try {
    writeAll(descriptor, typeof content === 'string' ? Buffer.from(content) : content);
  } catch (error) {
    const isClosed = PIPE_IS_CLOSED.includes((error as NodeJS.ErrnoException).code ?? '');
    // A failure of standard error has nowhere to be reported.
    if (isClosed || descriptor === 2) return;
    throw new OutputError('Cannot write to standard output', { cause: error });
  }
}

/** Writes text as UTF-8, and bytes as they are. It waits for a slow reader. */
export const print = (content: string | Uint8Array): void => write(1, content);

export const printError = (message: string): void => write(2, `${message}\n`);
