/** Where a path leads, as the system sees it. */
import fs = require('node:fs');
import { dirname, isAbsolute, resolve } from 'node:path';
import { isWindows } from './descriptors';

/** The descriptor that a path such as /dev/stdout names. Such a path is written, never replaced. */
export function descriptorNamedBy(path: string): number | null {
  const number = /^\/(?:dev|proc\/self)\/fd\/(\d+)$/.exec(path)?.[1];
  return number ? Number(number) : path === '/dev/stdout' ? 1 : path === '/dev/stderr' ? 2 : null;
}

/** Like `path.join`, but ".." stays, because the folder before it may be a symbolic link. */
export function joinUnresolved(folder: string, path: string): string {
  if (isWindows()) return resolve(folder, path);
  return isAbsolute(path) ? path : `${folder}/${path}`;
}

/** The working folder may have been removed, so it is asked for only if the path needs it. */
export function absolute(path: string): string {
  return isAbsolute(path) ? path : joinUnresolved(process.cwd(), path);
}

/** Turns Windows' `\\?\C:\a` into `C:\a`, and `\\?\UNC\host\a` into `\\host\a`. */
export function withoutLongPrefix(path: string): string {
  if (!isWindows()) return path;
  return path.replace(/^[\\/]{2}[?.][\\/](?:(?=[a-z]:)|(UNC)[\\/])/i, (_, unc) =>
    unc ? '\\\\' : '',
  );
}

/** The path of an existing file or folder, with no links in it. */
export function realPath(path: string): string {
  try {
    return fs.realpathSync.native(path);
  } catch (error) {
    // Only the native one follows a link before it applies a "..", as every system but Windows does.
    if (!isWindows() && path.split('/').includes('..')) throw error;
    // It fails on RAM disks and virtual drives. If the path itself is at fault, this says so.
    fs.statSync(path);
    return fs.realpathSync(withoutLongPrefix(path));
  }
}

/** The file that a path leads to, which need not exist yet. */
export function followLinks(path: string): string {
  let target = absolute(path);
  while (
    descriptorNamedBy(target) === null &&
    fs.lstatSync(target, { throwIfNoEntry: false })?.isSymbolicLink()
  ) {
    target = joinUnresolved(dirname(target), fs.readlinkSync(target));
  }
  return target;
}

/** A new name for a temporary file in the folder of `beside`. */
export function temporaryName(beside: string): string {
  return joinUnresolved(
    dirname(beside),
    `.xml-etree-${process.pid}-${Math.random().toString(36).slice(2)}.tmp`,
  );
}
