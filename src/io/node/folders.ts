/** Finds the local files that a document refers to, and keeps them inside one folder. */
import { readFileSync } from 'node:fs';
import { dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { withHints } from '../../base/hints';
import { hasScheme } from '../../base/names';
import { isWindows } from './descriptors';
import { whenFree } from './held-files';
import { realPath, withoutLongPrefix } from './locations';

/** Makes the error for a reference that may not be followed. */
export type Refusal = (reason: string) => Error;

export function localPath(href: string, refusal: Refusal): string {
  if (!hasScheme(href)) return href;
  // On Windows, file://host/share is the URL of a UNC path.
  const fileUrl = isWindows() ? /^file:\/\//i : /^file:\/\/(localhost)?\//i;
  if (fileUrl.test(href)) return fileURLToPath(href);
  throw refusal(`${href} is not a local file. To fetch it, pass a loader of your own.`);
}

function isInside(folder: string, path: string): boolean {
  const fromFolder = relative(folder, path);
  return fromFolder.split(sep)[0] !== '..' && !isAbsolute(fromFolder);
}

/** The path for a path or a `file:` URL, which must lead to something inside the folder. */
export function pathInside(folder: string, href: string, refusal: Refusal): string {
  const base = absolutePath(folder);
  const path = absolutePath(localPath(href, refusal));
  const staysInside = (): boolean => isInside(realPath(base), realPath(path));
  // The name is checked first, so no file or host outside is touched. Then symbolic links are resolved.
  if (isInside(base, path) && whenFree(staysInside)) return path;
  const words = 'To allow it, pass a wider base_dir.';
  throw withHints(refusal(`${href} is outside ${base}. ${words}`), { kind: 'base_dir', words });
}

export const readWhole = (path: string): Buffer => whenFree(() => readFileSync(path));

export const folderOf = (path: string): string => (/[\\/]$/.test(path) ? path : dirname(path));

export const urlOf = (path: string): string => pathToFileURL(withoutLongPrefix(path)).href;

export const absolutePath = (path: string): string => resolve(withoutLongPrefix(path));

/** Resolves `path` against the folder of `file`. The result has forward slashes on every system. */
export function besideFile(file: string, path: string): string {
  const resolved = isAbsolute(path) ? path : join(folderOf(withoutLongPrefix(file)), path);
  return isWindows() ? withoutLongPrefix(resolved).replaceAll('\\', '/') : resolved;
}
