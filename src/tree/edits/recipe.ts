/** Reads a step of a path as the description of an element that is to be made. */
import { PathError } from '../../base/path-error';
import {
  conditionsOf,
  selectorOf,
  type PathStep,
  type Selector,
} from '../../xpath/syntax/path-steps';
import { explainStop, type Stop } from './mismatch';
import type { Selection } from './selection';

/** A value, and the way from a new element down to where it goes. */
export type Content = [route: readonly Selector[], value: string];

/** An element's name, and the values that its predicates give to its attributes, children and text. */
export interface Recipe {
  step: PathStep;
  name: string;
  contents: Content[];
}

function recipeFor(selection: Selection, step: PathStep): Recipe | null {
  const selector = selectorOf(step.head);
  const conditions = conditionsOf(step);
  if (step.separator === '//' || selector?.kind !== 'child' || !conditions) return null;
  // What must be absent takes no making. The path is tried again afterwards.
  const contents = conditions.flatMap(({ route, value }): Content[] =>
    value ? [[route, selection.stringOf(value)]] : [],
  );
  return { step, name: selector.name, contents };
}

function cannotMake(selection: Selection, stop: Stop, offset: number | null): PathError {
  const cause =
    `Nothing matches this path, and it cannot be made. ${explainStop(selection, stop)} `.trimEnd() +
    ` A missing step must be a name after a single "/", with no predicates but ones like [@a='v' and child=$v], [child/@a='v'], [normalize-space(child)='v'] or [not(@a)].`;
  return new PathError(cause, selection.path, offset);
}

/** A recipe for each missing step. It throws if one cannot be made. */
export function recipesFor(selection: Selection, stop: Stop): Recipe[] {
  if (stop.missing.length === 0) throw cannotMake(selection, stop, null);
  return stop.missing.map((step) => {
    const recipe = recipeFor(selection, step);
    if (selectorOf(step.head)?.kind === 'attribute') {
      const cause = `Nothing matches this path, and only elements can be made here. Describe the attribute, as in a[@id='1'].`;
      throw new PathError(cause, selection.path, step.start);
    }
    if (!recipe) throw cannotMake(selection, stop, step.start);
    return recipe;
  });
}
