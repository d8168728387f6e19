/**
 * The loops that run users' code, which may change the tree under them. Each has a
 * {@link ChildCursor} for every list of children that it is in. docs/api.md says what they visit.
 */
import { BaseIterator } from '../../base/iterator';
import { isAnnotation } from '../../base/node';
import { Walk } from '../../base/walk';
import { ANY_NODE, type NodeTest } from '../../path/name-test';
import type { Axis, AxisMaker } from '../../path/search';
import { ChildCursor, LoopState } from './child-cursor';
import type { Element } from '../element';
import { positionOf } from './links';

/** Goes through the children, or the descendants, of one node after another. */
class Loop implements Axis<Element> {
  parent!: Element;
  private readonly state = new LoopState();
  private readonly open = new Walk<Element, ChildCursor>();
  /** The cursor that gave the script its current node. */
  private latest: ChildCursor | null = null;
  /** The current node, if it had no children. To save time, it is entered only if it gains some. */
  private leaf: Element | null = null;

  constructor(private readonly isDeep: boolean) {}

  startAt(origin: Element, boundary?: number, isBackwards?: boolean): this {
    this.open.enter(origin, new ChildCursor(origin, this.state, boundary, isBackwards));
    return this;
  }

  next(): Element | null {
    if (this.leaf?._list) this.startAt(this.leaf);
    this.leaf = null;
    let node: Element | null = null;
    while (this.open.depth > 0 && (node = this.nextChild()) === null) this.leave();
    if (node === null || !this.isDeep) return node;
    if (node._list === null) this.leaf = node;
    else this.startAt(node);
    return node;
  }

  /** The next child of the innermost open node, or `null` when it has no more. */
  nextChild(): Element | null {
    const { note: cursor, parent } = this.open;
    this.latest?.followEdits(true);
    const node = cursor.next();
    this.latest = node && cursor;
    this.parent = parent;
    return node;
  }

  /** Closes the innermost open node. It returns that node, or `null` if it was the origin. */
  leave(): Element | null {
    const node = this.open.leave();
    return this.open.depth > 0 ? node : null;
  }
}

type Test = NodeTest<Element>;

/** The wanted nodes of a loop. A generator would take twice as long for each. */
class Matches extends BaseIterator implements IterableIterator<Element> {
  // As in a generator, these are hidden from `console.log` and `JSON.stringify`.
  #loop: Loop | null;
  #first: Element | null;
  readonly #isWanted: Test;

  constructor(loop: Loop, isWanted: Test, first: Element | null = null) {
    super();
    this.#loop = loop;
    this.#isWanted = isWanted;
    this.#first = first;
  }

  next(): IteratorResult<Element> {
    let node = this.#first ?? this.#loop?.next();
    this.#first = null;
    while (node && !this.#isWanted(node)) node = this.#loop?.next();
    return node ? { value: node, done: false } : this.return();
  }

  return(value?: unknown): IteratorReturnResult<unknown> {
    this.#loop = this.#first = null;
    return { value, done: true };
  }

  throw(error: unknown): never {
    this.return();
    throw error;
  }
}

export const liveAxis: AxisMaker<Element> = (isDeep) => new Loop(isDeep);

export function childrenOf(
  parent: Element,
  isReversed = false,
  isWanted: Test = ANY_NODE,
): IterableIterator<Element> {
  return new Matches(
    new Loop(false).startAt(parent, isReversed ? parent.length : 0, isReversed),
    isWanted,
  );
}

export const descendantsOf = (top: Element, isWanted: Test): IterableIterator<Element> =>
  new Matches(new Loop(true).startAt(top), isWanted);
export const subtreeOf = (top: Element, isWanted: Test): IterableIterator<Element> =>
  new Matches(new Loop(true).startAt(top), isWanted, top);

/** The siblings on one side, nearest first. */
export function siblingsOf(
  element: Element,
  isPreceding: boolean,
  isWanted: Test,
): IterableIterator<Element> {
  const loop = new Loop(false);
  if (element._parent)
    loop.startAt(element._parent, positionOf(element) + (isPreceding ? 0 : 1), isPreceding);
  return new Matches(loop, isWanted);
}

/** The texts and tails of the wanted nodes, each read only when the loop comes to it. */
export function* textsOf(
  top: Element,
  isWanted: (node: Element) => boolean,
  withTails: boolean,
): Generator<string, void, undefined> {
  const loop = new Loop(true);
  for (let entered: Element | null = top; ; entered = loop.nextChild()) {
    if (entered !== null) {
      loop.startAt(entered);
      if (entered.text && !isAnnotation(entered) && isWanted(entered)) yield entered.text;
      continue;
    }
    const left = loop.leave();
    if (left === null) return;
    if (withTails && left.tail && isWanted(left)) yield left.tail;
  }
}
