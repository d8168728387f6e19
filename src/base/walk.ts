import { isAnnotation, type TreeNode } from './node';

/** The error for a tree in which an element is its own descendant. */
export function cycleError(node: { tag: string }): Error {
  return new TypeError(`The tree has a cycle: <${node.tag}> contains itself.`);
}

/** An open node. They form a linked list, because V8 is slow to grow a long array. */
interface Level<Node, Note> {
  node: Node;
  note: Note;
  visited: number;
  outer: Level<Node, Note> | null;
  /** The nearest open node whose depth is a power of two. Entering it again reveals a cycle. */
  landmark: Node;
}

/**
 * A depth-first walk with a stack of its own, so that depth never overflows the call stack.
 * It reads each child list as it goes. For loops that run users' code, see tree/children/loops.ts.
 */
export class Walk<Node extends TreeNode<Node>, Note = void> {
  /** How many nodes are open. */
  depth = 0;
  private level!: Level<Node, Note>;

  /** The innermost open node: the parent of what {@link nextChild} returns. */
  get parent(): Node {
    return this.level.node;
  }

  /** What that node was entered with. */
  get note(): Note {
    return this.level.note;
  }

  /** Makes the node's children the next to be visited. */
  enter(node: Node, note: Note): void {
    const depth = this.depth++;
    const outer = depth > 0 ? this.level : null;
    if (outer?.landmark === node) throw cycleError(node);
    const landmark = outer === null || (depth & (depth - 1)) === 0 ? node : outer.landmark;
    this.level = { node, note, visited: 0, outer, landmark };
  }

  /** The next child of the innermost open node, or `null` when it has no more. */
  nextChild(): Node | null {
    const { level } = this;
    const children = level.node._children;
    return children !== null && level.visited < children.length ? children[level.visited++] : null;
  }

  /** Closes the innermost open node and returns it. */
  leave(): Node {
    const { node, outer } = this.level;
    this.level = outer ?? this.level;
    this.depth--;
    return node;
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

/** The pieces of text inside a node, without its tail. Comments and PIs have none but their tails. */
export function* textPieces<Node extends TreeNode<Node>>(
  top: Node,
): Generator<string, void, undefined> {
  for (const [node, entering] of boundaries(top)) {
    const hasPiece = entering ? !isAnnotation(node) : node !== top;
    const piece = entering ? node.text : node.tail;
    if (hasPiece && piece) yield piece;
  }
}

/** {@link textPieces}, joined. For a comment or a PI itself, it is its text. */
export function innerText<Node extends TreeNode<Node>>(top: Node): string {
  if (top._children === null) return top.text ?? '';
  // Queries ask this of many elements, and a plain walk is several times faster than the generators.
  let text = isAnnotation(top) ? '' : (top.text ?? '');
  const walk = new Walk<Node>();
  walk.enter(top);
  while (walk.depth > 0) {
    const child = walk.nextChild();
    if (child === null) {
      const { tail } = walk.leave();
      if (walk.depth > 0) text += tail ?? '';
    } else {
      if (!isAnnotation(child)) text += child.text ?? '';
      walk.enter(child);
    }
  }
  return text;
}
