/** Expands patterns of file names, so that they mean the same in every shell. */
import { existsSync } from 'node:fs';
import { isAbsolute, normalize } from 'node:path';
import type * as Glob from 'tinyglobby';

const SKIPPED_FOLDERS = ['node_modules', '.git'];

/** The files that a FILE stands for. The name of an existing file is never a pattern. */
export function expandPattern(name: string): string[] {
  const isWindows = process.platform === 'win32';
  // The "?" of Windows' prefix for long paths is no wildcard.
  if (!/[*?[{]/.test(name.replace(/^\\\\\?\\/, '')) || existsSync(name)) return [name];
  // Parentheses are common in names, and so are not read as a group.
  const pattern = (isWindows ? name.replaceAll('\\', '/') : name).replace(/(?<!\\)[()]/g, '\\$&');
  const skipped = SKIPPED_FOLDERS.filter((folder) => !pattern.split('/').includes(folder));
  // A "**" does not match ".." or a drive, so the fixed start of the pattern is repeated.
  const start = /^[^*?[{]*\//.exec(pattern)?.[0] ?? '';
  const found = (require('tinyglobby') as typeof Glob).globSync(pattern, {
    absolute: isAbsolute(name),
    caseSensitiveMatch: !isWindows,
    expandDirectories: false,
    followSymbolicLinks: false,
    ignore: skipped.map((folder) => `${start}**/${folder}/**`),
  });
  if (found.length === 0) throw new Error(`No file matches ${name}`);
  return found.sort().map(normalize);
}
