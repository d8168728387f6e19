/** Removes what a path matches. */
import { cached } from '../../base/memo';
import { COMMENT_TAG, isBlank, isSpecialTag } from '../../base/node';
import { optionsOf } from '../../base/options';
import { NodeType, type View } from '../../xpath/view';
import { addText, childAt } from '../children/links';
import { takeFromBesideRoot } from '../document-record';
import type { Element } from '../element';
import { Lookups } from '../names/lookups';
import { XPATH_OPTIONS, type XPathOptions } from '../queries/queries';
import { countOwnComments } from '../whitespace/own-comments';
import { hasLineEnd, isProse } from '../whitespace/prose';
import { MISSING_OK, noMatch } from './mismatch';
import { indexOf, nodeOf, type Selection } from './selection';
import { setText, textFields } from './texts';

/** Options of {@link Element.drop}. */
export interface DropOptions extends XPathOptions {
  /** Allows a path that matches nothing. */
  missing_ok?: boolean | null | undefined;
  /** Also removes the comments on an element's line, and those directly above it up to a blank line. */
  with_comments?: boolean | null | undefined;
}

/** @internal */
export const DROP_OPTIONS = optionsOf('drop', {
  ...XPATH_OPTIONS,
  missing_ok: 'boolean',
  with_comments: 'boolean',
});

function expectRemovable({ path, root }: Selection, match: View): void {
  if (match.nodeType === NodeType.namespace)
    throw new TypeError(`"${path}" matches a namespace. To remove a declaration, use undeclare.`);
  if (match.nodeType === NodeType.document || nodeOf(match) === root)
    throw new TypeError(`"${path}" matches the root, which cannot be removed.`);
}

/** The text before the child at the index, or before the end tag. */
const textBefore = (parent: Element, index: number): string =>
  (index > 0 ? childAt(parent, index - 1)?.tail : parent.text) ?? '';

/** Takes a child's line with it, but leaves the text after it. */
function removeChild(parent: Element, index: number, keepsAllText: boolean): void {
  const previous = childAt(parent, index - 1);
  const [child] = parent.splice(index, 1);
  const before = textBefore(parent, index);
  if (keepsAllText || !hasLineEnd(before) || !isBlank(child.tail)) {
    addText(parent, child.tail, index);
    // Where it still stands in another place, it has its tail there.
    if (!child._parent) child.tail = null;
  } else if (index === parent.length && !parent._origin) {
    // The last tail indents the end tag. The preserving writer sees to that by itself.
    if (previous) previous.tail = child.tail;
    else parent.text = null;
  }
}

/** The indexes of the comment nodes on one side of a child that belong to it. */
function ownComments(parent: Element, index: number, side: 'before' | 'after'): number[] {
  const direction = side === 'before' ? -1 : 1;
  const row = [index];
  for (let at = index + direction; childAt(parent, at)?.tag === COMMENT_TAG; at += direction)
    row.push(at);
  const texts = row.map((at) => textBefore(parent, side === 'before' ? at : at + 1));
  return row.slice(1, 1 + countOwnComments(texts, side));
}

/** Adds the comments of the children at the indexes to those, and removes the ones that are hidden. */
function takeComments(parent: Element, indexes: Set<number>, keepsAllText: boolean): void {
  const ofElements = [...indexes].filter((index) => !isSpecialTag(parent[index].tag));
  for (const index of ofElements) {
    for (const side of ['before', 'after'] as const)
      for (const comment of ownComments(parent, index, side)) indexes.add(comment);
  }
  const elements = ofElements.map((index) => parent[index]);
  parent._origin &&= parent._origin.withoutCommentsOf(elements, keepsAllText);
}

function removeNodes(selection: Selection, matches: readonly View[], withComments: boolean): void {
  // An element that stands in the tree twice has matched twice, and so have its children.
  const places = new Map<Element, Set<number>>();
  for (const match of matches) {
    const [child, parent] = [nodeOf(match), nodeOf(match.parentNode)];
    if (child && parent) cached(places, parent, () => new Set()).add(indexOf(match));
    else if (child) takeFromBesideRoot(child, selection.root);
  }
  const lookups = new Lookups(selection.top);
  const verbatim = new Set([...places.keys()].filter((parent) => isProse(parent, lookups)));
  for (const [parent, indexes] of places) {
    if (withComments) takeComments(parent, indexes, verbatim.has(parent));
    for (const [removed, index] of [...indexes].sort((a, b) => a - b).entries())
      removeChild(parent, index - removed, verbatim.has(parent));
  }
}

export function drop(selection: Selection, { missing_ok, with_comments }: DropOptions): number {
  const matches = selection.matches();
  if (matches.length === 0 && !missing_ok) throw noMatch(selection, MISSING_OK);
  for (const match of matches) expectRemovable(selection, match);

  // Texts go first, since removing an element joins those around it.
  for (const match of matches) {
    if (match.nodeType === NodeType.text) setText(textFields(match), '');
    if (match.nodeType === NodeType.attribute) selection.elementAt(match).unset(match.key);
  }
  removeNodes(selection, matches, with_comments ?? false);
  return matches.length;
}
