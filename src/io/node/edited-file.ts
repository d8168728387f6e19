import { readFileSync, realpathSync, statSync } from 'node:fs';
import type { Reader } from '../../parse/reader';
import { errorCode } from './descriptors';
import { readFile } from './read-file';
import { StagedFile } from './staged-file';

function changedError(path: string): Error {
  const message = `${path} was changed by someone else during the edit, so nothing was written.`;
  return Object.assign(new Error(message), { code: 'ERR_FILE_CHANGED', path });
}

function expectUnchanged(path: string, original: Buffer): void {
  try {
    if (statSync(path).size === original.length && readFileSync(path).equals(original)) return;
  } catch (error) {
    if (errorCode(error) !== 'ENOENT') throw error;
  }
  throw changedError(path);
}

/** A file that is read, and later replaced unless someone else has changed it. */
export class EditedFile {
  private readonly fullPath: string;
  private readonly pieces: Buffer[] = [];

  constructor(private readonly path: string) {
    // Resolved now, because the working folder or a link may change before the file is saved.
    // Only the native `realpath` follows a link before it applies a "..".
    this.fullPath = realpathSync.native(path);
  }

  *read(reader: Reader): Generator<string | Buffer, void, undefined> {
    for (const piece of readFile(this.fullPath, reader, this.path)) {
      this.pieces.push(Buffer.from(piece));
      yield piece;
    }
  }

  /** Writes the content if it differs from what was read, and says whether it did. */
  save(content: readonly Uint8Array[]): boolean {
    const original = Buffer.concat(this.pieces);
    const edited = Buffer.concat(content);
    const check = (): void => expectUnchanged(this.fullPath, original);
    if (edited.equals(original)) {
      check();
      return false;
    }
    const file = new StagedFile(this.fullPath);
    try {
      file.write(edited);
      if (!file.commitIf(check)) throw changedError(this.fullPath);
    } finally {
      file.discard();
    }
    return true;
  }
}
