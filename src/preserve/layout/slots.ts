import type { Arrival } from '../../tree/children/arrival';
import type { Element } from '../../tree/element';
import { sourceNodeOf, type SourceNode } from '../record/source-node';

/** How an element's children now relate to those that it was read with. */
export interface Slots {
  /** For each child, the index of the source's child whose place it has, or -1. */
  slotOf: number[];
  /** For each child, whether it is that very child, and not a replacement for it. */
  isInPlace: boolean[];
  /** For each child of the source, whether some child has its place. */
  isTaken: boolean[];
}

/** Where among the source's PIs a child belongs. */
export interface Home {
  /** The index of the source's child from which no PI should part it, or -1. */
  slot: number;
  /** It is uncertain for a child that was taken out and put back, or that fills a vacant slot. */
  isCertain: boolean;
  side: Arrival['side'];
}

export interface ChildSlots extends Slots {
  homes: Home[];
}

/** @param oldSlots - For each node, the place that it had among `count` in the source, or -1. */
export function fillSlots(oldSlots: readonly number[], count: number): Slots {
  const isTaken = new Array<boolean>(count).fill(false);
  const take = (slot: number): number => {
    if (isTaken[slot] !== false) return -1;
    isTaken[slot] = true;
    return slot;
  };
  const slotOf = oldSlots.map(take);
  const isInPlace = slotOf.map((slot) => slot >= 0);

  // A newcomer that stands where a node has gone is its replacement.
  let next = 0;
  for (let index = 0; index < slotOf.length; index++) {
    if (slotOf[index] < 0) slotOf[index] = take(next);
    if (slotOf[index] >= 0) next = slotOf[index] + 1;
  }
  return { slotOf, isInPlace, isTaken };
}

export function assignSlots(
  children: readonly Element[],
  originals: readonly SourceNode[],
): ChildSlots {
  const sourceNodes = children
    .map(sourceNodeOf)
    .map((each) => (each?.parent?.children === originals ? each : null));
  // A copy shares its original's spelling, and has its place only if the original has gone.
  const present = new Set(
    children.flatMap((child, index) =>
      sourceNodes[index]?.element === child ? [sourceNodes[index].index] : [],
    ),
  );
  const oldSlots = sourceNodes.map((sourceNode, index) =>
    sourceNode && (sourceNode.element === children[index] || !present.has(sourceNode.index))
      ? sourceNode.index
      : -1,
  );
  const slots = fillSlots(oldSlots, originals.length);
  const homes = children.map(({ _arrival: arrival }, index): Home => {
    const anchor = arrival?.anchor as SourceNode | null | undefined;
    const side = arrival?.side ?? null;
    if (anchor?.parent?.children === originals)
      return { slot: anchor.index, isCertain: true, side };
    const slot = side === null ? slots.slotOf[index] : -1;
    return { slot, isCertain: slots.isInPlace[index] && !arrival, side };
  });
  return { ...slots, homes };
}

/** The slots of the removed children that directly follow a slot. The start of the content is -1. */
export function removedAfter(slot: number, { isTaken }: Slots): number[] {
  const removed: number[] = [];
  for (let next = slot + 1; isTaken[next] === false; next++) removed.push(next);
  return removed;
}
