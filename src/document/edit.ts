import { readFileSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import { wrongType } from '../base/arguments';
import { readOptions } from '../base/options';
import { READ_OPTIONS, type ReadOptions } from '../parse/xml-parser';
import type { Element } from '../tree/element';
import { errorCode } from './descriptors';
import { ElementTree, renderTree } from './element-tree';
import { asInputPath, type FilePath } from './file-path';
import { Reading } from './read';
import { isPromise, type IfAsync } from './promises';
import { readPieces } from './sources';
import { replaceFile } from './staged-file';

function expectUnchanged(path: string, original: Buffer): void {
  try {
    if (statSync(path).size === original.length && readFileSync(path).equals(original)) return;
  } catch (error) {
    if (errorCode(error) !== 'ENOENT') throw error;
  }
  const message = `${path} was changed by someone else during the edit, so nothing was written.`;
  throw Object.assign(new Error(message), { code: 'ERR_FILE_CHANGED', path });
}

/**
 * Edits a file in place, and changes only the bytes of what was edited. It returns whether any
 * changed, or a promise of that if `change` is async. If `change` throws, or another process
 * changes the file meanwhile (code `ERR_FILE_CHANGED`), it writes nothing and throws.
 */
export function edit<Result>(
  path: FilePath,
  change: (root: Element, tree: ElementTree) => Result,
  options?: ReadOptions,
): IfAsync<Result, Promise<boolean>, boolean>;
export function edit(
  path: FilePath,
  change: (root: Element, tree: ElementTree) => unknown,
  options?: ReadOptions,
): boolean | Promise<boolean> {
  if (typeof change !== 'function')
    throw wrongType('The second argument of edit', 'a function', change);
  try {
    return run(path, change, options);
  } catch (error) {
    // Whoever passes an async function expects every failure as a rejection.
    if (Object.prototype.toString.call(change) !== '[object AsyncFunction]') throw error;
    return Promise.reject(error as Error);
  }
}

function run(
  given: unknown,
  change: (root: Element, tree: ElementTree) => unknown,
  options: unknown,
): boolean | Promise<boolean> {
  const path = asInputPath(given);
  if (path === null) throw wrongType('The first argument of edit', 'a path or a file URL', given);
  const reading = new Reading('edit', {
    ...readOptions<ReadOptions>('edit', options, READ_OPTIONS),
    preserve: true,
  });
  const pieces: Buffer[] = [];
  for (const piece of readPieces(path, reading.parser._reader)) {
    pieces.push(Buffer.from(piece));
    reading.feed(piece);
  }
  const original = Buffer.concat(pieces);
  const tree = ElementTree(reading.close());
  // The function may change the working folder.
  const fullPath = resolve(path);

  const save = (): boolean => {
    const edited = Buffer.concat(renderTree(tree, {}).toBytes());
    const check = (): void => expectUnchanged(fullPath, original);
    const isChanged = !edited.equals(original);
    if (isChanged) replaceFile(fullPath, [edited], check);
    else check();
    return isChanged;
  };
  const result = change(tree.getroot(), tree);
  return isPromise(result) ? Promise.resolve(result).then(save) : save();
}
