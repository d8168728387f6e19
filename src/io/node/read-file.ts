import {
  accessSync,
  constants,
  close,
  closeSync,
  fstatSync,
  open,
  openSync,
  read,
  statSync,
} from 'node:fs';
import { promisify } from 'node:util';
import type { Reader } from '../../parse/reader';
import { READ_SIZE } from '../read-size';
import { readSome, whenReadyAsync } from './descriptors';
import { whenFree, whenFreeAsync } from './held-files';

/** Tells the reader what the file is, so that one which is too large is refused at once. */
function describeToReader(descriptor: number, file: string | number, reader: Reader): void {
  const path = typeof file === 'number' ? null : file;
  reader.filename = path;
  const status = fstatSync(descriptor);
  if (status.isDirectory()) {
    // Node's own error for this leaves the path out.
    throw Object.assign(new Error(`${path ?? descriptor} is a folder, not a file.`), {
      code: 'EISDIR',
    });
  }
  if (path !== null) reader.expectSize(status.size);
}

export function expectReadable(path: string): void {
  // Deno's `access` needs --allow-sys.
  if ('deno' in process.versions) statSync(path);
  else whenFree(() => accessSync(path, constants.R_OK));
}

/** The bytes of a path or a descriptor, each piece valid until the next. */
export function* readFile(
  file: string | number,
  reader: Reader,
  shownAs = file,
): Generator<Buffer, void, undefined> {
  const descriptor = typeof file === 'number' ? file : whenFree(() => openSync(file, 'r'));
  try {
    describeToReader(descriptor, shownAs, reader);
    const buffer = Buffer.allocUnsafe(READ_SIZE);
    for (let piece; (piece = readSome(descriptor, buffer)).length > 0;) yield piece;
  } finally {
    if (typeof file !== 'number') closeSync(descriptor);
  }
}

export async function* readFileAsync(
  file: string | number,
  reader: Reader,
): AsyncGenerator<Buffer, void, undefined> {
  const descriptor =
    typeof file === 'number' ? file : await whenFreeAsync(() => promisify(open)(file, 'r'));
  try {
    describeToReader(descriptor, file, reader);
    const buffer = Buffer.allocUnsafe(READ_SIZE);
    for (;;) {
      const { bytesRead } = await whenReadyAsync(() =>
        promisify(read)(descriptor, buffer, 0, buffer.length, null),
      );
      if (bytesRead === 0) return;
      yield buffer.subarray(0, bytesRead);
    }
  } finally {
    if (typeof file !== 'number') await promisify(close)(descriptor);
  }
}
