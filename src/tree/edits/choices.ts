/** Tells where making by path is a guess. The library's results are released, so only the command warns. */
import { selectorOf, splitSteps } from '../../xpath/syntax/path-steps';
import { likelyParents } from './ensure';
import { findStop, onLines } from './mismatch';
import type { Selection } from './selection';

/** Before a path is made: a sentence, if several elements could be the parent. */
export function explainChoice(selection: Selection): string | null {
  const stop = findStop(selection);
  const selector = stop.missing.length > 0 ? selectorOf(stop.missing[0].head) : null;
  const parents = selector?.kind === 'child' ? likelyParents(selection, stop, selector.name) : [];
  if (parents.length < 2) return null;
  return `"${selection.path}" was made only in the first of ${parents.length} possible parents${onLines(selection, parents)}.`;
}

/** After several matches were set: a sentence, if other elements on the way to them got nothing. */
export function explainPassedOver(selection: Selection): string | null {
  const { path } = selection;
  const steps = splitSteps(path);
  const others = steps.flatMap(({ separator, start }, index) =>
    index > 0 && separator === '/'
      ? selection.matches(`(${path.slice(0, steps[index - 1].end)})[not(${path.slice(start)})]`)
      : [],
  );
  if (others.length === 0) return null;
  return `"${path}" was set where it exists, and was not made${onLines(selection, others)}.`;
}
