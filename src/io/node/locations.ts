/** Where a path leads, as the system sees it. */
import * as fs from 'node:fs';
import { dirname, isAbsolute, resolve } from 'node:path';

/** The descriptor that a path such as /dev/stdout names. Replacing its file would cut it off. */
export function descriptorNamedBy(path: string): number | null {
  const number = /^\/(?:dev|proc\/self)\/fd\/(\d+)$/.exec(path)?.[1];
  return number ? Number(number) : path === '/dev/stdout' ? 1 : path === '/dev/stderr' ? 2 : null;
}

/** Not `path.join`, which would cancel ".." against a folder that may be a link. */
export function within(folder: string, path: string): string {
  if (process.platform === 'win32') return resolve(folder, path);
  return isAbsolute(path) ? path : `${folder}/${path}`;
}

/** The working folder may have been removed, so it is asked for only if the path needs it. */
export function absolute(path: string): string {
  return isAbsolute(path) ? path : within(process.cwd(), path);
}

/** An existing file's one true path. Node's other `realpath` cancels ".." before it follows links. */
export function realPath(path: string): string {
  return fs.realpathSync.native(path);
}

/** The file that a path leads to, which need not exist yet. */
export function followLinks(path: string): string {
  let target = absolute(path);
  while (
    descriptorNamedBy(target) === null &&
    fs.lstatSync(target, { throwIfNoEntry: false })?.isSymbolicLink()
  ) {
    target = within(dirname(target), fs.readlinkSync(target));
  }
  return target;
}

/** A new name for a temporary file in the folder of `beside`. */
export function temporaryName(beside: string): string {
  return within(
    dirname(beside),
    `.xml-etree-${process.pid}-${Math.random().toString(36).slice(2)}.tmp`,
  );
}
