import { firstWhere } from '../../base/sorted';
import type { Expansion } from '../record/source-document';
import { lineStartBefore } from '../record/line-starts';

/**
 * Collects stretches of the source and new text. Stretches that touch are joined, and wherever one
 * covers the whole expansion of an entity, the reference is written in its place. So is what was
 * typed, for a stretch that `recover` has mended.
 */
export class Output {
  private written = '';
  private lastText = '';
  /** The stretch of the source that is not written yet. It is empty after new text. */
  private from = 0;
  private to = 0;

  constructor(
    private readonly source: string,
    private readonly expansions: readonly Expansion[],
  ) {}

  copy(start: number, end: number): void {
    if (start === end) return;
    if (start !== this.to) {
      this.flush();
      this.from = start;
    }
    this.to = end;
  }

  /** @param near - If the source has the same text here, it is copied, to keep its entity references. */
  write(text: string, near = this.to): void {
    if (text === '') return;
    if (this.expansions.length > 0 && this.source.startsWith(text, near)) {
      return this.copy(near, near + text.length);
    }
    this.flush();
    this.written += this.lastText = text;
  }

  /** The line end and indentation that the output ends with, or `null` if it is inside a line. */
  lineStart(): string | null {
    return this.to > this.from
      ? lineStartBefore(this.source, this.to, this.from)
      : lineStartBefore(this.lastText, this.lastText.length);
  }

  finish(): string {
    this.flush();
    return this.written;
  }

  private flush(): void {
    const { source, expansions, to } = this;
    if (this.from === to) return;
    for (let index = this.firstExpansion(); expansions[index]?.end <= to; index++) {
      const { start, end, reference } = expansions[index];
      // An entity inside a mended text has been written with that text.
      if (start < this.from) continue;
      this.written += source.slice(this.from, start) + reference;
      this.from = end;
    }
    this.written += source.slice(this.from, to);
    this.from = to;
  }

  /** The index of the first expansion that starts within the waiting stretch, or after it. */
  private firstExpansion(): number {
    // An empty expansion at the very start was written with the stretch before.
    return firstWhere(this.expansions, ({ start, end }) => start >= this.from && end !== this.from);
  }
}
