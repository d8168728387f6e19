/** How the commands read their files. */
import { api } from '../core';
import type { ElementTree, ReadOptions } from '../index';
import type { Invocation } from './command-line';

export const STANDARD_INPUT = '-';

/** What a file is called in messages and results. */
export const labelOf = (file: string): string => (file === STANDARD_INPUT ? '(stdin)' : file);

/** Comments and PIs are in the tree only for a path that asks for them. Otherwise they stay put. */
export function readOptionsFor(
  invocation: Invocation,
  action = invocation.actions[0],
): ReadOptions {
  const paths = [action.path, action.each ?? '', ...invocation.fields];
  const asks = (test: RegExp): boolean =>
    paths.some((path) => test.test(path.replace(/"[^"]*"|'[^']*'/g, '')));
  // In `a[not(node())]`, an element that holds only a comment must not pass for empty.
  const asksForAll = asks(/\[[^]*node\s*\(/);
  return {
    recover: invocation.has('recover'),
    resolve_namespaces: invocation.has('no-resolve-namespaces') ? false : null,
    insert_comments: asksForAll || asks(/comment\s*\(/),
    insert_pis: asksForAll || asks(/processing-instruction\s*\(/),
  };
}

export const sourceOf = (file: string): string | number => (file === STANDARD_INPUT ? 0 : file);

/** It reads with `preserve`, as an edit does, so that entities from another file are no fault. */
export function readTree(file: string, invocation: Invocation): ElementTree {
  return api.parse(sourceOf(file), { ...readOptionsFor(invocation), preserve: true });
}
