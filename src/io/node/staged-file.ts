import fs = require('node:fs');
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import {
  attempt,
  CANNOT_SYNC,
  errorCode,
  ignoringErrors,
  isWindows,
  NOT_PERMITTED,
  NOT_SUPPORTED,
  readSome,
  syncFile,
  writeAll,
} from './descriptors';
import { FileLock } from './file-lock';
import { mayBeHeld, whenFree, whenFreeAsync } from './held-files';
import { flagsFor, openInPlace, writeInPlace } from './in-place';
import { temporaryName } from './locations';
import { expectWritable, type Target } from './target';

/** Where no temporary file can be made beside the destination, this much is kept in memory. */
const MOST_IN_MEMORY = 16 * 1024 * 1024;

interface Temporary {
  path: string;
  /** `null` once it is closed. */
  descriptor: number | null;
}

/** Someone else got to the file first. */
class Overtaken extends Error {}

const ignore = (): undefined => undefined;

/** Temporary files that the process must remove if it exits first. */
const unfinished = new Set<StagedFile>();
const discardAll = (): void => unfinished.forEach((file) => file.discard());

/** Makes a temporary file in the folder of `beside`. */
function createTemporary(beside: string, mode: number): Temporary {
  const path = temporaryName(beside);
  try {
    return { path, descriptor: fs.openSync(path, 'wx+', mode) };
  } catch (error) {
    // The error names the user's path, not our temporary one.
    const { message } = error as Error;
    throw Object.assign(error as Error, {
      path: beside,
      message: message.replace(path, () => beside),
    });
  }
}

function copyPermissions({ uid, gid, mode }: fs.Stats, descriptor: number, path: string): void {
  // Node's permission model forbids the safer calls, those on a descriptor.
  const byPath = 'permission' in process;
  const chown = (owner: number) => (): void =>
    byPath ? fs.chownSync(path, owner, gid) : fs.fchownSync(descriptor, owner, gid);
  const chmod = (): void =>
    byPath ? fs.chmodSync(path, mode & 0o7777) : fs.fchmodSync(descriptor, mode & 0o7777);
  const refusals = [...NOT_PERMITTED, ...NOT_SUPPORTED];
  // If the owner cannot be kept, the group often can. chown resets mode bits, so chmod comes last.
  if (!attempt(chown(uid), refusals)) attempt(chown(-1), refusals);
  attempt(chmod, refusals);
}

/** Keeps a power cut from undoing a rename. The file is saved by now, so it never throws. */
function syncFolderOf(path: string): void {
  if (isWindows()) return;
  ignoringErrors(() => {
    const descriptor = fs.openSync(dirname(path), 'r');
    ignoringErrors(() => fs.fsyncSync(descriptor));
    fs.closeSync(descriptor);
  });
}

/** {@link syncFolderOf} without blocking. It uses no file handle, since Yarn's have no `sync`. */
async function syncFolderAsync(path: string): Promise<void> {
  if (isWindows()) return;
  const descriptor = await promisify(fs.open)(dirname(path), 'r').catch(ignore);
  if (descriptor === undefined) return;
  await promisify(fs.fsync)(descriptor).catch(ignore);
  await promisify(fs.close)(descriptor).catch(ignore);
}

/**
 * New content for a path, which stays as it is until {@link commit}. The content goes to a
 * temporary file beside it, which is then renamed. What cannot be replaced is written in place.
 */
export class StagedFile {
  private temporary: Temporary | null = null;
  private canReplace = false;
  private inMemory: Uint8Array[] = [];
  private size = 0;

  constructor(readonly target: Target) {
    const { path, kind, existing } = target;
    if (kind !== 'file') return;
    // A rename would get around a file's being read-only.
    if (existing) expectWritable(path);
    this.canReplace = attempt(() => this.use(createTemporary(path, existing ? 0o600 : 0o666)));
  }

  write(bytes: Uint8Array): void {
    this.size += bytes.length;
    if (this.temporary) return writeAll(this.temporary.descriptor as number, bytes);
    this.inMemory.push(bytes);
  }

  /** Like {@link write}, for output of any size: a large one moves to the system's temp folder. */
  writeUnbounded(bytes: Uint8Array): void {
    this.write(bytes);
    if (this.temporary || this.size <= MOST_IN_MEMORY) return;
    const spool = createTemporary(join(tmpdir(), 'spool'), 0o600);
    this.use(spool);
    for (const each of this.inMemory.splice(0)) writeAll(spool.descriptor as number, each);
  }

  async writeAsync(bytes: Uint8Array): Promise<void> {
    if (!this.temporary) return this.write(bytes);
    this.size += bytes.length;
    await promisify(fs.writeFile)(this.temporary.descriptor as number, bytes);
  }

  /** Puts the content in place. */
  commit(): void {
    if (this.canReplace) this.closeTemporary();
    this.putInPlace(ignore);
    this.discard();
  }

  /**
   * Commits under a lock, if one can be made. Right before each try it asks `isUnchanged`. It returns
   * `false`, with nothing written, if that says no, or if another process has removed the lock.
   */
  commitIf(isUnchanged: () => boolean): boolean {
    if (this.canReplace) this.closeTemporary();
    const temporary = this.canReplace ? (this.temporary as Temporary) : null;
    const lock = temporary && new FileLock(this.target.path, temporary);
    const check = (): void => {
      lock?.renew();
      if (!isUnchanged() || lock?.wasBroken()) throw new Overtaken();
    };
    try {
      lock?.acquire();
      this.putInPlace(check);
      return true;
    } catch (error) {
      if (error instanceof Overtaken) return false;
      if (errorCode(error) === 'ENOENT' && lock?.wasBroken()) return false;
      throw error;
    } finally {
      this.discard();
      lock?.release();
    }
  }

  /** Like {@link commit}, without blocking on the disk, a held file or a pipe's reader. */
  async commitAsync(check: () => void): Promise<void> {
    if (this.target.kind === 'pipe') return this.sendToPipe(check);
    if (this.canReplace) {
      // `closeTemporary` syncs again, which then has nothing to wait for.
      try {
        await promisify(fs.fdatasync)(this.temporary?.descriptor as number);
      } catch (error) {
        if (!CANNOT_SYNC.includes(errorCode(error))) throw error;
      }
      this.closeTemporary();
    }
    const opened = await whenFreeAsync((isLastTry) => this.replaceOrOpen(check, isLastTry));
    if (opened === null) await syncFolderAsync(this.target.path);
    else writeInPlace(this.target, opened, this.content(), this.size);
    await this.discardAsync();
  }

  /** Removes the temporary file, if there still is one. It never throws. */
  discard(): void {
    const path = this.letGo();
    if (path !== null) ignoringErrors(() => whenFree(() => fs.unlinkSync(path)));
  }

  /** {@link discard} without blocking. */
  async discardAsync(): Promise<void> {
    const path = this.letGo();
    if (path !== null) await whenFreeAsync(() => fs.unlinkSync(path)).catch(ignore);
  }

  /** Closes and forgets the temporary file, and gives its path. */
  private letGo(): string | null {
    if (!this.temporary) return null;
    const { path, descriptor } = this.temporary;
    this.temporary = null;
    unfinished.delete(this);
    if (unfinished.size === 0) process.off('exit', discardAll);
    if (descriptor !== null) ignoringErrors(() => fs.closeSync(descriptor));
    return path;
  }

  private use(temporary: Temporary): void {
    this.temporary = temporary;
    if (unfinished.size === 0) process.on('exit', discardAll);
    unfinished.add(this);
  }

  /** Completes and closes the temporary file, so that only a rename is left to do. */
  private closeTemporary(): void {
    const temporary = this.temporary as Temporary;
    const descriptor = temporary.descriptor as number;
    const { existing } = this.target;
    if (existing) copyPermissions(existing, descriptor, temporary.path);
    // Without this, a power cut could leave the new name on an empty file.
    syncFile(descriptor);
    temporary.descriptor = null;
    fs.closeSync(descriptor);
  }

  private putInPlace(check: () => void): void {
    const opened = whenFree((isLastTry) => this.replaceOrOpen(check, isLastTry));
    if (opened === null) syncFolderOf(this.target.path);
    else writeInPlace(this.target, opened, this.content(), this.size);
  }

  /**
   * One try at saving. It renames the temporary file and gives `null`. If that is refused for good,
   * it gives a descriptor for writing in place. When it throws, the target is as it was.
   */
  private replaceOrOpen(check: () => void, isLastTry: boolean): number | null {
    check();
    if (this.canReplace) {
      const temporary = this.temporary as Temporary;
      try {
        fs.renameSync(temporary.path, this.target.path);
        return null;
      } catch (error) {
        const willRetry = mayBeHeld(error) && !isLastTry;
        if (willRetry || !NOT_PERMITTED.includes(errorCode(error))) throw error;
      }
      temporary.descriptor ??= fs.openSync(temporary.path, 'r');
    }
    return openInPlace(this.target, check);
  }

  private async sendToPipe(check: () => void): Promise<void> {
    const pipe = await whenFreeAsync(() => {
      check();
      return fs.promises.open(this.target.path, flagsFor(this.target));
    });
    await fs.promises.writeFile(pipe, this.content()).finally(() => pipe.close());
  }

  private *content(): Generator<Uint8Array, void, undefined> {
    yield* this.inMemory;
    for (let position = 0; this.temporary && position < this.size;) {
      const bytes = readSome(
        this.temporary.descriptor as number,
        Buffer.allocUnsafe(64 * 1024),
        position,
      );
      if (bytes.length === 0)
        throw new Error(`${this.temporary.path} was cut short by another process.`);
      position += bytes.length;
      yield bytes;
    }
  }
}
