import { flat } from '../../base/characters';
import { limitFault, type LimitValues } from '../limits';

/** A step that pauses when it needs more input, so its result does not depend on how the input is cut. */
export type Scan<Result = void> = Generator<void, Result, void>;

/** Text that comes in pieces, for code that reads it as if it were whole. */
export class Input {
  /** Whether no more will come. */
  isComplete = false;
  /** The current token is `earlier`, from pieces that are gone, and `text` from `start` to `at`. */
  private earlier = '';
  private text = '';
  private start = 0;
  private at = 0;

  constructor(private readonly limits: LimitValues) {}

  /** What has been taken of the current token. */
  get token(): string {
    return this.earlier + this.text.slice(this.start, this.at);
  }

  /** What has come and is not taken yet. */
  get rest(): string {
    return this.text.slice(this.at);
  }

  push(piece: string): void {
    this.earlier = this.token;
    this.text = flat(this.rest, piece);
    this.start = this.at = 0;
  }

  /** Starts the next token, and returns the one before it. */
  endToken(): string {
    const { token } = this;
    this.earlier = '';
    this.start = this.at;
    return token;
  }

  /** The next character, or `''` at the end. */
  *peek(): Scan<string> {
    while (this.at === this.text.length && !this.isComplete) yield;
    return this.text.charAt(this.at);
  }

  /** Takes the word if it comes next. It waits no longer than it must, for a live feed's sake. */
  *accept(word: string): Scan<boolean> {
    for (;;) {
      const next = this.text.slice(this.at, this.at + word.length);
      if (next === word) return this.take(this.at + word.length) !== '';
      if (this.isComplete || !word.startsWith(next)) return false;
      yield;
    }
  }

  /** Takes all before the first character that a global pattern matches. */
  *until(stop: RegExp): Scan<string> {
    let taken = '';
    for (;;) {
      stop.lastIndex = this.at;
      const isFound = stop.test(this.text);
      taken += this.take(isFound ? stop.lastIndex - 1 : this.text.length);
      if (isFound || this.isComplete) return taken;
      yield;
    }
  }

  /** Takes all before the word. */
  *before(word: string): Scan<string> {
    let taken = '';
    for (;;) {
      const found = this.text.indexOf(word, this.at);
      if (found >= 0) return taken + this.take(found);
      if (this.isComplete) return taken + this.take(this.text.length);
      taken += this.take(Math.max(this.at, this.text.length - word.length + 1));
      yield;
    }
  }

  /** Asks a question of what comes next, and takes nothing. `undefined` from it asks for more input. */
  *lookAhead<Answer>(ask: (rest: string) => Answer | undefined): Scan<Answer | undefined> {
    for (;;) {
      const answer = ask(this.rest);
      if (answer !== undefined || this.isComplete) return answer;
      yield;
    }
  }

  /** Takes characters that have been looked at. */
  skip(count: number): void {
    this.take(this.at + count);
  }

  /** Puts back the last characters that were taken. */
  giveBack(count: number): void {
    if (count > this.at - this.start) {
      this.text = flat(this.earlier, this.text.slice(this.start));
      this.at += this.earlier.length - this.start;
      this.earlier = '';
      this.start = 0;
    }
    this.at -= count;
  }

  private take(end: number): string {
    const taken = this.text.slice(this.at, end);
    this.at = end;
    const length = this.earlier.length + end - this.start;
    if (length > this.limits.token_size) throw limitFault(this.limits, 'token_size', 0);
    return taken;
  }
}
