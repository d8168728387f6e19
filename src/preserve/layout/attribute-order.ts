/** Decides which attribute of a start tag comes where. */

import { cached } from '../../base/memo';
import { declaredPrefix, splitPrefixed } from '../../base/names';
import type { AttributeParts } from '../style/tag-parts';

/** An attribute or a declaration that the source's tag has, and that stays. */
export interface KeptAttribute {
  parts: AttributeParts;
  /** Where it stood in the source's tag. */
  sourceIndex: number;
  /** Where its key stands in `attrib`. A declaration that was read has no say in that order. */
  rank: number | null;
  isRenamed: boolean;
}

/** A name and a value, neither of them spelt yet. */
export interface NewAttribute {
  name: string;
  value: string;
  /** The quoted value of another attribute that it has taken over, with its unread references. */
  inherited?: string;
  /** Where its key stands in `attrib`, or `null` for a declaration that has no key. */
  rank: number | null;
}

export interface AttributeChanges {
  source: readonly AttributeParts[];
  /** In the order of the source. */
  kept: readonly KeptAttribute[];
  /** Declarations that go in front, and those that go after the other declarations. */
  leading: readonly NewAttribute[];
  declared: readonly NewAttribute[];
  fresh: readonly NewAttribute[];
}

export interface AttributeOrder {
  /** What stands in the place of each of the kept ones. */
  kept: readonly KeptAttribute[];
  /** The new ones, by how many of the kept ones come before them. */
  added: ReadonlyMap<number, readonly NewAttribute[]>;
}

type Ranked<Attribute> = Attribute & { rank: number };

const isRanked = <Attribute extends { rank: number | null }>(
  attribute: Attribute,
): attribute is Ranked<Attribute> => attribute.rank !== null;

/**
 * Whether the script has moved an old key, or put a new one before it. Keys that follow all the old
 * ones show no wish for an order, since `set` puts them there. That goes for renamed ones too.
 */
function isReordered({ kept, fresh }: AttributeChanges): boolean {
  const ranked = kept.filter(isRanked);
  const lastOld = ranked.reduce(
    (last, { rank, isRenamed }) => (isRenamed ? last : Math.max(last, rank)),
    -1,
  );
  const ranks = ranked.map(({ rank }) => rank).filter((rank) => rank <= lastOld);
  return (
    ranks.some((rank, index) => index > 0 && rank < ranks[index - 1]) ||
    fresh.filter(isRanked).some(({ rank }) => rank < lastOld)
  );
}

/** The attributes change places among themselves, and the declarations stay where they are. */
function inScriptOrder(kept: readonly KeptAttribute[]): KeptAttribute[] {
  const sorted = kept.filter(isRanked).sort((a, b) => a.rank - b.rank);
  let next = 0;
  return kept.map((attribute) => (isRanked(attribute) ? sorted[next++] : attribute));
}

/** For each rank in rising order, how many of the kept ones come before a new key of that rank. */
function placeByRank(kept: readonly KeptAttribute[]): (rank: number) => number {
  const ranked = kept.flatMap(({ rank }, index) => (rank === null ? [] : [{ rank, index }]));
  let passed = 0;
  return (rank) => {
    while (passed < ranked.length && ranked[passed].rank < rank) passed++;
    return passed === 0 ? ranked[0].index : ranked[passed - 1].index + 1;
  };
}

/** Unless the script says otherwise, a new attribute joins those with its prefix. */
const groupOf = (name: string): string =>
  declaredPrefix(name) === null ? splitPrefixed(name)[0] : 'xmlns';

export function orderAttributes(changes: AttributeChanges): AttributeOrder {
  const followsScript = isReordered(changes);
  const kept = followsScript ? inScriptOrder(changes.kept) : changes.kept;
  const afterLast = new Map(kept.map(({ parts }, index) => [groupOf(parts.name), index + 1]));
  const placeOf = placeByRank(kept);

  const added = new Map<number, NewAttribute[]>();
  const put = (index: number, attribute: NewAttribute): unknown =>
    cached(added, index, () => []).push(attribute);
  for (const attribute of changes.leading) put(0, attribute);
  for (const attribute of changes.declared) put(afterLast.get('xmlns') ?? 0, attribute);
  for (const attribute of changes.fresh) {
    if (followsScript && isRanked(attribute)) put(placeOf(attribute.rank), attribute);
    else put(afterLast.get(groupOf(attribute.name)) ?? kept.length, attribute);
  }
  return { kept, added };
}
