/** https://www.w3.org/TR/xpath-10/#axes, each in time linear in the nodes that it visits. */
import type { View } from '../view';

/** Takes each node of an axis, nearest first, and says whether to go on. */
type Visit = (node: View) => boolean;

const isAttributeOrNamespace = (node: View): boolean => node.ownerElement !== null;

/** The first node after this one and all inside it, without leaving `top`. */
function nodeAfter(node: View, top: View | null): View | null {
  for (let each: View | null = node; each && each !== top; each = each.parentNode) {
    const next = each.nextSibling;
    if (next) return next;
  }
  return null;
}

function visitChain(first: View | null, next: (node: View) => View | null, visit: Visit): void {
  for (let node = first; node && visit(node);) node = next(node);
}

function visitForwards(first: View | null, top: View | null, visit: Visit): void {
  visitChain(first, (node) => node.firstChild ?? nodeAfter(node, top), visit);
}

function preceding(origin: View, visit: Visit): void {
  let node: View | null = origin;
  let ancestor = origin.parentNode;
  while (node) {
    let previous: View | null = node.previousSibling;
    for (let last = previous?.lastChild; last; last = last.lastChild) previous = last;
    node = previous ?? node.parentNode;
    if (node === ancestor) ancestor = ancestor?.parentNode ?? null;
    else if (node && !visit(node)) return;
  }
}

export const AXES: Readonly<Record<string, (origin: View, visit: Visit) => unknown>> = {
  ancestor: (origin, visit) => visitChain(origin.parentNode, (node) => node.parentNode, visit),
  'ancestor-or-self': (origin, visit) => visitChain(origin, (node) => node.parentNode, visit),
  attribute: (origin, visit) => origin.attributeNodes().every(visit),
  child: (origin, visit) => visitChain(origin.firstChild, (node) => node.nextSibling, visit),
  descendant: (origin, visit) => visitForwards(origin.firstChild, origin, visit),
  'descendant-or-self': (origin, visit) => visitForwards(origin, origin, visit),
  following: (origin, visit) =>
    visitForwards(
      (isAttributeOrNamespace(origin) ? origin.parentNode?.firstChild : null) ??
        nodeAfter(origin, null),
      null,
      visit,
    ),
  'following-sibling': (origin, visit) =>
    visitChain(origin.nextSibling, (node) => node.nextSibling, visit),
  namespace: (origin, visit) => origin.namespaceNodes().every(visit),
  parent: (origin, visit) => origin.parentNode && visit(origin.parentNode),
  preceding,
  'preceding-sibling': (origin, visit) =>
    visitChain(origin.previousSibling, (node) => node.previousSibling, visit),
  self: (origin, visit) => visit(origin),
};

/** Visits once each node that is on the axis of any of the origins. */
export function visitUnion(axis: string, origins: View[], visit: (node: View) => void): void {
  const sorted = inDocumentOrder(origins);
  const seen = new Set<View>();
  // With origins in document order, an axis that reaches a visited node has no new ones after it.
  const visitNew = (node: View): boolean => {
    if (seen.has(node)) return false;
    seen.add(node);
    visit(node);
    return true;
  };
  // What precedes any origin also precedes the last.
  for (const origin of axis === 'preceding' ? sorted.slice(-1) : sorted)
    AXES[axis](origin, visitNew);
}

const byOrder = (a: View, b: View): number => a.order - b.order;

function precedes(first: View, second: View): boolean {
  let one = first;
  let other = second;
  while (one.depth > other.depth) one = one.parentNode as View;
  while (other.depth > one.depth) other = other.parentNode as View;
  if (one === other) return first.depth < second.depth;
  while (one.parentNode !== other.parentNode) {
    one = one.parentNode as View;
    other = other.parentNode as View;
  }
  return one.order < other.order;
}

/** Sorts distinct nodes by one walk over their ancestors. Comparing pairs would climb the tree each time. */
export function inDocumentOrder(nodes: View[]): View[] {
  // Most are in order already. The climbs between such neighbours add up to one walk.
  if (nodes.every((node, index) => index === 0 || precedes(nodes[index - 1], node))) return nodes;
  if (nodes.every((node) => node.parentNode === nodes[0].parentNode))
    return nodes.toSorted(byOrder);
  const childrenOf = new Map<View, View[]>();
  for (const node of nodes) {
    let child: View | null = null;
    for (let each: View | null = node; each; child = each, each = each.parentNode) {
      const known = childrenOf.get(each);
      if (known && child) known.push(child);
      if (known) break;
      childrenOf.set(each, child ? [child] : []);
    }
  }
  const wanted = new Set(nodes);
  const sorted: View[] = [];
  const waiting = [nodes[0].ownerDocument];
  for (let node = waiting.pop(); node; node = waiting.pop()) {
    if (wanted.has(node)) sorted.push(node);
    for (const child of (childrenOf.get(node) as View[]).sort(byOrder).reverse())
      waiting.push(child);
  }
  return sorted;
}
