import * as fs from 'node:fs';
import { basename, dirname } from 'node:path';
import { attempt, NOT_PERMITTED, NOT_SUPPORTED, sleep } from './descriptors';
import { temporaryName, within } from './locations';

/** A lock is held for milliseconds. One that stays the same for this long was left behind. */
const STALE_AFTER_MS = 3000;

const NO_LOCK_HERE = [...NOT_PERMITTED, ...NOT_SUPPORTED];

/** What renaming a folder onto another gives. The last two are for Windows and sticky folders. */
const TAKEN = ['ENOTEMPTY', 'EEXIST', 'ENOTDIR', 'EPERM', 'EACCES'];

/** Keeps the lock's name within what file systems allow. Files that share a lock only wait more. */
const LONGEST_NAME = 50;

/**
 * The right to replace one file. The lock is a folder beside the file, and the new content waits
 * inside it. So when a stale lock is moved away, its content goes too, and an owner that was only
 * slow cannot rename it over a later edit.
 */
export class FileLock {
  private readonly path: string;
  /** The folder that we made, wherever it now is. */
  private folder: string | null = null;

  /** @param staged - The file with the new content. Its `path` is kept true as it moves. */
  constructor(
    target: string,
    private readonly staged: { path: string },
  ) {
    const name = [...basename(target)].slice(0, LONGEST_NAME).join('');
    this.path = within(dirname(target), `.${name}.xml-etree-lock`);
  }

  /** Waits for the lock. Where none can be made, it returns without one. */
  acquire(): void {
    const folder = temporaryName(this.path);
    if (!attempt(() => fs.mkdirSync(folder), NO_LOCK_HERE)) return;
    this.folder = folder;
    const moveIn = (): void => fs.renameSync(this.staged.path, this.pathIn(folder));
    if (!attempt(moveIn, NO_LOCK_HERE)) return;
    this.staged.path = this.pathIn(folder);
    attempt(() => this.waitForTurn(folder), NO_LOCK_HERE);
  }

  /** Whether another process took this lock for stale, and removed it with the new content. */
  wasBroken(): boolean {
    return this.folder === this.path && !fs.existsSync(this.staged.path);
  }

  /** It never fails: by now the folder may be the next owner's, and a leftover goes stale. */
  release(): void {
    if (this.folder === null) return;
    try {
      fs.rmSync(this.staged.path, { force: true });
      fs.rmdirSync(this.folder);
    } catch {
      // The outcome of the edit is what the caller needs to hear.
    }
  }

  private pathIn(folder: string): string {
    return within(folder, basename(this.staged.path));
  }

  private waitForTurn(folder: string): void {
    let watched = { owner: '', since: performance.now() };
    while (!attempt(() => fs.renameSync(folder, this.path), TAKEN)) {
      const status = fs.lstatSync(this.path, { throwIfNoEntry: false });
      const owner = `${status?.ino} ${status?.ctimeMs}`;
      if (owner !== watched.owner) watched = { owner, since: performance.now() };
      else if (performance.now() - watched.since > STALE_AFTER_MS) {
        // With no lock in the way, it is the rename that is not allowed here.
        if (!status) return;
        this.removeStale();
      }
      sleep(1 + Math.random() * 2);
    }
    this.folder = this.path;
    this.staged.path = this.pathIn(this.path);
  }

  private removeStale(): void {
    const aside = temporaryName(this.path);
    if (!attempt(() => fs.renameSync(this.path, aside), ['ENOENT'])) return;
    attempt(() => fs.rmSync(aside, { recursive: true, force: true }));
  }
}
