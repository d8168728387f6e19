import { flat } from '../base/characters';
import { limitFault, type LimitValues } from './limits';

/** A run of text that ends right after complete markup, so that xmldom can read it alone. */
export interface Segment {
  text: string;
  /** How many elements it closes that were opened before it. */
  closes: number;
  /** Where its last piece of markup starts, if that is too long for xmldom. Otherwise -1. */
  longMarkup: number;
}

enum State {
  Text,
  /** At a "<" that does not yet show what it starts. */
  Opening,
  Tag,
  Doctype,
  Subset,
  /** Inside quotes, a comment, a PI or a CDATA section. */
  Enclosed,
}

/** xmldom's patterns overflow the stack at about ten times this length. */
export const LONG_MARKUP = 1_000_000;

const [QUOTE, APOSTROPHE, SLASH, LESS_THAN, GREATER_THAN, BANG, QUESTION] = [...`"'/<>!?`].map(
  (character) => character.charCodeAt(0),
);
const DOCTYPE_STOPS = /["'[>]/g;
const SUBSET_STOPS = /["'\]<]/g;

/**
 * Finds where markup ends, in text that comes in pieces. It reports no faults: malformed markup
 * is handed on for xmldom to refuse. Each character is looked at once, however small the pieces.
 */
export class Segmenter {
  /** Text that was scanned but is not yet followed by the end of markup. */
  private held: string[] = [];
  /** The piece being scanned. Between pieces, the few characters that await more. */
  private text = '';
  private at = 0;
  /** What comes before `released` was handed on. What comes before `complete` can be. */
  private released = 0;
  private complete = 0;
  /** Where the current text or markup began. It is negative if that was in an earlier piece. */
  private tokenStart = 0;

  private state = State.Text;
  private terminator = '';
  private afterTerminator = State.Text;
  private isEndTag = false;
  /** The depth, and the lowest it has been, compared with the start of the segment. */
  private depth = 0;
  private lowestDepth = 0;

  constructor(
    private readonly limits: LimitValues,
    private readonly emit: (segment: Segment) => void,
  ) {}

  push(piece: string): void {
    this.text = this.text === '' ? piece : flat(this.text, piece);
    while (this.at < this.text.length && this.step());
    this.checkSize(this.text.length);
    this.release(-1);

    const { text, at, released } = this;
    if (at > released) this.held.push(text.slice(released, at));
    this.text = text.slice(at);
    this.tokenStart -= at;
    this.at = this.released = this.complete = 0;
  }

  /** The text that has not been handed on, and where in it unfinished markup starts, or -1. */
  rest(): { text: string; markupStart: number } {
    const text = this.held.join('') + this.text.slice(this.released);
    const tokenStart = text.length - (this.text.length - this.tokenStart);
    return { text, markupStart: this.state === State.Text ? -1 : tokenStart };
  }

  /** Scans on, and says whether more can be done without more text. */
  private step(): boolean {
    switch (this.state) {
      case State.Text:
        return this.scanText();
      case State.Opening:
        return this.scanOpening();
      case State.Tag:
        return this.scanTag();
      case State.Enclosed:
        return this.scanEnclosed();
      default:
        return this.scanDoctype();
    }
  }

  private scanText(): boolean {
    const open = this.text.indexOf('<', this.at);
    this.at = open < 0 ? this.text.length : open;
    if (open < 0) return false;
    this.checkSize(open);
    this.tokenStart = open;
    this.state = State.Opening;
    return this.scanOpening();
  }

  private scanOpening(): boolean {
    const { text, at } = this;
    if (at + 1 >= text.length) return false;
    const second = text.charCodeAt(at + 1);
    if (second === QUESTION) return this.enclose(2, '?>', State.Text);
    if (second === BANG) {
      const start = text.slice(at, at + 9);
      if (start.startsWith('<!--')) return this.enclose(4, '-->', State.Text);
      if (start === '<![CDATA[') return this.enclose(9, ']]>', State.Text);
      if (start === '<!DOCTYPE') return this.moveTo(at + 9, State.Doctype);
      if (['<!--', '<![CDATA[', '<!DOCTYPE'].some((each) => each.startsWith(start))) return false;
    }
    this.isEndTag = second === SLASH;
    this.moveTo(at + 1, State.Tag);
    return this.scanTag();
  }

  private scanTag(): boolean {
    const { text } = this;
    for (let at = this.at; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code > GREATER_THAN) continue;
      if (code === GREATER_THAN) {
        if (this.isEndTag) this.lowestDepth = Math.min(this.lowestDepth, --this.depth);
        else if (text.charCodeAt(at - 1) !== SLASH) this.depth++;
        return this.endMarkup(at + 1);
      }
      if (code === QUOTE || code === APOSTROPHE) {
        const quote = code === QUOTE ? '"' : "'";
        const close = text.indexOf(quote, at + 1);
        if (close < 0) return this.enclose(at + 1 - this.at, quote, State.Tag);
        at = close;
      } else if (code === LESS_THAN) {
        return this.endSegment(at + 1);
      }
    }
    // A "/" at the end is scanned again with the next piece, which may make it "/>".
    this.at = text.endsWith('/') ? text.length - 1 : text.length;
    return false;
  }

  private scanEnclosed(): boolean {
    const { text, terminator } = this;
    const found = text.indexOf(terminator, this.at);
    if (found < 0) {
      this.at = Math.max(this.at, text.length - terminator.length + 1);
      return false;
    }
    const end = found + terminator.length;
    if (this.afterTerminator !== State.Text) return this.moveTo(end, this.afterTerminator);
    const length = end - this.tokenStart;
    this.endMarkup(end);
    if (length > LONG_MARKUP) this.release(length);
    return true;
  }

  private scanDoctype(): boolean {
    const { text, state } = this;
    const stops = state === State.Doctype ? DOCTYPE_STOPS : SUBSET_STOPS;
    stops.lastIndex = this.at;
    const stop = stops.exec(text);
    const at = (this.at = stop ? stop.index : text.length);
    if (!stop) return false;
    if (stop[0] === '>') return this.endSegment(at + 1);
    if (stop[0] === '[') return this.moveTo(at + 1, State.Subset);
    if (stop[0] === ']') return this.moveTo(at + 1, State.Doctype);
    if (stop[0] !== '<') return this.enclose(1, stop[0], state);
    const start = text.slice(at, at + 4);
    if (start === '<!--') return this.enclose(4, '-->', state);
    if (start.startsWith('<?')) return this.enclose(2, '?>', state);
    return !'<!--'.startsWith(start) && this.moveTo(at + 1, state);
  }

  private moveTo(at: number, state: State): true {
    this.at = at;
    this.state = state;
    return true;
  }

  private enclose(openerLength: number, terminator: string, afterwards: State): true {
    this.terminator = terminator;
    this.afterTerminator = afterwards;
    return this.moveTo(this.at + openerLength, State.Enclosed);
  }

  private endMarkup(end: number): true {
    this.checkSize(end);
    this.complete = this.tokenStart = end;
    return this.moveTo(end, State.Text);
  }

  /**
   * After a broken tag, or a DOCTYPE that may be broken, xmldom could read further than we did.
   * So the segment ends here, and the error is the same however the input was cut.
   */
  private endSegment(end: number): true {
    this.endMarkup(end);
    this.release(-1);
    return true;
  }

  private checkSize(end: number): void {
    if (end - this.tokenStart <= this.limits.token_size) return;
    // The text before the token is read first, since it may hold an earlier fault.
    this.release(-1);
    // Joining the token would double the memory it takes, so only the text before it is kept.
    const heldLength = this.held.reduce((sum, piece) => sum + piece.length, 0);
    const offset = heldLength + this.tokenStart - this.released;
    let kept = 0;
    this.held = [...this.held, this.text.slice(this.released)].filter(
      (piece) => (kept += piece.length) - piece.length < offset,
    );
    this.text = '';
    throw limitFault(this.limits, 'token_size', offset);
  }

  private release(longLength: number): void {
    if (this.complete === this.released) return;
    this.held.push(this.text.slice(this.released, this.complete));
    const text = this.held.join('');
    const closes = -this.lowestDepth;
    this.held = [];
    this.released = this.complete;
    this.depth = this.lowestDepth = 0;
    this.emit({ text, closes, longMarkup: longLength < 0 ? -1 : text.length - longLength });
  }
}
