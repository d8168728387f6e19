/** Keeps child lists and parent links in step, and tells running loops what has changed. */
import { GapList } from '../../base/gap-list';
import { cycleError } from '../../base/walk';
import { noteSplice } from './arrival';
import type { Element } from '../element';
import { addPlace, fallBackToOtherPlace, otherPlacesIn, vacatePlace } from './shared-elements';

/** One call of {@link spliceChildren}. Appending shifts no child, so it needs no record. */
export interface Edit {
  readonly start: number;
  readonly removed: readonly Element[];
  readonly added: readonly Element[];
  readonly isAddnext: boolean;
  readonly next: NextEdit;
}

/**
 * Where the next edit of a list will be recorded. The parent holds only the empty end of this
 * chain, so an edit is kept just as long as some loop has yet to read it.
 */
export interface NextEdit {
  edit: Edit | null;
}

export function watchEdits(parent: Element): NextEdit {
  return (parent._nextEdit ??= { edit: null });
}

function link(parent: Element, child: Element, index: number): void {
  if (child._parent !== null) addPlace(child._parent, child, child._index, 'earlier');
  child._parent = parent;
  child._index = index;
}

/** A list of this many children becomes a {@link GapList} after this many edits with no query between them. */
const LONG_LIST = 512;
const MANY_EDITS = 32;
let editsInRow = 0;

/** The children as an array again, for a query or a writer. */
export function closeList(list: GapList<Element>): Element[] {
  editsInRow = 0;
  return list.close();
}

export function childAt(parent: Element, index: number): Element | undefined {
  return index < 0 ? undefined : parent._list?.at(index);
}

export function appendChild(parent: Element, child: Element): void {
  const list = parent._list;
  if (list === null) parent._list = [child];
  else if (Array.isArray(list)) list.push(child);
  else list.append(child);
  link(parent, child, parent.length - 1);
}

/** Like `Array.prototype.splice`, for a `start` that is within the list. */
export function spliceChildren(
  parent: Element,
  start: number,
  count: number,
  added: readonly Element[],
  isAddnext = false,
): Element[] {
  let list = (parent._list ??= []);
  if (Array.isArray(list) && list.length + added.length >= LONG_LIST && ++editsInRow > MANY_EDITS)
    list = parent._list = new GapList(list);
  const removed = Array.isArray(list)
    ? list.splice(start, count, ...added)
    : list.splice(start, count, added);
  for (const child of removed) if (!vacatePlace(parent, child)) fallBackToOtherPlace(child);
  added.forEach((child, offset) => link(parent, child, start + offset));
  if (parent._origin !== null) noteSplice(parent, removed, added);
  if (parent._nextEdit !== null) {
    const next = { edit: null };
    parent._nextEdit.edit = { start, removed: [...removed], added, isAddnext, next };
    parent._nextEdit = next;
  }
  return removed;
}

/** Gives a shallow copy the same children, whose parent stays what it was. */
export function shareChildren(original: Element, copy: Element): void {
  copy._children = original._children?.slice() ?? null;
  copy._children?.forEach((child, index) => addPlace(copy, child, index, 'copies'));
}

/** Where the child first stands in the parent, or -1. */
export function indexIn(parent: Element, child: Element): number {
  const others = otherPlacesIn(parent, child);
  if (!others)
    return child._parent === parent ? (child._index = find(parent, child, child._index)) : -1;
  const standsTwice = others.length > 1 || child._parent === parent;
  if (standsTwice) return parent._children?.indexOf(child) ?? -1;
  return (others[0].index = find(parent, child, others[0].index));
}

function find(parent: Element, child: Element, lastIndex: number): number {
  return findNear(parent, child, lastIndex) ?? parent._list?.indexOf(child) ?? -1;
}

/** Looks around the index where the child last was, since edits seldom move it far. */
function findNear(parent: Element, child: Element, lastIndex: number): number | null {
  for (let distance = 0; distance <= 16; distance++) {
    if (childAt(parent, lastIndex + distance) === child) return lastIndex + distance;
    if (childAt(parent, lastIndex - distance) === child) return lastIndex - distance;
  }
  return null;
}

/** The index of an element in its parent. A walk over siblings takes constant time for each. */
export function positionOf(child: Element): number {
  const parent = child._parent as Element;
  const list = parent._list;
  const near = findNear(parent, child, child._index);
  if (near !== null) return (child._index = near);
  if (!Array.isArray(list)) return indexIn(parent, child);
  list.forEach((each, index) => {
    if (each._parent === parent) each._index = index;
  });
  return child._index;
}

export function siblingOf(element: Element, direction: 1 | -1): Element | null {
  const parent = element._parent;
  if (parent === null) return null;
  // From an element that stands here twice, go on from its outermost place, so that a walk ends.
  let index = positionOf(element);
  if (otherPlacesIn(parent, element)) {
    const children = parent._children as Element[];
    index = direction > 0 ? children.lastIndexOf(element) : children.indexOf(element);
  }
  const sibling = childAt(parent, index + direction);
  if (sibling?._parent === parent) sibling._index = index + direction;
  return sibling ?? null;
}

/** The element and its ancestors, nearest first. */
export function* lineage(
  element: Element,
  parentOf = (each: Element): Element | null => each._parent,
): Generator<Element, void, undefined> {
  // `slow` climbs at half the speed. The two meet only if the parents form a cycle.
  let slow = element;
  let steps = 0;
  for (let each: Element | null = element; each !== null;) {
    if (steps > 0 && each === slow) throw cycleError(each);
    // Read first, since the loop may take this one out of its parent.
    const parent = parentOf(each);
    yield each;
    each = parent;
    if (++steps % 2 === 0) slow = parentOf(slow) ?? slow;
  }
}

export function* ancestorsOf(element: Element): Generator<Element, void, undefined> {
  if (element._parent) yield* lineage(element._parent);
}

export function rootOf(element: Element): Element {
  let root = element;
  for (root of lineage(element));
  return root;
}

/** Adds text to a parent's content, just before the child at an index. By default that is the end. */
export function addText(parent: Element, text: string | null, index = parent.length): void {
  if (!text) return;
  const previous = childAt(parent, index - 1);
  if (previous) previous.tail = (previous.tail ?? '') + text;
  else parent.text = (parent.text ?? '') + text;
}
