import type { Element } from '../tree/element';
import { spellingOf, type Spelling } from './spelling';

/** How an element's children now relate to those that it was read with. */
export interface Slots {
  /** For each child, the index of the source's child whose place it has, or -1. */
  slotOf: number[];
  /** For each child, whether it is that very child, and not a replacement for it. */
  isAtHome: boolean[];
  /** For each child of the source, whether some child has its place. */
  isTaken: boolean[];
}

export function assignSlots(children: readonly Element[], originals: readonly Spelling[]): Slots {
  const slotOf = children.map(() => -1);
  const isTaken = originals.map(() => false);
  const take = (index: number, slot: number): void => {
    slotOf[index] = slot;
    isTaken[slot] = true;
  };

  // A copy shares its original's spelling, so the originals choose first.
  for (const wantsOriginal of [true, false]) {
    children.forEach((child, index) => {
      const spelling = spellingOf(child);
      if (spelling?.parent?.children !== originals || isTaken[spelling.index]) return;
      if (slotOf[index] < 0 && (spelling.element === child) === wantsOriginal)
        take(index, spelling.index);
    });
  }
  const isAtHome = slotOf.map((slot) => slot >= 0);

  // A newcomer that stands where a child has gone is its replacement.
  let next = 0;
  slotOf.forEach((slot, index) => {
    if (slot >= 0) next = slot + 1;
    else if (isTaken[next] === false) take(index, next++);
  });
  return { slotOf, isAtHome, isTaken };
}

/** The slots of the removed children that directly follow a slot. The start of the content is -1. */
export function removedAfter(slot: number, { isTaken }: Slots): number[] {
  const removed: number[] = [];
  for (let next = slot + 1; isTaken[next] === false; next++) removed.push(next);
  return removed;
}
