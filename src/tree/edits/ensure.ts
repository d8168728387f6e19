/** Finds an element by its path, and first makes whatever is missing. */
import { PathError } from '../../base/path-error';
import { NodeType, type View } from '../../xpath/view';
import type { Element } from '../element';
import { findStop, missesByPadding, noMatch, type Stop } from './mismatch';
import { addAttribute, addChild } from './new-names';
import { one } from './one';
import { expectRoomForText, holdsPairs } from './plist';
import { type Content, recipesFor, type Recipe } from './recipe';
import { indexOf, nodeOf, type Selection } from './selection';

/** Whether a child that an earlier predicate has made can take this value too. */
function hasRoomFor(selection: Selection, child: Element, [[next], value]: Content): boolean {
  if (next?.kind === 'child') return child.text === null;
  if (next?.kind !== 'attribute') return child.length === 0 && (child.text ?? value) === value;
  return selection.matches(`@${next.name}`, child).every((each) => each.stringValue === value);
}

function addContent(selection: Selection, element: Element, [route, value]: Content): void {
  const first = route.at(0);
  if (first?.kind === 'attribute') return addAttribute(selection, element, first.name, value);
  if (first?.kind !== 'child') {
    expectRoomForText(selection, element, value);
    element.text = value;
    return;
  }
  const rest: Content = [route.slice(1), value];
  const made = selection.matches(first.name, element).map((match) => nodeOf(match) as Element);
  const child =
    made.find((each) => hasRoomFor(selection, each, rest)) ??
    addChild(selection, element, element.length, first.name);
  addContent(selection, child, rest);
}

/** Makes an empty element after the last child with its name, or else at the end. */
function addStep(selection: Selection, parent: Element, { name }: Recipe): Element {
  const last = holdsPairs(selection, parent) ? undefined : selection.matches(name, parent).at(-1);
  return addChild(selection, parent, last ? indexOf(last) + 1 : parent.length, name);
}

function withContents(selection: Selection, element: Element, { contents }: Recipe): Element {
  for (const content of contents) addContent(selection, element, content);
  return element;
}

/** Where the first missing step could go: the parents that have children with its name, or else all. */
export function likelyParents(
  selection: Selection,
  { reached, missing }: Stop,
  name: string,
): View[] {
  const withName = selection.matches(`${selection.path.slice(0, missing[0].start)}${name}/..`);
  return (withName.length > 0 ? withName : reached).filter(
    ({ nodeType }) => nodeType === NodeType.element,
  );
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
  const parents = likelyParents(selection, stop, recipes[0].name);
  if (parents.length === 0 || missesByPadding(selection, recipes[0].step)) throw noMatch(selection);
  if (repeatsRoot(selection, parents[0], recipes[0]))
    throw noMatch(selection, {
      kind: 'any',
      words: ' To make another inside it, start with "./".',
    });

  const parent = nodeOf(parents[0]) as Element;
  const top = addStep(selection, parent, recipes[0]);
  try {
    let element = withContents(selection, top, recipes[0]);
    for (const recipe of recipes.slice(1)) {
      // A predicate of the step before may have made it.
      const [made] = selection.matches(
        selection.path.slice(recipe.step.start, recipe.step.end),
        element,
      );
      element = made
        ? (nodeOf(made) as Element)
        : withContents(selection, addStep(selection, element, recipe), recipe);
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
