import type { TreeNode } from '../base/node';
import { innerText } from '../base/walk';
import type { NameTests, NodeTest } from './name-test';
import type { Comparison, Predicate } from './syntax';

function holds(text: string, { equal, value }: Comparison): boolean {
  return (text === value) === equal;
}

/** How far the children of one parent have been ranked among those with the same tag. */
interface Ranking<Node> {
  counts: Map<string, number>;
  ranks: Map<Node, number>;
  scanned: number;
}

/** Ranks each sibling once and only as far as needed, so `a[1]` is neither quadratic nor eager. */
function positionTest<Node extends TreeNode<Node>>(
  wanted: number,
  fromEnd: boolean,
  parents: ReadonlyMap<Node, Node> | null,
  kindOf: (node: Node) => string,
): NodeTest<Node> {
  const rankings = new Map<Node, Ranking<Node>>();
  return (node) => {
    const parent = parents?.get(node);
    const siblings = parent?._children;
    if (!parent || !siblings) return false;
    if (siblings.length === 1) return wanted === 1;
    let ranking = rankings.get(parent);
    if (!ranking)
      rankings.set(parent, (ranking = { counts: new Map(), ranks: new Map(), scanned: 0 }));
    const { counts, ranks } = ranking;
    while (!ranks.has(node) && ranking.scanned < siblings.length) {
      const index = ranking.scanned++;
      const sibling = siblings[fromEnd ? siblings.length - 1 - index : index];
      const kind = kindOf(sibling);
      const rank = (counts.get(kind) ?? 0) + 1;
      counts.set(kind, rank);
      ranks.set(sibling, rank);
    }
    return ranks.get(node) === wanted;
  };
}

/** The test for one `[…]`. It may keep state, so it serves one search. */
export function predicateTest<Node extends TreeNode<Node>>(
  predicate: Predicate,
  names: NameTests<Node>,
  isInStep: NodeTest<Node> | null,
  parents: ReadonlyMap<Node, Node> | null,
): NodeTest<Node> {
  switch (predicate.kind) {
    case 'attribute': {
      const read = names.attributeReader(predicate.name);
      const { comparison } = predicate;
      return (node) => {
        const value = read(node);
        return value !== null && (comparison === null || holds(String(value), comparison));
      };
    }
    case 'child': {
      const isNamed = names.tagTest(predicate.name);
      const { comparison } = predicate;
      const matches: NodeTest<Node> = (child) =>
        isNamed(child) && (comparison === null || holds(innerText(child), comparison));
      return (node) => node._children !== null && node._children.some(matches);
    }
    case 'text':
      return (node) => holds(innerText(node), predicate.comparison);
    case 'position': {
      // Two spellings of one name count together, as they will once the tree is written.
      const kindOf = (node: Node): string =>
        isInStep?.(node) === false ? '' : names.names.resolve(node, String(node.tag), true);
      return positionTest(predicate.rank, predicate.fromEnd, parents, kindOf);
    }
  }
}
