import { wrongType } from '../base/arguments';
import type { IfAsync } from '../base/promises';
import { bind } from '../base/signature';
import { EditedFile } from '../io/system';
import { asInputPath, type FilePath } from '../io/file-path';
import { READ_OPTIONS, type ReadOptions } from '../parse/xml-parser';
import type { Element } from '../tree/element';
import {
  changeThen,
  closeUnlessGuessed,
  expectChange,
  rejectingIfAsync,
  type Change,
} from './editing';
import { renderTree, type ElementTree } from './element-tree';
import { Reading } from './read';

const REFUSAL =
  'edit does not overwrite a file whose structure had to be guessed. To save the guess, use parse and write.';

/**
 * Edits a file in place, and changes only the bytes of what was edited. It returns whether any
 * changed, or a promise of that if `change` is async. If `change` throws, or another process
 * changes the file meanwhile (code `ERR_FILE_CHANGED`), it writes nothing and throws.
 *
 * @example
 * ```js
 * const changed = ET.edit('pom.xml', (project) => project.put('version', '1.5.0'));
 * console.log(changed); // => true
 * ```
 */
export function edit<Result>(
  path: FilePath,
  change: (root: Element, tree: ElementTree) => Result,
  options?: ReadOptions,
): IfAsync<Result, Promise<boolean>, boolean>;
export function edit(...args: unknown[]): boolean | Promise<boolean> {
  return rejectingIfAsync(args[1], () => {
    const [given, change, options] = bind<ReadOptions, [unknown, Change]>(
      'edit(path, change, [parser])',
      args,
      READ_OPTIONS,
    );
    expectChange('edit', change);
    const path = asInputPath(given);
    if (path === null) throw wrongType('The first argument of edit', 'a path or a file URL', given);
    const reading = new Reading('edit', { ...options, preserve: true });
    const file = new EditedFile(path);
    const tree = file.parsing(() => {
      for (const piece of file.read(reading.reader)) reading.feed(piece);
      return closeUnlessGuessed(reading, REFUSAL);
    });
    return changeThen(tree, change, () => file.save(renderTree(tree, {}).toBytes()));
  });
}
