import type { Element } from '../../index.js';

/** Finds the live element that a path from libxml2 names, such as `/p:a/b[2]/@k`. */
export class NodePaths {
  /** For each element, its children by the name that a step of a path has for them. */
  private readonly children = new Map<Element | null, Map<string, Element[]>>();

  constructor(private readonly root: Element) {}

  /** Takes the elements in document order. libxml2 names one in a default namespace `*[n]`. */
  add(
    element: Element,
    parent: Element | null,
    { name, uri }: { name: string; uri: string },
  ): void {
    const steps = this.children.get(parent) ?? new Map<string, Element[]>();
    this.children.set(parent, steps);
    for (const step of uri === '' || name.includes(':') ? ['*', name] : ['*']) {
      if (!steps.has(step)) steps.set(step, []);
      steps.get(step)?.push(element);
    }
  }

  /** An attribute or a text stands for its element. */
  find(path = ''): Element {
    let found: Element | null = null;
    for (const [, step, position = 1] of path.matchAll(/\/([^/[]+)(?:\[(\d+)\])?/g)) {
      const next: Element | undefined = this.children.get(found)?.get(step)?.[Number(position) - 1];
      if (!next) break;
      found = next;
    }
    return found ?? this.root;
  }
}
