import { isSpecialTag, PI_TAG } from '../../base/node';
import type { Element } from '../../tree/element';
import type { Lookups } from '../../tree/names/lookups';
import { EMPTY_SCOPE, type NamespaceInfo, type Scope } from '../../tree/names/scope';
import type { Format, FormattableOrigin, Spacing } from '../../tree/whitespace/formatting';
import type { Evidence } from '../../tree/whitespace/prose';
import { evidenceOf } from './evidence';
import { lineStartBefore, stepBetween } from './line-starts';
import { withoutOwnComments } from './own-comments';
import { isInstruction, type Piece, piecesOf, replacePieces } from './pieces';
import type { Span } from './places';
import type { SourceDocument } from './source-document';
import { spacingsOf } from './spacings';
import { findUnread, type UnreadContent } from './unread';

const NONE: readonly never[] = [];

/**
 * Where one node stood in its source, and the values that it was read as. Fields of an element can
 * be assigned directly, so the writer finds edits by comparing with these. Copies share one.
 *
 *     <tag a="1">text<child/>tail</tag>tail
 *     ^start     ^contentStart   ^contentEnd
 *                                      ^end
 */
export class SourceNode implements FormattableOrigin {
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
  /** Stands in for the source's gaps after `clear`, which leaves none, `strip_tags` or `with_comments`. */
  editedGaps: readonly string[] | null = null;
  /** The note of `indent`. Only the copies that it makes have this field, so other nodes stay small. */
  declare format?: Format;
  /** Like `format`, these exist only once they are needed. `unread.ts`, `evidence` and `locate` fill them in. */
  declare unreadContent?: UnreadContent;
  declare knownEvidence?: Evidence;
  declare attributeSpans?: Map<string, Span>;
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
    if (this.editedGaps) return this.editedGaps[index] ?? '';
    return this.document.text.slice(this.gapStart(index), this.gapEnd(index));
  }

  /** The source before each child, and last after all of them. */
  get gaps(): string[] {
    return Array.from({ length: this.children.length + 1 }, (_, index) => this.gap(index));
  }

  gapStart(index: number): number {
    return index === 0 ? this.contentStart : this.children[index - 1].end;
  }

  gapEnd(index: number): number {
    return index < this.children.length ? this.children[index].start : this.contentEnd;
  }

  position(): [line: number, column: number] {
    const typed = this.document.typed;
    const { line, column } = typed.positionOf(typed.spanOf(this).start);
    return [line, column];
  }

  get isCleared(): boolean {
    return this.editedGaps === NONE;
  }

  cleared(): SourceNode {
    return this.with({ children: NONE, text: null, editedGaps: NONE, format: undefined });
  }

  get evidence(): Evidence | undefined {
    return this.children.length > 0 ? (this.knownEvidence ??= evidenceOf(this)) : undefined;
  }

  spacingsOf(element: Element, lookups: Lookups): Spacing[] | null {
    return spacingsOf(element, this, lookups);
  }

  formatted(format: Format): SourceNode {
    // Blank lines that an earlier call has taken out do not come back.
    const keepsBlankLines = format.keepsBlankLines && (this.format?.keepsBlankLines ?? true);
    return this.with({ format: { ...format, keepsBlankLines } });
  }

  findUnread(element: Element, withTail: boolean): string | null {
    return findUnread(element, this, withTail);
  }

  withoutHidden(tag: string): SourceNode {
    if (isSpecialTag(this.tag) || this.isCleared) return this;
    const isDropped = (piece: Piece): boolean =>
      piece.kind === 'hidden' && isInstruction(piece) === (tag === PI_TAG);
    const { gaps } = this;
    if (!gaps.some((gap) => piecesOf(gap).some(isDropped))) return this;
    // The texts on both sides must not join to form the end of a CDATA section.
    const mended = ({ kind, raw }: Piece): string =>
      kind === 'text' ? raw.replaceAll(']]>', ']]&gt;') : raw;
    const without = (gap: string): string =>
      replacePieces(gap, (piece) => (isDropped(piece) ? '' : piece.raw));
    return this.with({ editedGaps: gaps.map((gap) => replacePieces(without(gap), mended)) });
  }

  withoutCommentsOf(children: readonly Element[], keepsSpace: boolean): SourceNode {
    let gaps: string[] | undefined;
    const strip = (index: number, side: 'before' | 'after'): void => {
      const gap = gaps?.[index] ?? this.gap(index);
      const rest = withoutOwnComments(gap, side, keepsSpace, this.document);
      if (rest !== gap) (gaps ??= this.editedGaps?.slice() ?? this.gaps)[index] = rest;
    };
    for (const own of children.map(sourceNodeOf)) {
      if (own?.parent?.children !== this.children) continue;
      strip(own.index, 'before');
      strip(own.index + 1, 'after');
    }
    // Without its comments, the source says the same of prose.
    return gaps ? this.with({ editedGaps: gaps, knownEvidence: this.evidence }) : this;
  }

  absorb(element: Element, stripped: ReadonlySet<Element>): void {
    const gaps = [''];
    const children: SourceNode[] = [];
    let hasMarkupInside = false;
    const waiting = this.contentIn(element, stripped).reverse();
    for (let item = waiting.pop(); item !== undefined; item = waiting.pop()) {
      if (typeof item === 'string') {
        gaps[children.length] += item;
      } else if (item instanceof SourceNode) {
        gaps[children.push(item)] = '';
      } else {
        const inner = (sourceNodeOf(item) as SourceNode).contentIn(item, stripped);
        hasMarkupInside ||= inner.some((each) => typeof each === 'string' && /[<&]/.test(each));
        for (const each of inner.reverse()) waiting.push(each);
      }
    }
    if (!hasMarkupInside) return;

    const parent = (element._origin = this.with({ children, editedGaps: gaps }));
    const indexes = new Map(children.map(({ start }, index) => [start, index]));
    for (const child of element._children ?? []) {
      const own = sourceNodeOf(child);
      const index = own?.parent?.children === this.children ? indexes.get(own.start) : undefined;
      if (own && index !== undefined) child._origin = children[index] = own.with({ parent, index });
    }
  }

  /** Its gaps and children in turn. A child that is being stripped is given as the element. */
  private contentIn(
    element: Element,
    stripped: ReadonlySet<Element>,
  ): (string | SourceNode | Element)[] {
    const content: (string | SourceNode | Element)[] = [this.gap(0)];
    this.children.forEach((child, index) => content.push(child, this.gap(index + 1)));
    for (const child of element._children ?? []) {
      const own = sourceNodeOf(child);
      const isStrippedHere = stripped.has(child) && own?.parent?.children === this.children;
      if (isStrippedHere && !isSpecialTag(own.tag)) content[2 * own.index + 1] = child;
    }
    return content;
  }

  private with(changes: Partial<SourceNode>): SourceNode {
    const copy = new SourceNode(this.document, this.element, this.parent, this.start);
    return Object.assign(
      copy,
      this,
      { unreadContent: undefined, knownEvidence: undefined },
      changes,
    );
  }
}

export function sourceNodeOf(element: Element): SourceNode | null {
  return element._origin as SourceNode | null;
}
