/**
 * Keeps child lists and parent links in step. Python lets an element stand in several places at
 * once, so its parent is the place where it was put last, among those where it still stands.
 */
import { GapList } from '../base/gap-list';
import { cycleError } from '../base/walk';
import type { Element } from './element';

/** The other places of the few elements that have more than one, oldest first. */
const earlierParents = new WeakMap<Element, Element[]>();

function earlierParentsOf(child: Element): Element[] {
  let parents = earlierParents.get(child);
  if (!parents) earlierParents.set(child, (parents = []));
  return parents;
}

function link(parent: Element, child: Element, index: number): void {
  if (child._parent !== null) earlierParentsOf(child).push(child._parent);
  child._parent = parent;
  child._index = index;
}

function unlink(parent: Element, child: Element): void {
  const earlier = earlierParents.get(child);
  if (child._parent === parent) child._parent = earlier?.pop() ?? null;
  else earlier?.splice(earlier.lastIndexOf(parent), 1);
}

/** From this many children on, an edit leaves a gap. */
const LONG_LIST = 512;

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
): Element[] {
  let list = (parent._list ??= []);
  if (Array.isArray(list) && list.length + added.length >= LONG_LIST)
    list = parent._list = new GapList(list);
  const removed = Array.isArray(list)
    ? list.splice(start, count, ...added)
    : list.splice(start, count, added);
  for (const child of removed) unlink(parent, child);
  added.forEach((child, offset) => link(parent, child, start + offset));
  return removed;
}

/** Gives a shallow copy the same children, whose parent stays what it was. */
export function shareChildren(original: Element, copy: Element): void {
  copy._children = original._children?.slice() ?? null;
  for (const child of copy._children ?? []) earlierParentsOf(child).unshift(copy);
}

/** Where the child first stands in the parent, or -1. */
export function indexIn(parent: Element, child: Element): number {
  if (earlierParents.get(child)?.length) return parent._children?.indexOf(child) ?? -1;
  if (child._parent !== parent) return -1;
  const near = nearHint(parent, child);
  return near >= 0 ? near : (child._index = parent._list?.indexOf(child) ?? -1);
}

/** An edit leaves the remembered indexes stale, but seldom by much. */
function nearHint(parent: Element, child: Element): number {
  const hint = child._index;
  for (let distance = 0; distance <= 16; distance++) {
    if (childAt(parent, hint + distance) === child) return (child._index = hint + distance);
    if (childAt(parent, hint - distance) === child) return (child._index = hint - distance);
  }
  return -1;
}

/** The index of an element in its parent. A walk over siblings takes constant time for each. */
export function positionOf(child: Element): number {
  const parent = child._parent as Element;
  const list = parent._list;
  if (nearHint(parent, child) >= 0) return child._index;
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
  if (earlierParents.get(element)?.includes(parent)) {
    const children = parent._children as Element[];
    index = direction > 0 ? children.lastIndexOf(element) : children.indexOf(element);
  }
  const sibling = childAt(parent, index + direction);
  if (sibling?._parent === parent) sibling._index = index + direction;
  return sibling ?? null;
}

/** The element and its ancestors, nearest first. */
export function* lineage(element: Element): Generator<Element, void, undefined> {
  // A second walker, at half the speed, is caught up with only in a cycle.
  let slow = element;
  let steps = 0;
  for (let each: Element | null = element; each !== null;) {
    if (steps > 0 && each === slow) throw cycleError(each);
    // Read first, since the loop may take this one out of its parent.
    const parent: Element | null = each._parent;
    yield each;
    each = parent;
    if (++steps % 2 === 0) slow = slow._parent ?? slow;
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
