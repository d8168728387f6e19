/** Expands patterns of file names, so that they mean the same in every shell. */
import { existsSync, readdirSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import type * as Braces from 'brace-expansion';
import type * as Glob from 'tinyglobby';
import { causeOf, warn } from './failures';

const SKIPPED_FOLDERS = ['node_modules', '.git'];

const isWindows = process.platform === 'win32';

/** The "?" of Windows' prefix for long paths is no wildcard. The name of an existing file is never a pattern. */
const isPattern = (name: string): boolean =>
  /[*?[{]/.test(name.replace(/^\\\\\?\\/, '')) && !existsSync(name);

const isExclusion = (name: string): boolean => /^!./.test(name) && !existsSync(name);

/** `tinyglobby` gets braces with a ".." or a range wrong, so they are expanded first. */
function alternativesOf(name: string): string[] {
  const pattern = isWindows ? name.replaceAll('\\', '/') : name;
  return name.includes('{')
    ? (require('brace-expansion') as typeof Braces).expand(pattern)
    : [pattern];
}

/** What matches a pattern without braces. */
function search(pattern: string, options: Glob.GlobOptions): string[] {
  // `tinyglobby` matches paths from its `cwd`, and so would miss the working folder's files in `../*/a`.
  const start = /^[^*?[]*\//.exec(pattern)?.[0] ?? '';
  const folder = start.replace(/\\(.)/g, '$1');
  // Parentheses are common in names, and so are not read as a group. Nor does a "!" negate here.
  const rest = pattern.slice(start.length).replace(/(?<!\\)[()]|^!/g, '\\$&');
  const skipped = SKIPPED_FOLDERS.filter((each) => !rest.split('/').includes(each));
  const found = (require('tinyglobby') as typeof Glob).globSync(rest, {
    cwd: resolve(folder),
    braceExpansion: false,
    caseSensitiveMatch: !isWindows,
    expandDirectories: false,
    followSymbolicLinks: false,
    ignore: skipped.map((each) => `**/${each}/**`),
    ...options,
  });
  return found.map((each) => join(folder, each));
}

/** `tinyglobby` passes over a folder that it cannot read, without a word. This notes each in `failures`. */
function notingFailures(failures: Map<string, unknown>): Glob.GlobOptions {
  const read = (folder: string, options: { withFileTypes: true }): unknown => {
    try {
      return readdirSync(folder, options);
    } catch (error) {
      if (!['ENOENT', 'ENOTDIR'].includes((error as NodeJS.ErrnoException).code ?? ''))
        failures.set(folder, error);
      throw error;
    }
  };
  return { fs: { readdirSync: read as typeof readdirSync } };
}

const identityOf = (path: string): string =>
  isWindows ? resolve(path).toLowerCase() : resolve(path);

/** Gives a test of whether a path is one that the `!` patterns match, or lies in such a folder. */
function leftOutBy(exclusions: string[]): (path: string) => boolean {
  const patterns = exclusions.flatMap((each) => alternativesOf(each.slice(1)));
  const paths = patterns
    .map((pattern) => pattern.replace(/\/\*\*$/, ''))
    .flatMap((each) => (isPattern(each) ? search(each, { dot: true, onlyFiles: false }) : each));
  const leftOut = new Set(paths.map(identityOf));
  return (path) => {
    let each = identityOf(path);
    while (!leftOut.has(each) && each !== dirname(each)) each = dirname(each);
    return leftOut.has(each);
  };
}

/** The files that the FILE arguments stand for. */
export function expandPatterns(names: string[]): string[] {
  const exclusions = names.filter(isExclusion);
  const isLeftOut = leftOutBy(exclusions);
  const expand = (name: string): string[] => {
    const failures = new Map<string, unknown>();
    const found = alternativesOf(name).flatMap((each) => search(each, notingFailures(failures)));
    for (const [folder, error] of failures)
      if (!isLeftOut(folder)) warn(folder, `This folder was not searched: ${causeOf(error)}`);
    if (found.length === 0) throw new Error(`No file matches ${name}`);
    return [...new Set(found)].sort();
  };
  const wanted = names.filter((name) => !exclusions.includes(name));
  const files = wanted.flatMap((name) => (isPattern(name) ? expand(name) : name));
  const kept = exclusions.length > 0 ? files.filter((file) => !isLeftOut(file)) : files;
  if (kept.length === 0) throw new Error(`No file is left after ${exclusions.join(' ')}`);
  return kept;
}
