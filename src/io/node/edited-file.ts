import { readFileSync, statSync } from 'node:fs';
import { ParseError } from '../../parse/errors';
import type { Reader } from '../../parse/reader';
import { errorCode } from './descriptors';
import { waitWhileLocked } from './file-lock';
import { whenFree } from './held-files';
import { realPath } from './locations';
import { readFile } from './read-file';
import { StagedFile } from './staged-file';
import { expectWritable, findTarget } from './target';

function changedError(path: string): Error {
  const message = `${path} was changed by someone else during the edit, so nothing was written.`;
  return Object.assign(new Error(message), { code: 'ERR_FILE_CHANGED', path });
}

/** A file that is read, and later replaced unless someone else has changed it. */
export class EditedFile {
  /** Resolved at once, because the working folder or a link may change before the file is saved. */
  readonly fullPath: string;
  private readonly pieces: Buffer[] = [];
  private isReadToEnd = false;

  constructor(private readonly path: string) {
    this.fullPath = whenFree(() => realPath(path));
  }

  *read(reader: Reader): Generator<string | Buffer, void, undefined> {
    for (const piece of readFile(this.fullPath, reader, this.path)) {
      this.pieces.push(Buffer.from(piece));
      yield piece;
    }
    this.isReadToEnd = true;
  }

  /** Runs the parsing. A file that was read in the middle of a save is changed, not malformed. */
  parsing<Result>(parse: () => Result): Result {
    try {
      return parse();
    } catch (error) {
      if (error instanceof ParseError && this.wasReadDuringSave())
        throw changedError(this.fullPath);
      throw error;
    }
  }

  expectWritable(): void {
    expectWritable(this.fullPath);
  }

  expectUnchanged(): void {
    if (!whenFree(() => this.stillHolds(Buffer.concat(this.pieces))))
      throw changedError(this.fullPath);
  }

  /** Writes the content if it differs from what was read, and says whether it did. */
  save(content: readonly Uint8Array[]): boolean {
    const original = Buffer.concat(this.pieces);
    const edited = Buffer.concat(content);
    const isUnchanged = (): boolean => this.stillHolds(original);
    if (edited.equals(original)) {
      this.expectUnchanged();
      return false;
    }
    const file = new StagedFile(whenFree(() => findTarget(this.fullPath)));
    try {
      file.write(edited);
      if (!file.commitIf(isUnchanged)) throw changedError(this.fullPath);
    } finally {
      file.discard();
    }
    return true;
  }

  private wasReadDuringSave(): boolean {
    const original = Buffer.concat(this.pieces);
    if (original.length === 0 && !this.isReadToEnd) return false;
    // A pipe or a device cannot be read a second time.
    const status = whenFree(() => statSync(this.fullPath, { throwIfNoEntry: false }));
    if (status && !status.isFile()) return false;
    waitWhileLocked(this.fullPath);
    return !whenFree(() => this.stillHolds(original));
  }

  /** Whether reading the file again, as far as before, gives these bytes. */
  private stillHolds(original: Buffer): boolean {
    try {
      if (this.isReadToEnd && statSync(this.fullPath).size !== original.length) return false;
      const now = readFileSync(this.fullPath);
      return original.equals(this.isReadToEnd ? now : now.subarray(0, original.length));
    } catch (error) {
      if (errorCode(error) === 'ENOENT') return false;
      throw error;
    }
  }
}
