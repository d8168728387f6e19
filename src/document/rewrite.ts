import type { IfAsync } from '../base/promises';
import { bind } from '../base/signature';
import { concat } from '../encoding/bytes';
import { expectData, READ_OPTIONS, type Bytes, type ReadOptions } from '../parse/xml-parser';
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
import { expectDocumentRoot, tostring, type OutputBytes } from './render';

const REFUSAL =
  'rewrite does not change a document whose structure had to be guessed. To keep the guess, use fromstring and tostring.';

/**
 * {@link edit} without a file: it gives the text back with only what was edited changed, or a promise
 * of that if `change` is async.
 */
export function rewrite<Result>(
  source: string,
  change: (root: Element, tree: ElementTree) => Result,
  options?: ReadOptions,
): IfAsync<Result, Promise<string>, string>;
/** Bytes give new bytes, in the encoding that they were in. */
export function rewrite<Result>(
  source: Bytes,
  change: (root: Element, tree: ElementTree) => Result,
  options?: ReadOptions,
): IfAsync<Result, Promise<OutputBytes>, OutputBytes>;
/** A string gives a string, and bytes give bytes. */
export function rewrite<Result>(
  source: string | Bytes,
  change: (root: Element, tree: ElementTree) => Result,
  options?: ReadOptions,
): IfAsync<Result, Promise<string | OutputBytes>, string | OutputBytes>;
export function rewrite(...args: unknown[]): string | Uint8Array | Promise<string | Uint8Array> {
  return rejectingIfAsync(args[1], () => {
    const [source, change, options] = bind<ReadOptions, [unknown, Change]>(
      'rewrite(source, change, [parser])',
      args,
      READ_OPTIONS,
    );
    expectChange('rewrite', change);
    const data = expectData(source);
    const reading = new Reading('rewrite', { ...options, preserve: true });
    reading.reader.expectSize(data.length);
    reading.feed(data);
    const tree = closeUnlessGuessed(reading, REFUSAL);
    return changeThen(tree, change, () =>
      typeof data === 'string' ? asText(tree) : asBytes(tree),
    );
  });
}

function asText(tree: ElementTree): string {
  expectDocumentRoot(tree.getroot(), {});
  return tostring(tree);
}

function asBytes(tree: ElementTree): Uint8Array {
  return concat(renderTree(tree, {}).toBytes());
}
