import { Descendants } from '../../base/walk';
import type { Element } from '../element';
import { lineage } from '../children/links';
import type { Top } from '../top';

/**
 * What one query or one write has learnt about the tree: its answers, so that a deep tree is not
 * climbed for each node, and the parents through which it has reached shared elements.
 */
export class Lookups {
  private answers: WeakMap<Element, Map<string, unknown>> | null = null;
  /** It is `null` until an element is reached through another parent than its last. */
  private parents: WeakMap<Element, Element> | null = null;

  /** Walks through the tree, which go on only as far as a shared element is asked about. */
  private walks: Descendants<Element>[] | null = null;
  private twin: Lookups | undefined;

  /**
   * @param top - Where the tree begins. A shared element below it is taken to stand there.
   * @param isPreserved - How the tree is being written. By default its root decides.
   * @param resolvesAll - Whether names that were read unresolved are resolved too, through `xmlns` attributes.
   */
  constructor(
    readonly top: Top | null = null,
    readonly isPreserved?: boolean,
    readonly resolvesAll = false,
  ) {}

  /** The lookups for a job that needs real namespaces, in the same tree. */
  get resolving(): Lookups {
    return (this.twin ??= new Lookups(this.top, this.isPreserved, true));
  }

  /** A writer calls this on its way down, since the child may stand in other places as well. */
  reach(child: Element, parent: Element | null | undefined): void {
    const isOnlyPlace = child._parent === parent && child._places === null;
    if (!parent || (this.parents === null && isOnlyPlace)) return;
    (this.parents ??= new WeakMap()).set(child, parent);
    this.answers?.delete(child);
  }

  readonly parentOf = (element: Element): Element | null => {
    if (element === this.top?.element) return this.top.parent;
    if (this.top && element._places) this.walkTo(element, this.top);
    return this.parents?.get(element) ?? element._parent;
  };

  /** What is below the top comes first. XPath can also reach the rest of the top's tree. */
  private walkTo(shared: Element, { element, parent }: Top): void {
    const parents = (this.parents ??= new WeakMap());
    if (!this.walks) {
      const around = parent ? [...lineage(parent)] : [];
      for (const each of around) if (each._parent) parents.set(each, each._parent);
      this.walks = [element, ...around.slice(-1)].map((each) => new Descendants(each));
    }
    for (const walk of this.walks) {
      for (let node; !parents.has(shared) && (node = walk.next());)
        if (node._places && !parents.has(node)) parents.set(node, walk.parent);
    }
  }

  /** The element and its ancestors in the tree that is written or searched, nearest first. */
  lineage(element: Element): Iterable<Element> {
    return lineage(element, this.parentOf);
  }

  knows(element: Element, question: string): boolean {
    return this.answers?.get(element)?.has(question) ?? false;
  }

  answer<Answer>(element: Element, question: string): Answer | undefined {
    return this.answers?.get(element)?.get(question) as Answer | undefined;
  }

  remember(element: Element, question: string, answer: unknown): void {
    (this.answers ??= new WeakMap()).set(
      element,
      (this.answers.get(element) ?? new Map<string, unknown>()).set(question, answer),
    );
  }
}

/** The first answer that `ask` gives for the element or an ancestor. */
export function nearest<Found>(
  element: Element,
  ask: (each: Element) => Found | undefined,
  question: string,
  lookups?: Lookups,
): Found | undefined {
  if (lookups?.knows(element, question)) return lookups.answer(element, question);
  const passed: Element[] = [];
  let answer: Found | undefined;
  for (const each of lookups?.lineage(element) ?? lineage(element)) {
    const isKnown = lookups?.knows(each, question);
    answer = isKnown ? lookups?.answer(each, question) : ask(each);
    if (isKnown || answer !== undefined) break;
    if (lookups) passed.push(each);
  }
  for (const each of passed) lookups?.remember(each, question, answer);
  return answer;
}
