/** Finds the local files that a document refers to, and keeps them inside one folder. */
import { readFileSync, realpathSync } from 'node:fs';
import { dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { hasScheme } from '../../base/uri';

/** Makes the error for a reference that may not be followed. */
export type Refusal = (reason: string) => Error;

export function localPath(href: string, refusal: Refusal): string {
  if (!hasScheme(href)) return href;
  if (/^file:\/\/(localhost)?\//i.test(href)) return fileURLToPath(href);
  throw refusal(`${href} is not a local file. To fetch it, pass a loader of your own.`);
}

function isInside(folder: string, path: string): boolean {
  const fromFolder = relative(folder, path);
  return fromFolder.split(sep)[0] !== '..' && !isAbsolute(fromFolder);
}

/** The path for a path or a `file:` URL, which must lead to something inside the folder. */
export function pathInside(folder: string, href: string, refusal: Refusal): string {
  const path = resolve(localPath(href, refusal));
  // The name is checked first, so no file outside is touched. Then symbolic links are resolved.
  if (isInside(resolve(folder), path) && isInside(realpathSync(folder), realpathSync(path)))
    return path;
  throw refusal(`${href} is outside ${resolve(folder)}. To allow it, pass a wider base_dir.`);
}

export const readWhole = (path: string): Buffer => readFileSync(path);

export const folderOf = (path: string): string => (/[\\/]$/.test(path) ? path : dirname(path));

export const urlOf = (path: string): string => pathToFileURL(path).href;

export const absolutePath = (path: string): string => resolve(path);

/** Resolves `path` against the folder of `file`. */
export const besideFile = (file: string, path: string): string =>
  isAbsolute(path) ? path : join(folderOf(file), path);
