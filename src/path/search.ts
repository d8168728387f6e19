import { expectString } from '../base/arguments';
import type { QueryNames, TreeNode } from '../base/node';
import { Descendants } from '../base/walk';
import { NameTests, type NodeTest } from './name-test';
import { predicateTest } from './predicates';
import { compilePath, type Step } from './syntax';

/** Goes through the children, or the descendants, of one node after another. */
export interface Axis<Node> {
  /** The parent of the last node. */
  readonly parent: Node;
  startAt(origin: Node): void;
  next(): Node | null;
}

/** For a search that runs users' code between its matches, which may change the tree. */
export type AxisMaker<Node> = (isDeep: boolean) => Axis<Node>;

/** One step of a running search: what it looks for, and how far it has come from one node. */
class StepCursor<Node extends TreeNode<Node>> {
  private origin!: Node;
  private taken = 0;
  private descendants: Descendants<Node> | null = null;
  /** `..` gives each parent once. */
  private parentsGiven: Set<Node> | null = null;

  /** @param parents - Learns the way back up from each match, if a later test needs it. */
  constructor(
    private readonly axis: Step['axis'],
    private readonly isNamed: NodeTest<Node> | null,
    private readonly tests: NodeTest<Node>[],
    private readonly parents: Map<Node, Node> | null,
    private readonly live: Axis<Node> | null,
  ) {}

  startAt(origin: Node): void {
    this.origin = origin;
    this.taken = 0;
    if (this.live) this.live.startAt(origin);
    else if (this.axis === 'descendant') this.descendants = new Descendants(origin);
  }

  next(): Node | null {
    const { isNamed, tests } = this;
    search: for (let node = this.candidate(); node !== null; node = this.candidate()) {
      if (isNamed !== null && !isNamed(node)) continue;
      for (let i = 0; i < tests.length; i++) if (!tests[i](node)) continue search;
      return node;
    }
    return null;
  }

  private candidate(): Node | null {
    const { origin, parents } = this;
    const descendants = this.live ?? this.descendants;
    if (descendants !== null) {
      const node = descendants.next();
      if (node !== null) parents?.set(node, descendants.parent);
      return node;
    }
    const index = this.taken++;
    if (this.axis === 'child') {
      const children = origin._children;
      if (children === null || index >= children.length) return null;
      parents?.set(children[index], origin);
      return children[index];
    }
    if (index > 0) return null;
    if (this.axis === 'self') return origin;
    const parent = parents?.get(origin);
    if (!parent || (this.parentsGiven ??= new Set()).has(parent)) return null;
    this.parentsGiven.add(parent);
    return parent;
  }
}

/** `..` and positions see only what lies below the element that the search starts from. */
function looksUp({ axis, predicates }: Step): boolean {
  return axis === 'parent' || predicates.some(({ kind }) => kind === 'position');
}

/** Runs a path from one node. It does no more work than the matches taken so far need. */
export class Search<Node extends TreeNode<Node>> {
  private readonly cursors: StepCursor<Node>[];
  private active: number;

  constructor(
    start: Node,
    path: string,
    namespaces: unknown,
    treeNames: QueryNames<Node>,
    makeAxis?: AxisMaker<Node>,
  ) {
    const steps = compilePath(expectString('A path', path));
    const names = new NameTests(treeNames, namespaces, path);
    const parents = steps.some(looksUp) ? new Map<Node, Node>() : null;
    this.cursors = steps.map(({ axis, name, predicates }) => {
      const isNamed = name && names.tagTest(name);
      const tests = predicates.map((each) => predicateTest(each, names, isNamed, parents));
      const goesDown = axis === 'child' || axis === 'descendant';
      return new StepCursor(
        axis,
        isNamed,
        tests,
        parents,
        goesDown && makeAxis ? makeAxis(axis === 'descendant') : null,
      );
    });
    this.active = steps.length > 0 ? 0 : -1;
    this.cursors[0]?.startAt(start);
  }

  /** The next match, or `null` when there is none. */
  next(): Node | null {
    const { cursors } = this;
    while (this.active >= 0) {
      const node = cursors[this.active].next();
      if (node === null) this.active--;
      else if (this.active === cursors.length - 1) return node;
      else cursors[++this.active].startAt(node);
    }
    return null;
  }

  all(): Node[] {
    const matches: Node[] = [];
    for (let node = this.next(); node !== null; node = this.next()) matches.push(node);
    return matches;
  }

  *[Symbol.iterator](): Generator<Node, void, undefined> {
    for (let node = this.next(); node !== null; node = this.next()) yield node;
  }
}
