import { wrongType } from '../base/arguments';
import { isPromise, type IfAsync } from '../base/promises';
import { bind } from '../base/signature';
import { EditedFile } from '../io/system';
import { asInputPath, type FilePath } from '../io/file-path';
import type { ParseError } from '../parse/errors';
import { READ_OPTIONS, type ReadOptions } from '../parse/xml-parser';
import type { Element } from '../tree/element';
import { ElementTree, renderTree } from './element-tree';
import { Reading } from './read';

type Change = (root: Element, tree: ElementTree) => unknown;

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
export function edit(...args: unknown[]): boolean | Promise<boolean> {
  try {
    const [path, change, options] = bind<ReadOptions, [unknown, Change]>(
      'edit(path, change, [parser])',
      args,
      READ_OPTIONS,
    );
    if (typeof change !== 'function')
      throw wrongType('The second argument of edit', 'a function', change);
    return run(path, change, options);
  } catch (error) {
    // Whoever passes an async function expects every failure as a rejection.
    if (Object.prototype.toString.call(args[1]) !== '[object AsyncFunction]') throw error;
    return Promise.reject(error as Error);
  }
}

function expectSureStructure(guess: ParseError | null | undefined): void {
  if (!guess) return;
  const hint = 'To save the guess, use parse and write.';
  guess.message = `edit does not overwrite a file whose structure had to be guessed. ${hint}\n${guess.message}`;
  throw guess;
}

function run(given: unknown, change: Change, options: ReadOptions): boolean | Promise<boolean> {
  const path = asInputPath(given);
  if (path === null) throw wrongType('The first argument of edit', 'a path or a file URL', given);
  const reading = new Reading('edit', {
    ...options,
    preserve: true,
  });
  const file = new EditedFile(path);
  for (const piece of file.read(reading.reader)) reading.feed(piece);
  const tree = ElementTree(reading.close());
  expectSureStructure(reading.reader.recovery?.guess);
  const save = (): boolean => file.save(renderTree(tree, {}).toBytes());
  const result = change(tree.getroot(), tree);
  return isPromise(result) ? Promise.resolve(result).then(save) : save();
}
