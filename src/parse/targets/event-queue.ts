import type { NodeTest } from '../../path/name-test';
import { iselement, type Element } from '../../tree/element';
import { indexIn, spliceChildren } from '../../tree/children/links';
import { asInLxml, tagTest } from '../../tree/queries/tag-filter';
import type { Observer } from './target';

type Event = [name: string, value: unknown];

/** A node that the loop has passed, and the parent that it was read into. */
interface Passed {
  node: Element;
  parent: Element;
}

/** Collects a parse's events for a loop to take, and prunes the tree behind that loop. */
export class EventQueue implements Observer {
  root: Element | null = null;
  /** Events in order. A node among them is pruned when the loop reaches its place. */
  private items: (Event | Passed)[] = [];
  private taken = 0;
  private failure: { error: unknown } | null = null;

  private readonly isWanted: NodeTest<Element> | null;
  /** The open elements, and for each whether the filter picks it. */
  private readonly open: unknown[] = [];
  private readonly matches: boolean[] = [];
  /** The depth of the open record, which stays whole until it ends, or -1. */
  private recordDepth = -1;

  constructor(
    private readonly names: ReadonlySet<string>,
    tags: readonly unknown[] | null,
    private readonly prunes: boolean,
  ) {
    this.isWanted = tags && (tags.length > 0 ? tagTest(asInLxml(tags), null) : () => false);
  }

  start(node: unknown): void {
    const depth = this.matches.length;
    const isMatch = !this.isWanted || (iselement(node) && this.isWanted(node));
    if (depth === 0 && iselement(node)) this.root = node;
    if (this.recordDepth < 0 && (this.isWanted ? isMatch : depth === 1)) this.recordDepth = depth;
    this.open.push(node);
    this.matches.push(isMatch);
    if (isMatch) this.report('start', node);
  }

  end(node: unknown): void {
    this.open.pop();
    if (this.matches.pop()) this.report('end', node);
    if (this.recordDepth === this.matches.length) this.recordDepth = -1;
    this.finished(node);
  }

  leaf(kind: string, node: unknown): void {
    this.report(kind, node);
    this.finished(node);
  }

  startNamespace(prefix: string, uri: string): void {
    this.report('start-ns', [prefix, uri]);
  }

  endNamespace(): void {
    this.report('end-ns', null);
  }

  /** Queues an error. {@link take} throws it after the events that came before it. */
  fail(error: unknown): void {
    this.failure = { error };
  }

  forgetFailure(): void {
    this.failure = null;
  }

  take(): Event | null {
    while (this.taken < this.items.length) {
      const item = this.items[this.taken++];
      if (Array.isArray(item)) return item;
      // The loop may have taken it out itself, or put it in another tree as well.
      const index = indexIn(item.parent, item.node);
      if (index >= 0) spliceChildren(item.parent, index, 1, []);
    }
    this.items = [];
    this.taken = 0;
    const { failure } = this;
    this.failure = null;
    if (failure) throw failure.error;
    return null;
  }

  private report(name: string, value: unknown): void {
    if (this.names.has(name)) this.items.push([name, value]);
  }

  private finished(node: unknown): void {
    if (!this.prunes || this.recordDepth >= 0) return;
    const parent = this.open.at(-1);
    if (iselement(node) && iselement(parent)) this.items.push({ node, parent });
  }
}
