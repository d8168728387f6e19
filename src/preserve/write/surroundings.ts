import { isBlank } from '../../base/node';
import type { Escaper } from '../../serialize/escaper';
import { spellAside } from '../../serialize/xml/plain';
import type { DocumentRecord, Side } from '../../tree/document-record';
import type { Element } from '../../tree/element';
import { hasLineEnd } from '../../tree/whitespace/prose';
import { fillSlots } from '../layout/slots';
import type { Span } from '../record/places';
import type { SourceDocument } from '../record/source-document';
import type { SourceFaults } from './source-faults';

/** A comment, a PI or the DOCTYPE, with the whitespace after it. */
interface Item {
  markup: string;
  space: string;
  isNew?: boolean;
}

/** Writes what stands around the root of a preserved document. Only what has changed is spelt anew. */
export class Surroundings {
  constructor(
    private readonly document: SourceDocument,
    private readonly record: DocumentRecord,
    private readonly escaper: Escaper,
    readonly faults: SourceFaults,
  ) {}

  /** From `start`, which is after the declaration, up to the root. `doctype` replaces the source's. */
  before(start: number, doctype: string | undefined): string {
    const { newline, root, doctype: oldDoctype } = this.document;
    const spans: Span[] = this.document.asides.filter(({ side }) => side === 'prolog');
    const starts = [...spans, oldDoctype ?? root, root]
      .map((span) => span.start)
      .sort((a, b) => a - b);
    const nextStart = new Map(
      starts.map((each, index) => [each, starts[index + 1]] as const).reverse(),
    );
    const spaceAfter = (span: Span): string => this.space(span.end, nextStart.get(span.start));

    const placed = this.place('prolog', spans);
    const items = placed.map(({ markup, span }): Item => ({
      markup,
      space: span ? spaceAfter(span) : newline,
      isNew: !span,
    }));
    if (oldDoctype) {
      // New nodes stay with what follows them, so the DOCTYPE comes right after the last that preceded it.
      const index = placed.findLastIndex(({ span }) => span && span.start < oldDoctype.start) + 1;
      items.splice(index, 0, {
        markup: doctype ?? this.faults.slice(oldDoctype.start, oldDoctype.end),
        space: spaceAfter(oldDoctype),
      });
    } else if (doctype) {
      items.push({ markup: doctype, space: newline });
    }

    let written = '';
    let space = this.space(start, starts[0]);
    const first = spans[0] as Span | undefined;
    // If a node on the declaration's line was removed, the line end after it stays.
    if (
      start > 0 &&
      first?.start === starts[0] &&
      !hasLineEnd(space) &&
      !placed.some(({ span }) => span === first)
    ) {
      space = spaceAfter(first);
    }
    for (const item of items) {
      const needsLine = item.isNew && !hasLineEnd(space) && (start > 0 || written !== '');
      written += (needsLine ? newline : space) + item.markup;
      space = item.space;
    }
    return written + space;
  }

  /** From the end of the root to the end of the document. */
  after(): string {
    const { newline, root } = this.document;
    const spans: Span[] = this.document.asides.filter(({ side }) => side === 'epilog');
    const spaces = new Map(
      spans.map((span, index) => [span, this.space((spans[index - 1] ?? root).end, span.start)]),
    );
    let written = '';
    let followsNew = false;
    for (const { markup, span } of this.place('epilog', spans)) {
      const space = span ? (spaces.get(span) as string) : newline;
      written += (followsNew && !hasLineEnd(space) ? newline : space) + markup;
      followsNew = !span;
    }
    return written + this.space((spans.at(-1) ?? root).end);
  }

  /** What to write for the source between two parts, or after the last. */
  private space(start: number, end?: number): string {
    const typed = this.faults.slice(start, end);
    const becomesLineEnd =
      this.record.wantsLines && start > 0 && isBlank(typed) && !hasLineEnd(typed);
    return becomesLineEnd ? this.document.newline : typed;
  }

  /** The markup of each node of a side, and the source's node whose place it has, if any. */
  private place(side: Side, spans: Span[]): { markup: string; span: Span | undefined }[] {
    const { record, document } = this;
    const nodes = record.checked(side);
    const sourceOf = (node: Element): Span | undefined => document.asides[record.placeOf(node)];
    const indexes = new Map(spans.map((span, index) => [span as Span | undefined, index]));
    const slots = fillSlots(
      nodes.map((node) => indexes.get(sourceOf(node)) ?? -1),
      spans.length,
    );
    return nodes.map((node, index) => {
      const source = record.isEdited(node) ? undefined : sourceOf(node);
      const markup = source
        ? this.faults.slice(source.start, source.end)
        : spellAside(node, this.escaper).replaceAll('\n', document.newline);
      return { markup, span: spans[slots.slotOf[index]] };
    });
  }
}
