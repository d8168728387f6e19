/** Finds elements in the tree itself, and makes views only of those whose tag may match. */
import { isSpecialTag, type TreeNode } from '../../base/node';
import { Walk } from '../../base/walk';
import { DocumentView, NodeView, type ParentView, type View } from '../view';

export interface Node extends TreeNode<Node> {}

/** Takes each element that is found, and says whether to go on. */
type Visit = (element: View) => boolean;

/** Whether an element, by its tag, or its attribute, by its key, may match. It is quick, and lets a few too many through. */
export type Sieve = (name: string, element: Node) => boolean;

const asParent = (view: View): ParentView<Node> | null =>
  view instanceof NodeView || view instanceof DocumentView ? view : null;

export function visitChildElements(origin: View, sieve: Sieve, visit: Visit): void {
  const parent = asParent(origin);
  const children = parent?.children;
  if (!parent || !children) return;
  for (let index = 0; index < children.length; index++) {
    const child = children[index];
    if (
      sieve(String(child.tag), child) &&
      !isSpecialTag(child.tag) &&
      !visit(parent.childView(index))
    )
      return;
  }
}

/** An open element of a walk. It gets its view only when something below it needs one. */
interface Level {
  view: ParentView<Node> | null;
  outer: Level | null;
  /** Its index in its parent, and that of the child that the walk is at. */
  index: number;
  childIndex: number;
}

function viewOf(level: Level): ParentView<Node> {
  if (level.view) return level.view;
  const missing: Level[] = [];
  let known = level;
  for (; !known.view; known = known.outer as Level) missing.push(known);
  let view = known.view;
  for (let each; (each = missing.pop());) view = each.view = view.childView(each.index);
  return view;
}

export function visitDescendantElements(origin: View, sieve: Sieve, visit: Visit): void {
  const top = asParent(origin);
  if (!top?.children) return;
  const walk = new Walk<Node, Level>();
  // The document has no node of its own, so the walk starts at a stand-in with the same children.
  const start = { tag: top.key, text: null, tail: null, _attrib: null, _children: top.children };
  walk.enter(start, { view: top, outer: null, index: 0, childIndex: -1 });
  while (walk.depth > 0) {
    const node = walk.nextChild();
    if (node === null) {
      walk.leave();
      continue;
    }
    const level = walk.note;
    const index = ++level.childIndex;
    const isCandidate = sieve(String(node.tag), node) && !isSpecialTag(node.tag);
    const view = isCandidate ? viewOf(level).childView(index) : null;
    if (view && !visit(view)) return;
    if (node._children !== null) walk.enter(node, { view, outer: level, index, childIndex: -1 });
  }
}

export function hasAttributeFor(sieve: Sieve, element: Node): boolean {
  for (const key in element._attrib) if (sieve(key, element)) return true;
  return false;
}

/** The attributes of an element, unless none of its keys may match. */
export function visitAttributes(origin: View, sieve: Sieve, visit: Visit): void {
  const node = origin instanceof NodeView ? (origin.node as Node) : null;
  if (node && hasAttributeFor(sieve, node)) origin.attributeNodes().every(visit);
}

/** The nodes that are not inside another of them. */
export function outermost(nodes: readonly View[]): View[] {
  /** For each node that has been looked at, whether it is one of them or inside one. */
  const covers = new Map<View, boolean>(nodes.map((node) => [node, true]));
  return nodes.filter((node) => {
    const passed: View[] = [];
    let above = node.parentNode;
    for (; above && !covers.has(above); above = above.parentNode) passed.push(above);
    const isInside = above !== null && covers.get(above) === true;
    for (const each of passed) covers.set(each, isInside);
    return !isInside;
  });
}
