import { detached } from '../base/characters';
import type { SourcePoint } from './errors';

const CONTEXT = 40;

/** Columns count characters, as Python's do, so the second half of a pair does not count. */
function countCharacters(text: string): number {
  return text.length - (text.match(/[\uDC00-\uDFFF]/g)?.length ?? 0);
}

/** Follows lines and columns through a document that is read one segment at a time. */
export class Locator {
  private text = '';
  private hasCarriageReturn = false;
  private line = 1;
  private firstLine = 1;
  /** Where in the segment the current line starts, and where the next one does. */
  private lineStart = 0;
  private nextLineStart = Infinity;
  /** The part of the current line that lay in earlier segments: its length, and its end. */
  private earlierColumns = 0;
  private earlierText = '';

  /** Moves on to the text that follows the current segment. */
  enter(text: string): void {
    const { column, before } = this.place(this.text.length);
    this.earlierColumns = column;
    this.earlierText = detached(before);
    this.text = text;
    this.hasCarriageReturn = text.includes('\r');
    this.firstLine = this.line;
    this.rewind();
  }

  /** The line of an offset in the segment. It is quick as long as offsets do not go back. */
  lineAt(offset: number): number {
    if (offset < this.lineStart) this.rewind();
    while (this.nextLineStart <= offset) {
      this.line++;
      this.lineStart = this.nextLineStart;
      this.nextLineStart = this.lineEndAfter(this.lineStart);
    }
    return this.line;
  }

  /** The line, column and excerpt of an offset. They do not depend on how the input was cut. */
  place(wanted: number): SourcePoint {
    const offset = Math.min(wanted, this.text.length);
    const line = this.lineAt(offset);
    const own = this.text.slice(this.lineStart, offset);
    const continues = this.lineStart === 0;
    const before = ((continues ? this.earlierText : '') + own.slice(-CONTEXT)).slice(-CONTEXT);
    const after = /^<?[^<>\r\n]*>?/.exec(this.text.slice(offset, offset + CONTEXT))?.[0] ?? '';
    const column = (continues ? this.earlierColumns : 0) + countCharacters(own);
    return { line, column, before, after };
  }

  private rewind(): void {
    this.line = this.firstLine;
    this.lineStart = 0;
    this.nextLineStart = this.lineEndAfter(0);
  }

  private lineEndAfter(start: number): number {
    if (!this.hasCarriageReturn) return this.text.indexOf('\n', start) + 1 || Infinity;
    LINE_END.lastIndex = start;
    return LINE_END.test(this.text) ? LINE_END.lastIndex : Infinity;
  }
}

const LINE_END = /\r\n?|\n/g;
