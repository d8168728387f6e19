/** Reads a step of a path as the description of an element that is to be made. */
import { PathError } from '../../base/path-error';
import {
  equationsOf,
  selectorOf,
  type PathStep,
  type Selector,
} from '../../xpath/syntax/path-steps';
import type { Token } from '../../xpath/syntax/tokens';
import { explainStop, type Stop } from './mismatch';
import type { Selection } from './selection';

/** An element's name, and the values that its predicates give to its attributes, children and text. */
export interface Recipe {
  step: PathStep;
  name: string;
  contents: [what: Selector, value: string][];
}

function valueOf(selection: Selection, [first, name]: readonly Token[]): string {
  return first.kind === 'DOLLAR'
    ? (selection.evaluate(`string($${name.text})`) as string)
    : first.text;
}

function recipeFor(selection: Selection, step: PathStep): Recipe | null {
  const selector = selectorOf(step.head);
  const equations = equationsOf(step);
  if (step.separator === '//' || selector?.kind !== 'child' || !equations) return null;
  const contents = equations.map(({ subject, value }): Recipe['contents'][0] => [
    selectorOf(subject) as Selector,
    valueOf(selection, value),
  ]);
  return { step, name: selector.name, contents };
}

function cannotMake(selection: Selection, stop: Stop, offset: number | null): PathError {
  const cause =
    `Nothing matches this path, and it cannot be made. ${explainStop(selection, stop)} `.trimEnd() +
    ` A missing step must be a name after a single "/", with no predicates but ones like [@a='v' and child=$v].`;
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
