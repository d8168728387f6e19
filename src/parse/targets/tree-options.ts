/** The two options of lxml's parser that change the tree as it is built. */

import { isBlank } from '../../base/node';
import { type Element, iselement, type TextPart } from '../../tree/element';
import { hasMixedContent, hasSpacedWords, keepsSpace } from '../../tree/whitespace/prose';
import type { Observer } from './target';

/** Removes the whitespace among an element's children, and says whether it was layout and so could go. */
function dropLayout(element: Element, isSpaceKept: boolean): boolean {
  if (hasMixedContent(element) || hasSpacedWords(element)) return false;
  if (isSpaceKept || element.length === 0) return true;
  element.text = null;
  for (const child of element._children ?? []) child.tail = null;
  return true;
}

/** {@link dropLayout} for a whole tree, but for all that is inside prose. */
function dropAllLayout(root: Element): void {
  const waiting = [{ element: root, inherited: false }];
  for (let next = waiting.pop(); next; next = waiting.pop()) {
    const inherited = keepsSpace(next.element, next.inherited);
    if (!dropLayout(next.element, inherited)) continue;
    for (const element of next.element._children ?? []) waiting.push({ element, inherited });
  }
}

/** `remove_blank_text`. */
export class BlankRemover implements Observer {
  private root: Element | null = null;
  private readonly open: { keepsSpace: boolean; isInProse: boolean; hasText: boolean }[] = [];

  /** @param isStreaming - In a stream, only the text so far can tell that an element is inside prose. */
  constructor(private readonly isStreaming: boolean) {}

  start(node: unknown): void {
    const parent = this.open.at(-1);
    this.root ??= node as Element;
    const isInProse = parent !== undefined && (parent.isInProse || parent.hasText);
    this.open.push({
      keepsSpace: keepsSpace(node as Element, parent?.keepsSpace ?? false),
      isInProse,
      hasText: false,
    });
  }

  text(text: string): void {
    this.open[this.open.length - 1].hasText ||= !isBlank(text);
  }

  end(node: unknown): void {
    const own = this.open.pop();
    if (this.isStreaming && own && !own.isInProse) dropLayout(node as Element, own.keepsSpace);
  }

  close(): void {
    if (this.root && !this.isStreaming) dropAllLayout(this.root);
  }
}

/** `strip_cdata: false`. */
export class SectionKeeper implements Observer {
  /** The text since the last node, and the node that it belongs to. */
  private runs: TextPart[] = [];
  private owner: [node: Element, field: 'text' | 'tail'] | null = null;

  start(node: unknown): void {
    this.moveTo(node as Element, 'text');
  }

  end(node: unknown): void {
    this.moveTo(node as Element, 'tail');
  }

  leaf(kind: string, node: unknown, _token: unknown, text?: string): void {
    if (iselement(node) && node._parent) this.moveTo(node, 'tail');
    else if (kind === 'cdata') this.runs.push({ text: text ?? '', isCdata: true });
  }

  text(text: string): void {
    this.runs.push({ text, isCdata: false });
  }

  private moveTo(next: Element, nextField: 'text' | 'tail'): void {
    if (this.owner && this.runs.some(({ isCdata }) => isCdata)) {
      const [node, field] = this.owner;
      node._sections = { text: [], tail: [], ...node._sections, [field]: this.runs };
    }
    this.runs = [];
    this.owner = [next, nextField];
  }
}
