import { limitFault, type LimitValues } from '../limits';

/** Work that pauses whenever it needs more input, and so is the same for every cut. */
export type Scan<Result = void> = Generator<void, Result, void>;

/** Text that comes in pieces, for code that reads it as if it were whole. */
export class Input {
  /** Whether no more will come. */
  isComplete = false;
  /** What has been taken of the current token. */
  token = '';
  private text = '';
  private at = 0;

  constructor(private readonly limits: LimitValues) {}

  /** What has come and is not taken yet. */
  get rest(): string {
    return this.text.slice(this.at);
  }

  push(piece: string): void {
    this.text = this.rest + piece;
    this.at = 0;
  }

  /** Starts the next token, and returns the one before it. */
  endToken(): string {
    const { token } = this;
    this.token = '';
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

  /** Puts back the last characters that were taken. */
  giveBack(count: number): void {
    const kept = this.token.length - count;
    if (count <= this.at) this.at -= count;
    else [this.text, this.at] = [this.token.slice(kept) + this.rest, 0];
    this.token = this.token.slice(0, kept);
  }

  private take(end: number): string {
    const taken = this.text.slice(this.at, end);
    this.at = end;
    this.token += taken;
    if (this.token.length > this.limits.token_size) throw limitFault(this.limits, 'token_size', 0);
    return taken;
  }
}
