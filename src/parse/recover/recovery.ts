import type { Charset } from '../../encoding/charset';
import type { Checker } from '../check/checker';
import { Fault, type ParseError } from '../errors';
import type { LimitValues } from '../limits';
import type { Listener } from '../listener';
import { LONG_MARKUP, type Segment } from '../segmenter';
import { Draft, LogQuota, type Repair } from './draft';
import { Input, type Scan } from './input';
import { Mender, type DraftSink } from './mender';
import { TextMender } from './text';

/** What a {@link Recovery} needs of the reader. */
export interface RecoveryHost {
  readonly checker: Checker;
  readonly listener: Listener;
  charset(): Charset | null;
  /** Has `work` read a stretch of the input. The offsets of faults count from its start. */
  inSegment(original: string, work: () => void): void;
  errorAt(repair: Repair): ParseError;
}

/** It is 0 if the draft starts with a comment, PI or CDATA section that may be too long for xmldom. */
function longMarkupOf({ mended }: Draft): number {
  return mended.length > LONG_MARKUP && /^<(\?|!-|!\[)/.test(mended) ? 0 : -1;
}

/** With `recover`, takes the segmenter's place: it mends the text, hands it on, and keeps the log. */
export class Recovery implements DraftSink {
  readonly log: ParseError[] = [];
  /** The first repair that had to guess the document's structure. */
  guess: ParseError | null = null;
  /** The first repair that left out input. */
  loss: ParseError | null = null;

  private readonly quota = new LogQuota();
  private readonly input: Input;
  private readonly mender: Mender;
  private readonly scan: Scan;
  /** Markup that needed no repair is read in one go, at the end of a piece. */
  private sound = { text: '', depth: 0, closes: 0 };

  constructor(
    private readonly host: RecoveryHost,
    limits: LimitValues,
  ) {
    const text = new TextMender(host.checker.entities, () => host.charset());
    this.input = new Input(limits);
    this.mender = new Mender(this.input, text, limits, this);
    this.scan = this.mender.mend();
  }

  push(piece: string): void {
    this.input.push(piece);
    try {
      this.scan.next();
    } finally {
      // What precedes a fault is handed on first.
      this.readSound();
    }
  }

  close(): void {
    this.input.isComplete = true;
    this.push('');
  }

  /** The text that has not been handed on. */
  rest(): { text: string } {
    return { text: this.mender.run.draft.original + this.input.token + this.input.rest };
  }

  /** Logs a fault that a later stage has found, and what became of it. */
  tolerate({ code, message, offset }: Fault, outcome: string, isLoss?: true): void {
    this.report({ code, message: `${message}. ${outcome}`, offset, isLoss });
  }

  take(draft: Draft, depthChange: number): void {
    const { mended: text } = draft;
    const longMarkup = longMarkupOf(draft);
    // The version in a declaration decides what needs repair after it, so it is read at once.
    if (draft.repairs.length > 0 || longMarkup >= 0 || text.startsWith('<?xml')) {
      this.readSound();
      return this.read({ text, closes: Math.max(-depthChange, 0), longMarkup }, draft);
    }
    const { sound } = this;
    sound.text += text;
    sound.depth += depthChange;
    sound.closes = Math.max(sound.closes, -sound.depth);
  }

  /** xmldom alone can tell whether a DOCTYPE is sound, and the entities must be known at once. */
  takeDoctype(draft: Draft): void {
    this.readSound();
    this.read({ text: draft.mended, closes: 0, longMarkup: -1 }, draft, (fault) => {
      if (fault.code === 'limit') throw fault;
      this.tolerate(fault, 'The rest of the DOCTYPE was skipped', true);
    });
  }

  private readSound(): void {
    const { text, closes } = this.sound;
    if (text === '') return;
    this.sound = { text: '', depth: 0, closes: 0 };
    this.read({ text, closes, longMarkup: -1 }, new Draft().keep(text));
  }

  private read(segment: Segment, draft: Draft, onFault?: (fault: Fault) => void): void {
    this.host.inSegment(draft.original, () => {
      for (const repair of draft.repairs) this.report(repair);
      try {
        if (segment.text !== '') this.host.checker.read(segment);
      } catch (error) {
        if (!onFault || !(error instanceof Fault)) throw error;
        onFault(error);
      }
    });
    this.host.listener.mended(segment.text, draft.repairs.length > 0 ? draft : null);
  }

  private report(repair: Repair): void {
    if (repair.isGuess) this.guess ??= this.host.errorAt(repair);
    if (repair.isLoss) this.loss ??= this.host.errorAt(repair);
    if (this.quota.admits(repair)) this.log.push(this.host.errorAt(repair));
  }
}
