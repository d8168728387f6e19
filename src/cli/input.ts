/** How the commands read their files. */
import { api, Reading } from '../core';
import type { ElementTree, ReadOptions } from '../index';
import type { Invocation } from './command-line';
import { causeOf, warn } from './failures';
import { STANDARD_INPUT } from './output';
import { asksFor, pathsOf } from './paths';

/** Comments and PIs are in the tree only for a path that asks for them. Otherwise they stay put. */
export function readOptionsFor(
  invocation: Invocation,
  action = invocation.actions[0],
): ReadOptions {
  const paths = pathsOf(action, invocation.fields);
  return {
    recover: invocation.has('recover'),
    resolve_namespaces: invocation.has('no-resolve-namespaces') ? false : null,
    insert_comments: asksFor('COMMENT', paths),
    insert_pis: asksFor('PI', paths),
  };
}

export const sourceOf = (file: string): string | number => (file === STANDARD_INPUT ? 0 : file);

/** Tells of the first repair that has guessed, or else of the first that has skipped input. */
export function warnOfRepairs(file: string, { reader: { recovery } }: Reading): void {
  const repair = recovery?.guess ?? recovery?.loss;
  if (!repair) return;
  const [cause] = causeOf(repair).split('\n');
  warn(file, `${cause}. To list all repairs, use check --recover.`, repair.position);
}

/** It reads with `preserve`, as an edit does, so that entities from another file are no fault. */
export function readTree(file: string, invocation: Invocation): ElementTree {
  const reading = new Reading('parse', { ...readOptionsFor(invocation), preserve: true });
  const tree = api.ElementTree(reading.readAll(sourceOf(file)));
  if (invocation.actions[0].command !== 'check') warnOfRepairs(file, reading);
  return tree;
}
