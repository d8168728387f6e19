/** Finds an element by its path, and first makes whatever is missing. */
import { PathError } from '../../base/path-error';
import { NodeType, type View } from '../../xpath/view';
import type { Element } from '../element';
import { findStop, noMatch } from './mismatch';
import { addAttribute, addChild } from './new-names';
import { one } from './one';
import { recipesFor, type Recipe } from './recipe';
import { indexOf, nodeOf, type Selection } from './selection';

/** Makes an element after the last child with its name, or else at the end. */
function make(selection: Selection, parent: Element, { name, contents }: Recipe): Element {
  const last = selection.matches(name, parent).at(-1);
  const element = addChild(selection, parent, last ? indexOf(last) + 1 : parent.length, name);
  for (const [what, value] of contents) {
    if (what.kind === 'attribute') addAttribute(selection, element, what.name, value);
    else if (what.kind === 'child')
      addChild(selection, element, element.length, what.name).text = value;
    else element.text = value;
  }
  return element;
}

/** The first that has children with the name, or else the first. */
function chooseParent(selection: Selection, parents: View[], { step, name }: Recipe): Element {
  const withName = selection.matches(`${selection.path.slice(0, step.start)}${name}/..`);
  return nodeOf(withName[0] ?? parents[0]) as Element;
}

/** `project/version` from `<project>` is a slip far more often than a wish for a second `<project>`. */
function repeatsRoot({ root, context }: Selection, parent: View, { step, name }: Recipe): boolean {
  return context === root && step.separator === '' && parent.nodeName === name;
}

/**
 * Makes the missing steps of a path that matches nothing, and gives the last element.
 *
 * @param fill - Completes that element. The path must match it even then, or a second call would make another.
 */
export function makePath(selection: Selection, fill?: (element: Element) => void): Element {
  const stop = findStop(selection);
  const recipes = recipesFor(selection, stop);
  const parents = stop.reached.filter(({ nodeType }) => nodeType === NodeType.element);
  if (parents.length === 0) throw noMatch(selection);
  if (repeatsRoot(selection, parents[0], recipes[0]))
    throw noMatch(selection, {
      kind: 'any',
      words: ' To make another inside it, start with "./".',
    });

  const parent = chooseParent(selection, parents, recipes[0]);
  const top = make(selection, parent, recipes[0]);
  try {
    let element = top;
    for (const recipe of recipes.slice(1)) {
      // A predicate of the step before may have made it.
      const [made] = selection.matches(
        selection.path.slice(recipe.step.start, recipe.step.end),
        element,
      );
      element = made ? (nodeOf(made) as Element) : make(selection, element, recipe);
    }
    fill?.(element);
    if (selection.matches().some((match) => nodeOf(match) === element)) return element;
    throw new PathError(
      'This path cannot be made: it would not match what it describes.',
      selection.path,
      null,
    );
  } catch (error) {
    parent.remove(top);
    throw error;
  }
}

export function ensure(selection: Selection): Element {
  const matches = selection.matches();
  return matches.length > 0 ? one(selection, matches) : makePath(selection);
}
