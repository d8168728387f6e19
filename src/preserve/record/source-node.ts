import type { Element, Origin } from '../../tree/element';
import { EMPTY_SCOPE, type NamespaceInfo, type Scope } from '../../tree/names/scope';
import type { SourceDocument } from './source-document';
import { lineStartBefore, stepBetween } from './line-starts';

const NONE: readonly never[] = [];

/**
 * Where one node stood in its source, and the values that it was read as. Fields of an element can
 * be assigned directly, so the writer finds edits by comparing with these. Copies share one.
 *
 *     <tag a="1">text<child/>tail</tag>tail
 *     ^start     ^contentStart   ^contentEnd
 *                                      ^end
 */
export class SourceNode implements Origin {
  contentStart = 0;
  contentEnd = 0;
  end = 0;
  /** Its place among its parent's `children`. */
  index = 0;
  children: readonly SourceNode[] = NONE;
  /** Names and values in turn, with the DTD's defaults. */
  attributes: readonly string[] = NONE;
  text: string | null = null;
  tail: string | null = null;
  isCleared = false;
  readonly tag: string;
  readonly namespaceInfo: NamespaceInfo | null;

  /** @param element - The node that it was read into, as opposed to copies of that. */
  constructor(
    readonly document: SourceDocument,
    readonly element: Element,
    readonly parent: SourceNode | null,
    readonly start: number,
  ) {
    this.tag = element.tag;
    this.namespaceInfo = element._namespaces;
  }

  get scope(): Scope {
    return this.namespaceInfo?.scope ?? EMPTY_SCOPE;
  }

  get outerScope(): Scope {
    return this.parent?.scope ?? EMPTY_SCOPE;
  }

  /** How its line starts, or `null` if it does not start one. */
  get line(): string | null {
    const { text, newline } = this.document;
    return lineStartBefore(text, this.start) ?? (this.parent ? null : newline);
  }

  /** How much further its children are indented, if they show that. */
  get step(): string | undefined {
    const { line } = this;
    for (const child of this.children) {
      const step = stepBetween(line, child.line);
      if (step !== null) return step;
    }
    return undefined;
  }

  get startTag(): string {
    return this.document.text.slice(this.start, this.contentStart);
  }

  /** It is empty for `<a/>`. */
  get endTag(): string {
    return this.document.text.slice(this.contentEnd, this.end);
  }

  /** The source before the child at this index, or for the last index, after all children. */
  gap(index: number): string {
    return this.isCleared ? '' : this.document.text.slice(this.gapStart(index), this.gapEnd(index));
  }

  gapStart(index: number): number {
    return index === 0 ? this.contentStart : this.children[index - 1].end;
  }

  gapEnd(index: number): number {
    return index < this.children.length ? this.children[index].start : this.contentEnd;
  }

  cleared(): SourceNode {
    const copy = new SourceNode(this.document, this.element, this.parent, this.start);
    return Object.assign(copy, this, { children: NONE, text: null, isCleared: true });
  }
}

export function sourceNodeOf(element: Element): SourceNode | null {
  return element._origin as SourceNode | null;
}
