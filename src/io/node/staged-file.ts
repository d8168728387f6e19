import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import {
  attempt,
  DENIED_BY_NODE,
  errorCode,
  NOT_PERMITTED,
  NOT_SUPPORTED,
  readSome,
  sleep,
  writeAll,
} from './descriptors';
import { FileLock } from './file-lock';
import { absolute, descriptorNamedBy, followLinks, temporaryName } from './locations';

const CANNOT_SYNC = [...NOT_SUPPORTED, DENIED_BY_NODE];

/** Where no temporary file can be made beside the destination, this much is kept in memory. */
const MOST_IN_MEMORY = 16 * 1024 * 1024;

interface Temporary {
  path: string;
  /** `null` once it is closed. */
  descriptor: number | null;
}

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

/**
 * New content for a path, which stays as it is until {@link commit}. The content goes to a
 * temporary file beside it, which is then renamed. What cannot be replaced is written in place.
 */
export class StagedFile {
  private target: string;
  private existing: fs.Stats | undefined;
  private temporary: Temporary | null = null;
  private canReplace = false;
  private inMemory: Uint8Array[] = [];
  private size = 0;

  constructor(path: string) {
    this.target = absolute(path);
    // Node's permission model may allow writing a path but not looking at it.
    if (!attempt(() => this.locate(path), [DENIED_BY_NODE])) return;
    const { existing, target } = this;
    if (descriptorNamedBy(target) !== null) return;
    // A rename would get around a file's being read-only.
    if (existing) fs.accessSync(path, fs.constants.W_OK);
    if (existing && !existing.isFile()) return;
    const create = (): void => this.use(createTemporary(target, existing ? 0o600 : 0o666));
    this.canReplace = attempt(create);
  }

  /** Whether it is a named pipe, whose reader may keep a write waiting for ever. */
  get isPipe(): boolean {
    return this.existing?.isFIFO() === true && descriptorNamedBy(this.target) === null;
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
    this.putInPlace();
  }

  /**
   * Runs `check` and then commits, under a lock if one can be made. It returns `false`, with nothing
   * written, if it took so long that another process removed the lock.
   */
  commitIf(check: () => void): boolean {
    if (this.canReplace) this.closeTemporary();
    const temporary = this.canReplace ? (this.temporary as Temporary) : null;
    const lock = temporary && new FileLock(this.target, temporary);
    try {
      lock?.acquire();
      check();
      this.putInPlace();
      return true;
    } catch (error) {
      if (errorCode(error) === 'ENOENT' && lock?.wasBroken()) return false;
      throw error;
    } finally {
      lock?.release();
    }
  }

  /** Like {@link commit}, without blocking on the disk, or on a pipe's reader. */
  async commitAsync(lastCheck: () => void): Promise<void> {
    if (this.canReplace) {
      // `commit` syncs again, which then has nothing to wait for.
      try {
        await promisify(fs.fdatasync)(this.temporary?.descriptor as number);
      } catch (error) {
        if (!CANNOT_SYNC.includes(errorCode(error))) throw error;
      }
    } else if (this.isPipe) {
      lastCheck();
      return fs.promises.writeFile(this.target, this.content(), { flag: 'a' });
    }
    lastCheck();
    this.commit();
  }

  /** Removes the temporary file, if there still is one. */
  discard(): void {
    if (!this.temporary) return;
    const { path, descriptor } = this.temporary;
    this.temporary = null;
    unfinished.delete(this);
    if (unfinished.size === 0) process.off('exit', discardAll);
    try {
      if (descriptor !== null) fs.closeSync(descriptor);
    } finally {
      attempt(() => fs.unlinkSync(path), ['ENOENT']);
    }
  }

  private use(temporary: Temporary): void {
    this.temporary = temporary;
    if (unfinished.size === 0) process.on('exit', discardAll);
    unfinished.add(this);
  }

  private locate(path: string): void {
    // This also throws for a loop of links, before we follow them.
    this.existing = fs.statSync(path, { throwIfNoEntry: false });
    this.target = followLinks(path);
  }

  /** Completes and closes the temporary file, so that only a rename is left to do. */
  private closeTemporary(): void {
    const temporary = this.temporary as Temporary;
    const descriptor = temporary.descriptor as number;
    if (this.existing) copyPermissions(this.existing, descriptor, temporary.path);
    // Without this, a power cut could leave the new name on an empty file.
    attempt(() => fs.fsyncSync(descriptor), CANNOT_SYNC);
    temporary.descriptor = null;
    fs.closeSync(descriptor);
  }

  private putInPlace(): void {
    if (!this.canReplace || !this.replace()) this.overwrite();
    this.discard();
  }

  /** Renames the temporary file, and says whether that was possible. */
  private replace(): boolean {
    const temporary = this.temporary as Temporary;
    // On Windows, a virus scanner or an indexer holds a new file for a moment.
    for (let tries = process.platform === 'win32' ? 10 : 1; tries > 0; tries--) {
      if (attempt(() => fs.renameSync(temporary.path, this.target))) return true;
      if (tries > 1) sleep(30);
    }
    temporary.descriptor = fs.openSync(temporary.path, 'r');
    return false;
  }

  private overwrite(): void {
    const named = descriptorNamedBy(this.target);
    if (named !== null) {
      for (const bytes of this.content()) writeAll(named, bytes);
      return;
    }
    const isFile = this.existing?.isFile() ?? true;
    const descriptor = fs.openSync(
      this.target,
      isFile ? fs.constants.O_WRONLY | fs.constants.O_CREAT : 'a',
    );
    try {
      if (isFile) this.reserveSpace(descriptor);
      let position = 0;
      for (const bytes of this.content()) {
        writeAll(descriptor, bytes, isFile ? position : null);
        position += bytes.length;
      }
      if (isFile) fs.ftruncateSync(descriptor, this.size);
    } finally {
      fs.closeSync(descriptor);
    }
  }

  /** Grows the file first, so that a full disk shows before any of the old content is gone. */
  private reserveSpace(descriptor: number): void {
    const oldSize = fs.fstatSync(descriptor).size;
    const spaces = Buffer.alloc(64 * 1024, ' ');
    try {
      for (let at = oldSize; at < this.size; at += spaces.length) {
        writeAll(descriptor, spaces.subarray(0, this.size - at), at);
      }
    } catch (error) {
      fs.ftruncateSync(descriptor, oldSize);
      throw error;
    }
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
