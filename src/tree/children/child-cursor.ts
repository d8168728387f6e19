import type { Element } from '../element';
import { childAt, indexIn, watchEdits, type Edit, type NextEdit } from './links';
import { sharingClock, wasSharedBy } from './shared-elements';

/** What the cursors of one loop share. */
export class LoopState {
  /** The nodes that the script has taken out of a list, in case it puts them back somewhere. */
  taken: { visited: Set<Element>; unvisited: Set<Element> } | null = null;
  readonly startedAt = sharingClock();
}

/**
 * A loop's place in one list of children. It is an index, as in CPython, but before each step the
 * cursor reads the edits that were made to the list and moves the index along with them.
 */
export class ChildCursor {
  private current: Element | undefined;
  /** Whether the current node was removed, and nothing has been inserted in its place. */
  private isVacant = false;
  private nextEdit: NextEdit | null;
  /** The nodes that were put behind the cursor, and how many of them it has looked at since. */
  private putBehind: Element[] | null = null;
  private lookedAt = 0;

  /** @param boundary - The children from this index on are ahead, or going backwards, behind. */
  constructor(
    private readonly parent: Element,
    private readonly loop: LoopState,
    private boundary = 0,
    private readonly isBackwards = false,
  ) {
    this.nextEdit = parent._list === null ? null : watchEdits(parent);
  }

  next(): Element | null {
    if (this.parent._list === null && this.nextEdit === null) return null;
    // Until the loop has met an edit, a step is no more than an index.
    if (this.loop.taken === null && this.nextEdit?.edit === null)
      return (
        (this.current = childAt(
          this.parent,
          this.isBackwards ? --this.boundary : this.boundary++,
        )) ?? null
      );
    this.followEdits(false);
    this.current = this.nextMovedBehind() ?? this.nextAhead();
    this.isVacant = false;
    if (this.current) this.loop.taken?.unvisited.delete(this.current);
    return this.current ?? null;
  }

  /** @param skipsAddnext - Whether the script made the edits while it had this cursor's node. */
  followEdits(skipsAddnext: boolean): void {
    this.nextEdit ??= watchEdits(this.parent);
    if (this.nextEdit.edit !== null) this.readEdits(this.nextEdit, skipsAddnext);
  }

  private readEdits(first: NextEdit, skipsAddnext: boolean): void {
    this.nextEdit = first;
    for (let edit; (edit = this.nextEdit.edit); this.nextEdit = edit.next) {
      const { visited, unvisited } = (this.loop.taken ??= {
        visited: new Set(),
        unvisited: new Set(),
      });
      for (const [offset, node] of edit.removed.entries()) {
        if (visited.has(node) || unvisited.has(node)) continue;
        (this.isAhead(edit.start + offset) ? unvisited : visited).add(node);
      }
      this.moveBoundary(edit, skipsAddnext);
      for (const [offset, node] of edit.added.entries())
        if (!this.isAhead(edit.start + offset)) (this.putBehind ??= []).push(node);
    }
  }

  private isAhead(index: number): boolean {
    return this.isBackwards ? index < this.boundary : index >= this.boundary;
  }

  private moveBoundary({ start, removed, added, isAddnext }: Edit, skipsAddnext: boolean): void {
    const { boundary, current, isBackwards } = this;
    const end = start + removed.length;
    if (start > boundary || (start === boundary && isBackwards)) return;
    if (start === boundary) {
      if (removed.length > 0 || added.length === 0) return;
      if (this.isVacant || (isAddnext && skipsAddnext)) this.boundary++;
      this.isVacant = false;
    } else if (end < boundary || (end === boundary && isBackwards)) {
      this.boundary += added.length - removed.length;
    } else {
      // The edit replaces the cursor's own place. Stay beside the current node, or pass what
      // replaces that node alone, or else stay at the index.
      const kept = current ? added.indexOf(current) : -1;
      if (kept >= 0) this.boundary = start + kept + (isBackwards ? 0 : 1);
      else if (removed.length === 1 && !isBackwards) this.boundary = start + added.length;
      else this.boundary = Math.min(boundary, start + added.length);
      this.isVacant = added.length === 0;
    }
  }

  /** A node that was moved here before its turn, as the children of an unwrapped element are. */
  private nextMovedBehind(): Element | undefined {
    while (this.putBehind !== null && this.lookedAt < this.putBehind.length) {
      const node = this.putBehind[this.lookedAt++];
      if (!this.loop.taken?.unvisited.has(node) || indexIn(this.parent, node) < 0) continue;
      this.loop.taken.visited.add(node);
      return node;
    }
    return undefined;
  }

  private nextAhead(): Element | undefined {
    const { taken, startedAt } = this.loop;
    for (;;) {
      const node = childAt(this.parent, this.isBackwards ? --this.boundary : this.boundary++);
      // A visited node was moved here, unless it stood in several places from the start.
      if (!node || !taken?.visited.has(node) || wasSharedBy(node, startedAt)) return node;
    }
  }
}
