/** Expands patterns of file names, so that they mean the same in every shell. */
import { existsSync, readdirSync } from 'node:fs';
import { join, relative, resolve, sep } from 'node:path';
import type Matcher from 'picomatch';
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

/** The folder that a pattern without braces starts with, and the rest of it. */
function splitPattern(pattern: string): [folder: string, rest: string] {
  const start = /^[^*?[]*\//.exec(pattern)?.[0] ?? '';
  // Parentheses are common in names, and so are not read as a group. Nor does a "!" negate here.
  const rest = pattern.slice(start.length).replace(/(?<!\\)[()]|^!/g, '\\$&');
  return [start.replace(/\\(.)/g, '$1'), rest];
}

function search(pattern: string, options: Glob.GlobOptions): string[] {
  const [folder, rest] = splitPattern(pattern);
  const skipped = SKIPPED_FOLDERS.filter((each) => !rest.split('/').includes(each));
  // Before a name with a dot, `tinyglobby` does not let "**" stand for no folder at all.
  const forms = new Set([rest, rest.replaceAll('**/.', '.')]);
  const found = (require('tinyglobby') as typeof Glob).globSync([...forms], {
    // It matches paths from here, and so would miss the working folder's files in `../*/a`.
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

/** Gives a test of whether a pattern without braces matches a path, or a folder above it. */
function testFor(pattern: string): (path: string) => boolean {
  // Without its last "/**", a pattern also matches the folder itself.
  const [folder, rest] = splitPattern(pattern.replace(/\/(\*\*)?$/, ''));
  const forms = rest === '.' ? ['**'] : [rest, `${rest}/**`];
  const options = { dot: true, nobrace: true, nocase: isWindows };
  const matches = (require('picomatch') as typeof Matcher)(forms, options);
  return (path) => {
    const below = relative(folder, path).split(sep).join('/');
    // A pattern that starts with "**" means any place, also outside the working folder.
    return matches(pattern.startsWith('**/') ? below.replace(/^(\.\.\/)+/, '') : below);
  };
}

/** The files that the FILE arguments stand for. */
export function expandPatterns(names: string[]): string[] {
  const exclusions = names.filter(isExclusion);
  const tests = exclusions.flatMap((each) => alternativesOf(each.slice(1))).map(testFor);
  const isLeftOut = (path: string): boolean => tests.some((test) => test(path));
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
  const kept = files.filter((file) => !isLeftOut(file));
  if (kept.length === 0) throw new Error(`No file is left after ${exclusions.join(' ')}`);
  return kept;
}
