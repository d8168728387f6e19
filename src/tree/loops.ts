/**
 * The loops that run users' code, which may change the tree under them. As in lxml, the next node
 * is chosen before the current one is handed out. So the loop may remove or move the current node,
 * or add beside it, and no node is skipped or seen twice.
 */

import { cycleError } from '../base/walk';
import type { Axis, AxisMaker } from '../path/search';
import type { Element } from './element';
import { ancestorsOf, childAt, indexIn, positionOf } from './links';

/** What the cursors of one loop share. */
class Progress {
  /** The nodes that were handed out. It is kept only once the loop has changed the tree. */
  seen: Set<Element> | null = null;

  /** @param top - For a loop over descendants: a node that has moved within this is still due. */
  constructor(private readonly top: Element | null) {}

  isStillDue(node: Element, parent: Element): boolean {
    return (
      this.top !== null &&
      [...ancestorsOf(node)].some((each) => each === this.top || each === parent)
    );
  }
}

class ChildCursor {
  /** The children when the loop began, and how many of them are dealt with. */
  private readonly original: readonly Element[];
  private at = 0;
  /** Once the list has changed: the node that followed the current one, and its index then. */
  private upcoming: { node: Element | undefined; index: number } | null = null;

  constructor(
    readonly parent: Element,
    private readonly progress: Progress,
  ) {
    this.original = parent._children?.slice() ?? [];
  }

  next(): Element | undefined {
    const { original, progress } = this;
    while (this.upcoming === null && this.isUnchanged()) {
      const node = original[this.at++] as Element | undefined;
      if (!node || !progress.seen?.has(node)) return node;
    }
    const seen = (progress.seen ??= new Set());
    if (this.upcoming === null) for (const node of original.slice(0, this.at)) seen.add(node);
    return this.nextAfterChange(seen, this.upcoming ?? { node: original[this.at], index: this.at });
  }

  private isUnchanged(): boolean {
    const { parent, original, at } = this;
    const list = parent._list;
    return (
      Array.isArray(list) &&
      list.length === original.length &&
      list[at] === original[at] &&
      (at === 0 || list[at - 1] === original[at - 1])
    );
  }

  private nextAfterChange(
    seen: Set<Element>,
    upcoming: { node: Element | undefined; index: number },
  ): Element | undefined {
    const { parent, original } = this;
    // If that node has gone too, the loop goes on with the first original one that is still due.
    for (let node = upcoming.node ?? original[this.at++]; node; node = original[this.at++]) {
      if (seen.has(node)) continue;
      let index = childAt(parent, upcoming.index) === node ? upcoming.index : indexIn(parent, node);
      if (index < 0 && !this.progress.isStillDue(node, parent)) continue;
      seen.add(node);
      while (index >= 0 && seen.has(childAt(parent, index) as Element)) index++;
      this.upcoming = { node: childAt(parent, index), index };
      return node;
    }
    this.upcoming = { node: undefined, index: -1 };
    return undefined;
  }
}

/** The children or the descendants of one node after another. */
class LiveAxis implements Axis<Element> {
  parent!: Element;
  private progress = new Progress(null);
  private readonly cursors: ChildCursor[] = [];

  constructor(private readonly isDeep: boolean) {}

  startAt(origin: Element): void {
    if (this.isDeep) this.progress = new Progress(origin);
    this.cursors.push(new ChildCursor(origin, this.progress));
  }

  next(): Element | null {
    const { cursors } = this;
    while (cursors.length > 0) {
      const cursor = cursors[cursors.length - 1];
      const node = cursor.next();
      if (node) {
        this.parent = cursor.parent;
        if (this.isDeep && node.length > 0) this.enter(node);
        return node;
      }
      cursors.pop();
    }
    return null;
  }

  private enter(node: Element): void {
    // A cycle comes back to the open node at the last depth that is a power of two.
    const landmark = this.cursors[(1 << (31 - Math.clz32(this.cursors.length))) - 1];
    if (landmark.parent === node) throw cycleError(node);
    this.cursors.push(new ChildCursor(node, this.progress));
  }
}

export const liveAxis: AxisMaker<Element> = (isDeep) => new LiveAxis(isDeep);

function* walk(
  top: Element,
  isDeep: boolean,
  withTop: boolean,
): Generator<Element, void, undefined> {
  const axis = new LiveAxis(isDeep);
  axis.startAt(top);
  if (withTop) yield top;
  for (let node = axis.next(); node !== null; node = axis.next()) yield node;
}

export const childrenOf = (parent: Element): IterableIterator<Element> =>
  walk(parent, false, false);
export const descendantsOf = (top: Element): IterableIterator<Element> => walk(top, true, false);
export const subtreeOf = (top: Element): IterableIterator<Element> => walk(top, true, true);

/** The siblings on one side, nearest first. It copies no list, since most such loops end early. */
export function siblingsOf(element: Element, direction: 1 | -1): Iterable<Element> {
  const parent = element._parent;
  if (parent === null) return [];
  return (function* () {
    const moved = new Set<Element>();
    let index = positionOf(element) + direction;
    for (let sibling; (sibling = childAt(parent, index));) {
      const following = childAt(parent, index + direction);
      if (!moved.has(sibling)) yield sibling;
      if (!following) return;
      const isInPlace = childAt(parent, index) === sibling;
      if (!isInPlace) moved.add(sibling);
      const next =
        childAt(parent, index + direction) === following
          ? index + direction
          : indexIn(parent, following);
      // If that one has gone too, the rest have closed up behind the current one's place.
      if (next >= 0) index = next;
      else if (direction > 0) index += Number(isInPlace);
      else index -= 2;
    }
  })();
}
