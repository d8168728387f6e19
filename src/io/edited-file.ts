import { readFileSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Reader } from '../parse/reader';
import { errorCode } from './descriptors';
import { readPieces } from './sources';
import { replaceFile } from './staged-file';

function expectUnchanged(path: string, original: Buffer): void {
  try {
    if (statSync(path).size === original.length && readFileSync(path).equals(original)) return;
  } catch (error) {
    if (errorCode(error) !== 'ENOENT') throw error;
  }
  const message = `${path} was changed by someone else during the edit, so nothing was written.`;
  throw Object.assign(new Error(message), { code: 'ERR_FILE_CHANGED', path });
}

/** A file that is read, and later replaced unless someone else has changed it. */
export class EditedFile {
  private readonly fullPath: string;
  private readonly pieces: Buffer[] = [];

  constructor(private readonly path: string) {
    // The working folder may change before the file is saved.
    this.fullPath = resolve(path);
  }

  *read(reader: Reader): Generator<string | Buffer, void, undefined> {
    for (const piece of readPieces(this.path, reader)) {
      this.pieces.push(Buffer.from(piece));
      yield piece;
    }
  }

  /** Writes the content if it differs from what was read, and says whether it did. */
  save(content: readonly Buffer[]): boolean {
    const original = Buffer.concat(this.pieces);
    const edited = Buffer.concat(content);
    const check = (): void => expectUnchanged(this.fullPath, original);
    const isChanged = !edited.equals(original);
    if (isChanged) replaceFile(this.fullPath, [edited], check);
    else check();
    return isChanged;
  }
}
