/** Expands `*` and `?` in file names, which the shells of Windows leave to the program. */
import { existsSync, readdirSync } from 'node:fs';
import { join, parse } from 'node:path';

const WILDCARD = /[*?]/;

function patternFor(part: string): RegExp {
  const literal = part.replace(/[$()+.[\]^{|}]/g, '\\$&');
  return new RegExp(`^${literal.replaceAll('?', '.').replace(/\*+/g, '.*')}$`, 'iu');
}

function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder || '.').sort();
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === 'ENOENT' || code === 'ENOTDIR') return [];
    throw error;
  }
}

function matchesIn(folder: string, part: string): string[] {
  if (!WILDCARD.test(part)) return [join(folder, part)];
  const pattern = patternFor(part);
  const isHidden = (name: string): boolean => name.startsWith('.') && !part.startsWith('.');
  return namesIn(folder)
    .filter((name) => pattern.test(name) && !isHidden(name))
    .map((name) => join(folder, name));
}

/** The paths that match, as `sh` finds them but in any case. With none, it gives the pattern itself. */
export function expandWildcards(pattern: string): string[] {
  const { root } = parse(pattern);
  const rest = pattern.slice(root.length);
  if (!WILDCARD.test(rest)) return [pattern];
  let paths = [root];
  for (const part of rest.split(/[\\/]/)) paths = paths.flatMap((path) => matchesIn(path, part));
  const found = paths.filter((path) => existsSync(path));
  return found.length > 0 ? found : [pattern];
}
