/**
 * Keeps child lists and parent links in step. Python lets an element stand in several places at
 * once, so its parent is the place where it was put last, among those where it still stands.
 */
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

export function appendChild(parent: Element, child: Element): void {
  if (parent._children === null) parent._children = [child];
  else parent._children.push(child);
  link(parent, child, parent._children.length - 1);
}

/** Like `Array.prototype.splice`, for a `start` that is within the list. */
export function spliceChildren(
  parent: Element,
  start: number,
  count: number,
  added: readonly Element[],
): Element[] {
  const children = (parent._children ??= []);
  let removed: Element[];
  if (added.length < 1000) {
    removed = children.splice(start, count, ...added);
  } else {
    // So many arguments would overflow the stack.
    removed = children.slice(start, start + count);
    parent._children = children.slice(0, start).concat(added, children.slice(start + count));
  }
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
  const children = parent._children;
  if (children === null) return -1;
  if (child._parent !== parent || earlierParents.get(child)?.length) return children.indexOf(child);
  const near = nearHint(children, child);
  return near >= 0 ? near : children.indexOf(child);
}

/** An edit leaves the remembered indexes stale, but seldom by much. */
function nearHint(children: readonly Element[], child: Element): number {
  const hint = child._index;
  for (let distance = 0; distance <= 16; distance++) {
    if (children[hint + distance] === child) return (child._index = hint + distance);
    if (distance <= hint && children[hint - distance] === child) {
      return (child._index = hint - distance);
    }
  }
  return -1;
}

/** The index of an element in its parent. A walk over siblings takes constant time for each. */
export function positionOf(child: Element): number {
  const parent = child._parent as Element;
  const children = parent._children as Element[];
  if (nearHint(children, child) < 0) {
    children.forEach((each, index) => {
      if (each._parent === parent) each._index = index;
    });
  }
  return child._index;
}

export function siblingOf(element: Element, direction: 1 | -1): Element | null {
  const parent = element._parent;
  if (parent === null) return null;
  const children = parent._children as Element[];
  // From an element that stands here twice, go on from its outermost place, so that a walk ends.
  let index = positionOf(element);
  if (earlierParents.get(element)?.includes(parent)) {
    index = direction > 0 ? children.lastIndexOf(element) : children.indexOf(element);
  }
  const sibling = children[index + direction] as Element | undefined;
  if (sibling?._parent === parent) sibling._index = index + direction;
  return sibling ?? null;
}

/** The siblings on one side, nearest first. The loop that takes them may remove them. */
export function siblingsOf(element: Element, direction: 1 | -1): Iterable<Element> {
  const parent = element._parent;
  if (parent === null) return [];
  return (function* () {
    let index = positionOf(element) + direction;
    for (let sibling; (sibling = parent._children?.[index]);) {
      const following = parent._children?.[index + direction];
      yield sibling;
      if (!following) return;
      const isInPlace = parent._children?.[index + direction] === following;
      index = isInPlace ? index + direction : indexIn(parent, following);
    }
  })();
}

/** The element and its ancestors, nearest first. */
export function* lineage(element: Element): Generator<Element, void, undefined> {
  // A second walker, at half the speed, is caught up with only in a cycle.
  let slow = element;
  let steps = 0;
  for (let each: Element | null = element; each !== null; each = each._parent) {
    if (steps > 0 && each === slow) throw cycleError(each);
    yield each;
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
