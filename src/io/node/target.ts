/** What stands at a path that is about to be written. */
import fs = require('node:fs');
import { attempt, DENIED_BY_NODE, isWindows } from './descriptors';
import { whenFree } from './held-files';
import { absolute, descriptorNamedBy, followLinks, realPath } from './locations';

export interface Target {
  /** With links followed. */
  path: string;
  /** A `file` need not exist yet. One that we may not look at is `unseen`. */
  kind: 'file' | 'unseen' | 'descriptor' | 'pipe' | 'device';
  existing?: fs.Stats;
}

const WINDOWS_PIPE = /^[\\/]{2}[^\\/]+[\\/]pipe[\\/]/i;
/** Such as `\\.\nul`. */
const WINDOWS_DEVICE = /^[\\/]{2}[.?][\\/][^\\/]+$/;

function lookAt(path: string): Target {
  // This also throws for a loop of links, before we follow them.
  const existing = fs.statSync(path, { throwIfNoEntry: false });
  const followed = followLinks(path);
  if (descriptorNamedBy(followed) !== null) return { path: followed, kind: 'descriptor' };
  if (existing && !existing.isFile())
    return { path: followed, kind: existing.isFIFO() ? 'pipe' : 'device', existing };
  // On Windows, a rename would give the file the letter case that the caller typed.
  return { path: existing && isWindows() ? realPath(followed) : followed, kind: 'file', existing };
}

export function findTarget(path: string): Target {
  // An empty path would be resolved to the working folder.
  if (path === '') throw Object.assign(new Error('The path is empty.'), { code: 'ENOENT', path });
  // These go by name. Looking at one fails, or uses up a connection to the pipe.
  if (isWindows() && WINDOWS_PIPE.test(path)) return { path, kind: 'pipe' };
  if (isWindows() && WINDOWS_DEVICE.test(path)) return { path, kind: 'device' };
  let target: Target = { path: absolute(path), kind: 'unseen' };
  // Node's permission model may allow writing a path but not looking at it.
  attempt(() => (target = lookAt(path)), [DENIED_BY_NODE]);
  return target;
}

export function expectWritable(path: string): void {
  // Deno's `access` needs --allow-sys. Opening does not, but it wakes programs that watch the file.
  if ('deno' in process.versions)
    fs.closeSync(whenFree(() => fs.openSync(path, fs.constants.O_WRONLY)));
  else fs.accessSync(path, fs.constants.W_OK);
}
