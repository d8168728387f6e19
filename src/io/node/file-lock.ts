import fs = require('node:fs');
import { basename, dirname } from 'node:path';
import {
  attempt,
  ignoringErrors,
  isWindows,
  NOT_PERMITTED,
  NOT_SUPPORTED,
  sleep,
} from './descriptors';
import { whenFree } from './held-files';
import { temporaryName, joinUnresolved } from './locations';

/** A lock is held for milliseconds. One that stays the same for this long was left behind. */
const STALE_AFTER_MS = 3000;

/** The errors that mean that no lock can be made here. On Windows, EBUSY only means "not now". */
const cannotLock = (): string[] =>
  [...NOT_PERMITTED, ...NOT_SUPPORTED].filter((code) => !(isWindows() && code === 'EBUSY'));

/** What renaming a folder onto another gives. The last two are for Windows and sticky folders. */
const LOCK_IS_HELD = ['ENOTEMPTY', 'EEXIST', 'ENOTDIR', 'EPERM', 'EACCES'];

/** Keeps the lock's name within what file systems allow. Files that share a lock only wait more. */
const LONGEST_NAME = 50;

function lockPathFor(target: string): string {
  const name = [...basename(target)].slice(0, LONGEST_NAME).join('');
  return joinUnresolved(dirname(target), `.${name}.xml-etree-lock`);
}

/** Waits for an edit that may be writing the file right now. */
export function waitWhileLocked(target: string): void {
  const deadline = performance.now() + STALE_AFTER_MS;
  while (fs.existsSync(lockPathFor(target)) && performance.now() < deadline) sleep(2);
}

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
    this.path = lockPathFor(target);
  }

  /** Waits for the lock. Where none can be made, it returns without one. */
  acquire(): void {
    const folder = temporaryName(this.path);
    if (!attempt(() => fs.mkdirSync(folder), cannotLock())) return;
    this.folder = folder;
    const moveIn = (): void => fs.renameSync(this.staged.path, this.pathIn(folder));
    if (!attempt(() => whenFree(moveIn), cannotLock())) return;
    this.staged.path = this.pathIn(folder);
    attempt(() => this.waitForTurn(folder), cannotLock());
  }

  /** Shows that the owner is alive, so that waiting for a held file does not make the lock stale. */
  renew(): void {
    if (this.folder !== this.path) return;
    const now = new Date();
    ignoringErrors(() => fs.utimesSync(this.path, now, now));
  }

  /** Whether another process took this lock for stale, and removed it with the new content. */
  wasBroken(): boolean {
    return this.folder === this.path && !fs.existsSync(this.staged.path);
  }

  /**
   * Call it once the staged file is gone. It never throws: the folder may already be the next
   * owner's, and one left behind goes stale.
   */
  release(): void {
    const { folder } = this;
    if (folder !== null) ignoringErrors(() => whenFree(() => fs.rmdirSync(folder)));
  }

  private pathIn(folder: string): string {
    return joinUnresolved(folder, basename(this.staged.path));
  }

  /** A value that changes when the lock gets a new owner or is renewed. It is `null` with no lock. */
  private stamp(): string | null {
    const status = fs.lstatSync(this.path, { throwIfNoEntry: false });
    return status ? `${status.ino} ${status.ctimeMs}` : null;
  }

  private waitForTurn(folder: string): void {
    let watched: { stamp: string | null; since: number } = { stamp: '', since: performance.now() };
    const take = (): boolean => attempt(() => fs.renameSync(folder, this.path), LOCK_IS_HELD);
    while (!whenFree(take)) {
      const stamp = whenFree(() => this.stamp());
      if (stamp !== watched.stamp) watched = { stamp, since: performance.now() };
      else if (performance.now() - watched.since > STALE_AFTER_MS) {
        // Nobody holds the lock, so renaming is forbidden here. We go on without a lock.
        if (stamp === null) return;
        whenFree(() => this.removeStale(stamp));
      }
      sleep(1 + Math.random() * 2);
    }
    this.folder = this.path;
    this.staged.path = this.pathIn(this.path);
  }

  private removeStale(stamp: string): void {
    if (this.stamp() !== stamp) return;
    const aside = temporaryName(this.path);
    if (!attempt(() => fs.renameSync(this.path, aside), ['ENOENT'])) return;
    ignoringErrors(() => fs.rmSync(aside, { recursive: true, force: true }));
  }
}
