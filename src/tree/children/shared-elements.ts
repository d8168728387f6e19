/**
 * Python lets an element stand in several places at once. Its `_parent` is the place where it was
 * put last, and this file keeps the others, to fall back on when it is taken out of that one.
 */
import type { Element } from '../element';

interface Place {
  /** It becomes `null` when the element is taken out, which saves finding the place in its list. */
  parent: { deref(): Element | undefined } | null;
  /** Where the element last was in that parent. Edits may have moved it since. */
  index: number;
}

export interface OtherPlaces {
  /** The parents that it was put in, oldest first. */
  earlier: Place[];
  /** The shallow copies of its parents, which count only when no other parent is left. */
  copies: Place[];
  /** When the two lists reach this length, places with no parent are dropped from them. */
  sweepAt: number;
  /** The {@link sharingClock} when it was last put somewhere. */
  placedAt: number;
}

const placesByParent = new WeakMap<Element, Map<Element, Place[]>>();
let clock = 0;

/** A number that grows whenever an element that has a parent is put in one more place. */
export const sharingClock = (): number => clock;

/** Whether the element had several places at that time, and has been put nowhere since. */
export function wasSharedBy(child: Element, time: number): boolean {
  return (child._places?.placedAt ?? Infinity) <= time;
}

/** The places that the child has in this parent, apart from the one that `_parent` stands for. */
export function otherPlacesIn(parent: Element, child: Element): Place[] | undefined {
  return placesByParent.get(parent)?.get(child);
}

const isInUse = (place: Place): boolean => place.parent?.deref() !== undefined;

export function addPlace(
  parent: Element,
  child: Element,
  index: number,
  kind: 'earlier' | 'copies',
): void {
  const places = (child._places ??= { earlier: [], copies: [], sweepAt: 16, placedAt: 0 });
  if (kind === 'earlier') places.placedAt = ++clock;
  if (places.earlier.length + places.copies.length >= places.sweepAt) {
    places.earlier = places.earlier.filter(isInUse);
    places.copies = places.copies.filter(isInUse);
    places.sweepAt = 2 * (places.earlier.length + places.copies.length) + 16;
  }
  // Weak references let dropped trees be collected. The first parent is held strongly, so that
  // with two parents the result of getparent never depends on the garbage collector.
  const isFirst = kind === 'earlier' && places.earlier.length === 0;
  const reference = isFirst ? { deref: () => parent } : new WeakRef(parent);
  const place = { parent: reference, index };
  places[kind].push(place);

  const children = placesByParent.get(parent) ?? new Map<Element, Place[]>();
  placesByParent.set(parent, children);
  if (!children.get(child)?.push(place)) children.set(child, [place]);
}

/** Forgets one of {@link otherPlacesIn}, and says whether there was one. */
export function vacatePlace(parent: Element, child: Element): boolean {
  const places = otherPlacesIn(parent, child);
  if (!places) return false;
  (places.pop() as Place).parent = null;
  if (places.length === 0) placesByParent.get(parent)?.delete(child);
  return true;
}

/** Makes the latest of the child's other places its `_parent`, or `null` if it has none. */
export function fallBackToOtherPlace(child: Element): void {
  child._parent = null;
  const places = child._places;
  if (!places) return;
  for (let place; (place = places.earlier.pop() ?? places.copies.pop());) {
    const parent = place.parent?.deref();
    if (!parent) continue;
    vacatePlace(parent, child);
    child._parent = parent;
    child._index = place.index;
    return;
  }
  child._places = null;
}
