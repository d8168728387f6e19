import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, isAbsolute, join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { errorCode, readSome, sleep, writeAll } from './descriptors';

/** Errors that mean "not here" or "not this way", as opposed to a full disk. */
const NOT_PERMITTED = ['EACCES', 'EPERM', 'EROFS', 'EBUSY', 'EXDEV'];

const CANNOT_SYNC = ['EINVAL', 'ENOTSUP'];

/** Output that cannot wait beside its destination waits in memory, up to this size. */
const MOST_IN_MEMORY = 16 * 1024 * 1024;

interface Temporary {
  path: string;
  /** `null` once it is closed. */
  descriptor: number | null;
}

/** Temporary files that the process must remove if it exits first. */
const unfinished = new Set<StagedFile>();
const discardAll = (): void => unfinished.forEach((file) => file.discard());

/** The descriptor that a path such as /dev/stdout names. Replacing its file would cut it off. */
function descriptorNamedBy(path: string): number | null {
  const number = /^\/(?:dev|proc\/self)\/fd\/(\d+)$/.exec(path)?.[1];
  return number ? Number(number) : path === '/dev/stdout' ? 1 : path === '/dev/stderr' ? 2 : null;
}

/** Not `path.join`, which would cancel ".." against a folder that may be a link. */
function within(folder: string, path: string): string {
  if (process.platform === 'win32') return resolve(folder, path);
  return isAbsolute(path) ? path : `${folder}/${path}`;
}

/** The file that a path leads to, which need not exist yet. */
function followLinks(path: string): string {
  let target = within(process.cwd(), path);
  while (
    descriptorNamedBy(target) === null &&
    fs.lstatSync(target, { throwIfNoEntry: false })?.isSymbolicLink()
  ) {
    target = within(dirname(target), fs.readlinkSync(target));
  }
  return target;
}

/** Makes a temporary file in the folder of `beside`. */
function createTemporary(beside: string, mode: number): Temporary {
  const name = `.xml-etree-${process.pid}-${Math.random().toString(36).slice(2)}.tmp`;
  const path = within(dirname(beside), name);
  try {
    return { path, descriptor: fs.openSync(path, 'wx+', mode) };
  } catch (error) {
    // The user has never heard of the temporary file.
    const { message } = error as Error;
    throw Object.assign(error as Error, {
      path: beside,
      message: message.replace(path, () => beside),
    });
  }
}

/** Runs the step, and says whether it was permitted. Any other failure is thrown. */
function attempt(step: () => void, refusals = NOT_PERMITTED): boolean {
  try {
    step();
    return true;
  } catch (error) {
    if (refusals.includes(errorCode(error))) return false;
    throw error;
  }
}

/**
 * New content for a path, which stays as it is until {@link commit}. The content goes to a
 * temporary file beside it, which is then renamed. What cannot be replaced is written in place.
 */
export class StagedFile {
  private readonly target: string;
  private readonly existing: fs.Stats | undefined;
  private temporary: Temporary | null = null;
  private canReplace = false;
  private inMemory: Buffer[] = [];
  private size = 0;

  constructor(path: string) {
    // This also throws for a loop of links, before we follow them.
    const existing = (this.existing = fs.statSync(path, { throwIfNoEntry: false }));
    const target = (this.target = followLinks(path));
    if (descriptorNamedBy(target) !== null) return;
    // A rename would get around a file's being read-only.
    if (existing) fs.accessSync(path, fs.constants.W_OK);
    if (existing && !existing.isFile()) return;
    const create = (): void => this.use(createTemporary(target, existing ? 0o600 : 0o666));
    this.canReplace = attempt(create);
  }

  write(bytes: Buffer): void {
    this.size += bytes.length;
    if (this.temporary) return writeAll(this.temporary.descriptor as number, bytes);
    this.inMemory.push(bytes);
  }

  /** Like {@link write}, for output of any size: too much for memory goes to the system's folder. */
  writeUnbounded(bytes: Buffer): void {
    this.write(bytes);
    if (this.temporary || this.size <= MOST_IN_MEMORY) return;
    const spool = createTemporary(join(tmpdir(), 'spool'), 0o600);
    this.use(spool);
    for (const each of this.inMemory.splice(0)) writeAll(spool.descriptor as number, each);
  }

  async writeAsync(bytes: Buffer): Promise<void> {
    if (!this.temporary) return this.write(bytes);
    this.size += bytes.length;
    await promisify(fs.writeFile)(this.temporary.descriptor as number, bytes);
  }

  /** Puts the content in place. `lastCheck` runs just before, and may throw to prevent that. */
  commit(lastCheck?: () => void): void {
    if (this.canReplace) {
      const descriptor = this.temporary?.descriptor as number;
      this.copyPermissions(descriptor);
      // Without this, a power cut could leave the new name on an empty file.
      attempt(() => fs.fsyncSync(descriptor), CANNOT_SYNC);
    }
    lastCheck?.();
    if (!this.canReplace || !this.replace()) this.overwrite();
    this.discard();
  }

  /** Like {@link commit}, without blocking on the disk, or on a pipe's reader. */
  async commitAsync(lastCheck: () => void): Promise<void> {
    if (this.canReplace) {
      // `commit` syncs again, which then has nothing to wait for.
      await promisify(fs.fdatasync)(this.temporary?.descriptor as number).catch((error) => {
        if (!CANNOT_SYNC.includes(errorCode(error))) throw error;
      });
    } else if (this.existing?.isFIFO() && descriptorNamedBy(this.target) === null) {
      lastCheck();
      return fs.promises.writeFile(this.target, this.content(), { flag: 'a' });
    }
    this.commit(lastCheck);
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
      fs.rmSync(path, { force: true });
    }
  }

  private use(temporary: Temporary): void {
    this.temporary = temporary;
    if (unfinished.size === 0) process.on('exit', discardAll);
    unfinished.add(this);
  }

  private copyPermissions(descriptor: number): void {
    if (!this.existing) return;
    const { uid, gid, mode } = this.existing;
    const refusals = [...NOT_PERMITTED, 'EINVAL', 'ENOSYS', 'ENOTSUP'];
    // The group can often be kept where the owner cannot. Both come first, as they reset mode bits.
    if (!attempt(() => fs.fchownSync(descriptor, uid, gid), refusals)) {
      attempt(() => fs.fchownSync(descriptor, -1, gid), refusals);
    }
    attempt(() => fs.fchmodSync(descriptor, mode & 0o7777), refusals);
  }

  /** Renames the temporary file, and says whether that was possible. */
  private replace(): boolean {
    const temporary = this.temporary as Temporary;
    const descriptor = temporary.descriptor as number;
    temporary.descriptor = null;
    fs.closeSync(descriptor);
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

  private *content(): Generator<Buffer, void, undefined> {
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

/** Gives a path new content, all or nothing. */
export function replaceFile(
  path: string,
  content: readonly Buffer[],
  lastCheck?: () => void,
): void {
  const file = new StagedFile(path);
  try {
    for (const bytes of content) file.write(bytes);
    file.commit(lastCheck);
  } finally {
    file.discard();
  }
}
