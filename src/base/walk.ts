import type { TreeNode } from './node';

/** The error for a tree in which an element is its own descendant. */
export function cycleError(node: { tag: string }): Error {
  return new TypeError(`The tree has a cycle: <${node.tag}> contains itself.`);
}

/**
 * A depth-first walk with a stack of its own, so that depth never overflows the call stack.
 * It reads each child list as it goes, and so sees edits made during the walk, as Python does.
 */
export class Walk<Node extends TreeNode<Node>> {
  /** The nodes whose children are being visited, outermost first. */
  private readonly open: Node[] = [];
  private readonly visited: number[] = [];

  /** The innermost open node: the parent of what {@link nextChild} returns. */
  get parent(): Node | undefined {
    return this.open.length > 0 ? this.open[this.open.length - 1] : undefined;
  }

  get depth(): number {
    return this.open.length;
  }

  /** Makes the node's children the next to be visited. */
  enter(node: Node): void {
    const { open } = this;
    // A cycle makes the stack periodic, so sooner or later its top meets its own middle.
    if (open.length > 0 && open[open.length >> 1] === node) throw cycleError(node);
    open.push(node);
    this.visited.push(0);
  }

  /** The next child of the innermost open node, or `null` when it has no more. */
  nextChild(): Node | null {
    const top = this.open.length - 1;
    const children = this.open[top]._children;
    return children !== null && this.visited[top] < children.length
      ? children[this.visited[top]++]
      : null;
  }

  /** Closes the innermost open node and returns it. */
  leave(): Node {
    this.visited.pop();
    return this.open.pop() as Node;
  }
}

/** The descendants of a node in document order. A plain cursor is much faster than a generator. */
export class Descendants<Node extends TreeNode<Node>> extends Walk<Node> {
  constructor(private last: Node | null) {
    super();
  }

  next(): Node | null {
    // Entered only now, so that children added to the last node meanwhile are visited.
    if (this.last !== null && this.last._children !== null) this.enter(this.last);
    while (this.depth > 0) {
      const child = this.nextChild();
      if (child !== null) return (this.last = child);
      this.leave();
    }
    return (this.last = null);
  }
}

/** The node and then its descendants. */
export function* subtree<Node extends TreeNode<Node>>(top: Node): Generator<Node, void, undefined> {
  yield top;
  const descendants = new Descendants(top);
  for (let node = descendants.next(); node !== null; node = descendants.next()) yield node;
}

/** Every node twice, in document order: before its children (`true`) and after them (`false`). */
export function* boundaries<Node extends TreeNode<Node>>(
  top: Node,
): Generator<[node: Node, entering: boolean], void, undefined> {
  const walk = new Walk<Node>();
  let node: Node | null = top;
  for (;;) {
    if (node === null) {
      yield [walk.leave(), false];
      if (walk.depth === 0) return;
    } else {
      walk.enter(node);
      yield [node, true];
    }
    node = walk.nextChild();
  }
}

/** The pieces of text inside a node, without its tail and without the text of `skipped` nodes. */
export function* textPieces<Node extends TreeNode<Node>>(
  top: Node,
  skipped?: (node: Node) => boolean,
): Generator<string, void, undefined> {
  for (const [node, entering] of boundaries(top)) {
    if (!entering) {
      if (node.tail && node !== top) yield node.tail;
    } else if (node.text && !skipped?.(node)) {
      yield node.text;
    }
  }
}

/** {@link textPieces}, joined. */
export function innerText<Node extends TreeNode<Node>>(
  top: Node,
  skipped?: (node: Node) => boolean,
): string {
  if (top._children === null) return top.text ?? '';
  return [...textPieces(top, skipped)].join('');
}
