import * as fs from 'node:fs';
import { basename, dirname } from 'node:path';
import { attempt, NOT_PERMITTED, NOT_SUPPORTED, sleep } from './descriptors';
import { temporaryName, joinUnresolved } from './locations';

/** A lock is held for milliseconds. One that stays the same for this long was left behind. */
const STALE_AFTER_MS = 3000;

const CANNOT_LOCK = [...NOT_PERMITTED, ...NOT_SUPPORTED];

/** What renaming a folder onto another gives. The last two are for Windows and sticky folders. */
const LOCK_IS_HELD = ['ENOTEMPTY', 'EEXIST', 'ENOTDIR', 'EPERM', 'EACCES'];

/** Keeps the lock's name within what file systems allow. Files that share a lock only wait more. */
const LONGEST_NAME = 50;

/**
 * A lock on replacing one file. It is a folder beside the file, with the new content inside.
 * Removing a stale lock therefore removes that content too, so an owner that was only slow
 * cannot overwrite a later edit with it.
 */
export class FileLock {
  private readonly path: string;
  /** The folder that we made, wherever it now is. */
  private folder: string | null = null;

  /** @param staged - The file with the new content. The lock moves it, and updates its `path`. */
  constructor(
    target: string,
    private readonly staged: { path: string },
  ) {
    const name = [...basename(target)].slice(0, LONGEST_NAME).join('');
    this.path = joinUnresolved(dirname(target), `.${name}.xml-etree-lock`);
  }

  /** Waits for the lock. Where none can be made, it returns without one. */
  acquire(): void {
    const folder = temporaryName(this.path);
    if (!attempt(() => fs.mkdirSync(folder), CANNOT_LOCK)) return;
    this.folder = folder;
    const moveIn = (): void => fs.renameSync(this.staged.path, this.pathIn(folder));
    if (!attempt(moveIn, CANNOT_LOCK)) return;
    this.staged.path = this.pathIn(folder);
    attempt(() => this.waitForTurn(folder), CANNOT_LOCK);
  }

  /** Whether another process took this lock for stale, and removed it with the new content. */
  wasBroken(): boolean {
    return this.folder === this.path && !fs.existsSync(this.staged.path);
  }

  /** It never throws. The folder may already be the next owner's, and one left behind goes stale. */
  release(): void {
    if (this.folder === null) return;
    try {
      fs.rmSync(this.staged.path, { force: true });
      fs.rmdirSync(this.folder);
    } catch {
      // An error here would hide whether the edit succeeded.
    }
  }

  private pathIn(folder: string): string {
    return joinUnresolved(folder, basename(this.staged.path));
  }

  private waitForTurn(folder: string): void {
    let watched = { owner: '', since: performance.now() };
    while (!attempt(() => fs.renameSync(folder, this.path), LOCK_IS_HELD)) {
      const status = fs.lstatSync(this.path, { throwIfNoEntry: false });
      const owner = `${status?.ino} ${status?.ctimeMs}`;
      if (owner !== watched.owner) watched = { owner, since: performance.now() };
      else if (performance.now() - watched.since > STALE_AFTER_MS) {
        // Nobody holds the lock, so renaming is forbidden here. We go on without a lock.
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
