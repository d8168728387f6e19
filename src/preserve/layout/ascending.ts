export interface Weighted {
  value: number;
  weight: number;
}

/** A choice of items, given by its last one. */
interface Chain {
  index: number;
  value: number;
  total: number;
  previous: Chain | null;
}

const heavier = (one: Chain | null, other: Chain | null): Chain | null =>
  (other?.total ?? 0) > (one?.total ?? 0) ? other : one;

/**
 * Picks the heaviest set of items whose values never fall. It gives their values in their places,
 * and `null` for the rest. Values are whole numbers from 0 to `maximum`.
 */
export function heaviestAscending(
  items: readonly (Weighted | null)[],
  maximum: number,
): (number | null)[] {
  // A Fenwick tree, which finds the heaviest chain that ends at or below a value in a few steps.
  const tree = new Array<Chain | null>(maximum + 2).fill(null);
  const heaviestUpTo = (value: number): Chain | null => {
    let best: Chain | null = null;
    for (let at = value + 1; at > 0; at -= at & -at) best = heavier(best, tree[at]);
    return best;
  };
  items.forEach((item, index) => {
    if (!item) return;
    const { value, weight } = item;
    const previous = heaviestUpTo(value);
    const chain = { index, value, total: weight + (previous?.total ?? 0), previous };
    for (let at = value + 1; at < tree.length; at += at & -at) tree[at] = heavier(tree[at], chain);
  });
  const picked = items.map((): number | null => null);
  for (let chain = heaviestUpTo(maximum); chain; chain = chain.previous)
    picked[chain.index] = chain.value;
  return picked;
}
