import type { Token } from '../listener';

const NOT_SIMPLE = /[&\r\x85\u2028]|\]\]>/g;

/** Text that is being read, a segment or an entity's replacement, and the current token in it. */
export class TokenCursor implements Token {
  start = 0;
  end = 0;
  private nextNotSimple = -1;

  /**
   * @param base - Where the text starts in the document, or `null` for an entity.
   * @param depth - How many elements are open that this text may not close.
   */
  constructor(
    readonly text: string,
    readonly base: number | null,
    readonly depth: number,
  ) {}

  /** The current token as it is spelt. */
  get markup(): string {
    return this.text.slice(this.start, this.end);
  }

  /** Whether a stretch has no reference, "]]>" or line end but LF. The next such place is remembered, for speed. */
  isSimple(start: number, end: number): boolean {
    if (this.nextNotSimple < start) {
      NOT_SIMPLE.lastIndex = start;
      this.nextNotSimple = NOT_SIMPLE.exec(this.text)?.index ?? this.text.length;
    }
    return this.nextNotSimple >= end;
  }

  /** The text from just after an opening quote up to its closing one. */
  quotedAt(start: number): string {
    return this.text.slice(start, this.text.indexOf(this.text[start - 1], start));
  }
}
