/**
 * Finds nodes in the text as it was typed. The recorded text differs from that: it has entities spelt
 * out and faults mended, and no byte order mark.
 */
import { firstWhere } from '../../base/sorted';
import type { Expansion, SourceDocument } from './source-document';

/** A stretch of a text. */
export interface Span {
  start: number;
  end: number;
}

/** A stretch of the recorded text that was typed otherwise, and where what was typed starts. */
interface Replacement extends Expansion {
  typedStart: number;
  isEntity: boolean;
}

const offsetsAfter = (text: string, pattern: RegExp): number[] =>
  Array.from(text.matchAll(pattern), (match) => match.index + match[0].length);

/** A document's text as it was typed, without its byte order mark. */
export class TypedText {
  readonly text: string;
  private readonly replacements: Replacement[] = [];
  private readonly lineStarts: number[];
  /** Where each character ends that takes two code units. */
  private readonly pairEnds: number[];

  constructor({ text, patches, expansions }: SourceDocument) {
    const entities = new Set(expansions);
    let typed = '';
    let from = 0;
    for (const each of [...patches, ...expansions].sort((a, b) => a.start - b.start)) {
      // An entity inside a mended text is part of what was typed for that.
      if (each.start < from) continue;
      typed += text.slice(from, each.start);
      this.replacements.push({ ...each, typedStart: typed.length, isEntity: entities.has(each) });
      typed += each.reference;
      from = each.end;
    }
    this.text = typed + text.slice(from);
    this.lineStarts = [0, ...offsetsAfter(this.text, /\r\n?|\n/g)];
    this.pairEnds = offsetsAfter(this.text, /[\uDC00-\uDFFF]/g);
  }

  /** What was typed for a stretch of the recorded text. For a part of an entity, that is the reference. */
  spanOf({ start, end }: Span): Span {
    return { start: this.typedStart(start), end: this.typedEnd(start, end) };
  }

  /** The line from 1, and the column from 0 in characters. */
  positionOf(offset: number): { line: number; column: number } {
    const line = firstWhere(this.lineStarts, (start) => start > offset);
    const lineStart = this.lineStarts[line - 1];
    const pairsBefore = (at: number): number => firstWhere(this.pairEnds, (end) => end > at);
    return { line, column: offset - lineStart - (pairsBefore(offset) - pairsBefore(lineStart)) };
  }

  private typedStart(offset: number): number {
    const last = this.lastBefore(offset + 1);
    if (!last) return offset;
    return offset < last.end ? last.typedStart : after(last, offset);
  }

  private typedEnd(start: number, offset: number): number {
    const last = this.lastBefore(offset);
    if (!last) return offset;
    if (offset >= last.end) return after(last, offset);
    // An end tag that `recover` has put in front of something was never typed.
    const isSupplied = !last.isEntity && start < last.start;
    return isSupplied ? last.typedStart : after(last, last.end);
  }

  private lastBefore(offset: number): Replacement | undefined {
    return this.replacements[firstWhere(this.replacements, ({ start }) => start >= offset) - 1];
  }
}

/** The typed offset for a recorded one that follows this replacement. */
function after({ typedStart, reference, end }: Replacement, offset: number): number {
  return typedStart + reference.length + offset - end;
}
