import { cycleError, Descendants } from '../../base/walk';
import type { Element } from '../element';
import { lineage } from '../links';
import { hasOtherPlaces, sharingClock } from '../shared-elements';

/**
 * What one query or one write has learnt about the tree: its answers, so that a deep tree is not
 * climbed for each node, and the parents through which it has reached shared elements.
 */
export class Lookups {
  private readonly answers = new WeakMap<Element, Map<string, unknown>>();
  /** It is `null` until an element is reached through another parent than its last. */
  private parents: WeakMap<Element, Element> | null = null;

  /** For a query: a walk from where it starts, which goes on only when a shared element is met. */
  private walk: Descendants<Element> | null = null;

  /** @param isPreserved - How the tree is being written. By default its root decides. */
  constructor(readonly isPreserved?: boolean) {}

  /** For a query, which takes a shared element below `start` to stand there. */
  static below(start: Element): Lookups {
    const lookups = new Lookups();
    // Most programs never share an element, and need not look out for one.
    if (sharingClock() > 0) lookups.walk = new Descendants(start);
    return lookups;
  }

  /** A writer calls this on its way down, since the child may stand in other places as well. */
  reach(child: Element, parent: Element | null | undefined): void {
    if (!parent || (this.parents === null && child._parent === parent)) return;
    (this.parents ??= new WeakMap()).set(child, parent);
    this.answers.delete(child);
  }

  parentOf(element: Element): Element | null {
    if (this.walk && hasOtherPlaces(element)) this.walkTo(element, this.walk);
    return this.parents?.get(element) ?? element._parent;
  }

  private walkTo(shared: Element, walk: Descendants<Element>): void {
    const parents = (this.parents ??= new WeakMap());
    for (let node; !parents.has(shared) && (node = walk.next());)
      if (hasOtherPlaces(node) && !parents.has(node)) parents.set(node, walk.parent);
  }

  /** The element and its ancestors in the tree that is written or searched, nearest first. */
  lineage(element: Element): Iterable<Element> {
    return this.parents || this.walk ? this.reachedLineage(element) : lineage(element);
  }

  private *reachedLineage(element: Element): Iterable<Element> {
    const seen = new Set<Element>();
    for (let each: Element | null = element; each; each = this.parentOf(each)) {
      if (seen.has(each)) throw cycleError(each);
      seen.add(each);
      yield each;
    }
  }

  knows(element: Element, question: string): boolean {
    return this.answers.get(element)?.has(question) ?? false;
  }

  answer<Answer>(element: Element, question: string): Answer | undefined {
    return this.answers.get(element)?.get(question) as Answer | undefined;
  }

  remember(element: Element, question: string, answer: unknown): void {
    this.answers.set(
      element,
      (this.answers.get(element) ?? new Map<string, unknown>()).set(question, answer),
    );
  }
}
