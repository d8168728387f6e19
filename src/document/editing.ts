/** What `edit` and `rewrite` share: all but where the document comes from and goes to. */
import { wrongType } from '../base/arguments';
import { isPromise } from '../base/promises';
import type { Element } from '../tree/element';
import { ElementTree } from './element-tree';
import type { Reading } from './read';

export type Change = (root: Element, tree: ElementTree) => unknown;

export function expectChange(caller: string, change: unknown): void {
  if (typeof change !== 'function')
    throw wrongType(`The second argument of ${caller}`, 'a function', change);
}

/** Whoever passes an async function expects every failure as a rejection. */
export function rejectingIfAsync<Result>(
  change: unknown,
  work: () => Result,
): Result | Promise<never> {
  try {
    return work();
  } catch (error) {
    if (Object.prototype.toString.call(change) !== '[object AsyncFunction]') throw error;
    return Promise.reject(error as Error);
  }
}

/** Ends the reading. If `recover` had to guess the structure, it throws, and `refusal` says why. */
export function closeUnlessGuessed(reading: Reading, refusal: string): ElementTree {
  const tree = ElementTree(reading.close());
  const guess = reading.reader.recovery?.guess;
  if (!guess) return tree;
  guess.message = `${refusal}\n${guess.message}`;
  throw guess;
}

/** Calls `change`, and `finish` once that is done. */
export function changeThen<Result>(
  tree: ElementTree,
  change: Change,
  finish: () => Result,
): Result | Promise<Result> {
  const result = change(tree.getroot(), tree);
  return isPromise(result) ? Promise.resolve(result).then(finish) : finish();
}
