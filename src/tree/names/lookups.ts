import { cycleError } from '../../base/walk';
import type { Element } from '../element';
import { lineage } from '../links';

/**
 * What one query or one write has learnt about the tree: its answers, so that a deep tree is not
 * climbed for each node, and the parents through which it has reached shared elements.
 */
export class Lookups {
  private readonly answers = new WeakMap<Element, Map<string, unknown>>();
  /** It is `null` until an element is reached through another parent than its last. */
  private parents: WeakMap<Element, Element> | null = null;

  /** @param isPreserved - How the tree is being written. By default its root decides. */
  constructor(readonly isPreserved?: boolean) {}

  /** A writer calls this on its way down, since the child may stand in other places as well. */
  reach(child: Element, parent: Element | null | undefined): void {
    if (!parent || (this.parents === null && child._parent === parent)) return;
    (this.parents ??= new WeakMap()).set(child, parent);
    this.answers.delete(child);
  }

  parentOf(element: Element): Element | null {
    return this.parents?.get(element) ?? element._parent;
  }

  /** The element and its ancestors in the tree that is being written, nearest first. */
  lineage(element: Element): Iterable<Element> {
    return this.parents ? this.reachedLineage(element) : lineage(element);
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
