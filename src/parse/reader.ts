import { BYTE_ORDER_MARK, codePointName, findForbidden } from '../base/characters';
import { hintsOf, withHints } from '../base/hints';
import type { Charset } from '../encoding/charset';
import { Checker, type CheckerSetup } from './check/checker';
import { DocumentDecoder } from './decoder';
import { diagnoseEnd } from './diagnose';
import { AT_END, Fault, ParseError } from './errors';
import { limitFault } from './limits';
import type { Listener } from './listener';
import { Locator } from './locator';
import { Recovery, type RecoveryHost } from './recover/recovery';
import { Segmenter } from './segmenter';

/**
 * Input is parsed in pieces of this size, so that whole and streamed input take the same path. One
 * character past Latin-1 makes V8 store a piece with two bytes for each, so small ones are quicker.
 */
const PIECE_SIZE = 8 * 1024;

/** How one document is read. */
export interface ReaderSetup extends Pick<
  CheckerSetup,
  'limits' | 'isContent' | 'nameMode' | 'suppliedEntities' | 'unread'
> {
  /** Overrides the encoding that the document claims. */
  encoding: { name: string; charset: Charset } | null;
  recovers: boolean;
  /** Whether the document is kept whole, so that the limit on its size applies. */
  isKeptWhole: boolean;
}

/**
 * The one incremental reader behind every way to parse:
 * bytes → decoder → characters → segmenter → xmldom → checker → listener.
 * Each stage hands on all that comes before a fault, so faults are met in document order.
 * With `recover`, a stage that mends the text stands in for the segmenter.
 */
export class Reader implements RecoveryHost {
  readonly checker: Checker;
  readonly decoder: DocumentDecoder;
  readonly recovery: Recovery | null;
  filename: string | null = null;

  private readonly locator = new Locator();
  private readonly segmenter: Segmenter;
  private size = 0;
  private isAtStart = true;
  private isInBytes = false;
  private isInSegment = false;
  /** The first half of a surrogate pair that a piece ended with. */
  private heldBack = '';
  /** Why it takes no input. Making an error is costly, so that waits until one is thrown. */
  private refusal: (() => unknown) | null = null;

  constructor(
    readonly listener: Listener,
    private readonly setup: ReaderSetup,
  ) {
    const { limits, encoding, recovers } = setup;
    this.decoder = new DocumentDecoder((text) => this.takeText(text), encoding, recovers);
    this.segmenter = new Segmenter(limits, (segment) =>
      this.inSegment(segment.text, () => this.checker.read(segment)),
    );
    this.checker = new Checker(listener, {
      limits,
      isContent: setup.isContent,
      nameMode: setup.nameMode,
      suppliedEntities: setup.suppliedEntities,
      unread: setup.unread,
      locator: this.locator,
      onEncoding: (name, offset) => this.declareEncoding(name, offset),
      onNamespaceFault: (fault, outcome) => this.tolerate(fault, outcome),
    });
    this.recovery = recovers ? new Recovery(this, limits) : null;
  }

  /** Whether it has been given any input. */
  get hasBegun(): boolean {
    return this.size > 0;
  }

  /** Whether it is closed, or has failed. */
  get hasEnded(): boolean {
    return this.refusal !== null;
  }

  /** Refuses a document that is known to be too large, before any memory is spent on it. */
  expectSize(size: number): void {
    this.guarded(() => {
      if (size > this.room()) throw limitFault(this.setup.limits, 'document_size', AT_END);
    });
  }

  write(data: string | Uint8Array): void {
    this.guarded(() => {
      const length = Math.min(data.length, Math.floor(this.room()));
      this.size += length;
      if (typeof data === 'string' && length > 0) this.endBytes();
      else this.isInBytes ||= length > 0;
      for (let start = 0; start < length; start += PIECE_SIZE) {
        const end = Math.min(start + PIECE_SIZE, length);
        if (typeof data === 'string') this.takeText(data.slice(start, end));
        else this.decoder.write(data.subarray(start, end));
      }
      if (length < data.length) throw limitFault(this.setup.limits, 'document_size', AT_END);
    });
  }

  close(): void {
    this.guarded(() => {
      this.endBytes();
      this.takeCharacters(this.heldBack);
      if (this.recovery) this.recovery.close();
      else this.readRest();
      this.expectRoot();
    });
    this.refusal = () => new Error('The parser is closed. Make a new one for each document.');
  }

  charset(): Charset | null {
    return this.decoder.charset;
  }

  inSegment(text: string, work: () => void): void {
    this.locator.enter(text);
    this.isInSegment = true;
    work();
    this.isInSegment = false;
  }

  errorAt(fault: Pick<Fault, 'code' | 'message' | 'offset'>): ParseError {
    const place = this.locator.place(fault.offset);
    return withHints(
      new ParseError(fault.code, fault.message, place, this.filename),
      ...hintsOf(fault),
    );
  }

  private declareEncoding(name: string, offset: number): void {
    // A string is decoded already, whatever it declares.
    if (!this.isInBytes) return;
    try {
      this.decoder.declare(name, offset);
    } catch (error) {
      if (!(error instanceof Fault)) throw error;
      this.tolerate(error, `It was read as ${this.decoder.encodingName}`);
    }
  }

  private tolerate(fault: Fault, outcome: string): void {
    if (!this.recovery) throw fault;
    this.recovery.tolerate(fault, outcome);
  }

  private room(): number {
    return this.setup.isKeptWhole ? this.setup.limits.document_size - this.size : Infinity;
  }

  private endBytes(): void {
    if (this.isInBytes) this.decoder.end();
    this.isInBytes = false;
  }

  private takeText(piece: string): void {
    if (piece === '') return;
    this.listener.input(piece);
    let text = this.heldBack + piece;
    if (this.isAtStart && text.startsWith(BYTE_ORDER_MARK)) text = text.slice(1);
    this.isAtStart = false;
    this.heldBack = /[\uD800-\uDBFF]/.test(text.slice(-1)) ? text.slice(-1) : '';
    this.takeCharacters(this.heldBack ? text.slice(0, -1) : text);
  }

  private takeCharacters(text: string): void {
    if (this.recovery) return this.recovery.push(text);
    const bad = findForbidden(text);
    this.segmenter.push(bad < 0 ? text : text.slice(0, bad));
    if (bad < 0) return;
    const cause = `The character ${codePointName(text[bad])} is not allowed in XML`;
    const hint = text[bad] === '\0' ? '. Is this UTF-16, or not text at all?' : '';
    throw new Fault('invalid-character', cause + hint, AT_END);
  }

  private readRest(): void {
    const { text, markupStart } = this.segmenter.rest();
    const { checker } = this;
    const open = checker.innermost;
    if (open) throw diagnoseEnd(text, markupStart, open);
    // Outside the root there may be only whitespace, which the checker sees to.
    const outside = markupStart < 0 ? text : text.slice(0, markupStart);
    this.locator.enter(text);
    this.isInSegment = true;
    if (outside !== '') checker.read({ text: outside, closes: 0, longMarkup: -1 });
    if (markupStart >= 0) throw diagnoseEnd(text, markupStart, null);
  }

  private expectRoot(): void {
    if (this.checker.hasRoot) return;
    const cause = this.size === 0 ? 'The input is empty' : 'The input has no root element';
    throw new Fault('no-root', cause, AT_END);
  }

  /** After any error, the reader only gives that error again. */
  private guarded(work: () => void): void {
    if (this.refusal) throw this.refusal();
    this.refusal = () => new Error('A parser cannot be fed from inside its own target.');
    try {
      work();
      this.refusal = null;
    } catch (thrown) {
      const error = thrown instanceof Fault ? this.located(thrown) : thrown;
      this.refusal = () => error;
      throw error;
    }
  }

  private located(fault: Fault): ParseError {
    // A fault outside a segment lies in the text that has not been handed on.
    if (!this.isInSegment) {
      const { text } = (this.recovery ?? this.segmenter).rest();
      this.locator.enter(fault.code === 'limit' ? text.slice(0, fault.offset) : text);
    }
    return this.errorAt(fault);
  }
}
