/**
 * The tree hides PIs, so a list of children does not tell on which side of a PI a child was put.
 * The edits note that here, and the preserving writer reads it.
 */
import type { Element, Origin } from '../element';

/** How an element came to be where it is, if it was not read there. */
export interface Arrival {
  /** The child of the source that it was put beside or in place of, if there is one. */
  readonly anchor: Origin | null;
  /** On which side of a sibling `addprevious` or `addnext` put it. */
  readonly side: 'before' | 'after' | null;
}

const UNANCHORED: Arrival = { anchor: null, side: null };

/** The element's own source, unless it is a copy. */
const ownOrigin = (element: Element): Origin | null =>
  element._origin?.element === element ? element._origin : null;

const arrivalOf = (element: Element): Arrival =>
  element._arrival ?? { anchor: ownOrigin(element), side: null };

/** Notes that an element stands directly beside a child of a preserved parent. */
export function noteBeside(element: Element, side: 'before' | 'after', sibling: Element): void {
  if (!sibling._parent?._origin) return;
  // Beside a sibling that was itself put beside another, it joins that group.
  const group = arrivalOf(sibling);
  element._arrival = { anchor: group.anchor, side: group.side ?? side };
}

/** Notes a change to the children of a preserved parent, after it was made. */
export function noteSplice(
  parent: Element,
  removed: readonly Element[],
  added: readonly Element[],
): void {
  if (removed.length === 1 && added.length === 1 && removed[0] !== added[0]) {
    // In a swap, the old child has already been given its new place.
    const [old] = removed;
    added[0]._arrival =
      old._parent === parent ? { anchor: ownOrigin(old), side: null } : arrivalOf(old);
  }
  for (const child of removed) if (child._parent !== parent) child._arrival = UNANCHORED;
}
