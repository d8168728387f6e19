/** How the commands read their files. */
import { api, readPieces, Reading, type EditedFile } from '../core';
import type { ElementTree, ReadOptions } from '../index';
import type { Invocation } from './command-line';

export const STANDARD_INPUT = '-';

/** What a file is called in messages and results. */
export const labelOf = (file: string): string => (file === STANDARD_INPUT ? '(stdin)' : file);

/** Comments and PIs are in the tree only for a path that asks for them. Otherwise they stay put. */
export function readOptionsFor({ path, recover }: Invocation): ReadOptions {
  const withoutStrings = path.replace(/"[^"]*"|'[^']*'/g, '');
  return {
    recover,
    insert_comments: /comment\s*\(/.test(withoutStrings),
    insert_pis: /processing-instruction\s*\(/.test(withoutStrings),
  };
}

/** It reads with `preserve`, as an edit does, so that entities from another file are no fault. */
export function readTree(file: string, invocation: Invocation): ElementTree {
  const source = file === STANDARD_INPUT ? 0 : file;
  return api.parse(source, { ...readOptionsFor(invocation), preserve: true });
}

/** All the bytes of a file, or of standard input for `null`. */
export function readBytes(file: EditedFile | null): Buffer {
  // The reader refuses a file that is too large, before any of it is read.
  const { reader } = new Reading('edit', {});
  const pieces = file ? file.read(reader) : readPieces(0, reader);
  // Each piece is copied, because the next one overwrites it.
  return Buffer.concat(Array.from(pieces, (piece) => Buffer.from(piece)));
}
