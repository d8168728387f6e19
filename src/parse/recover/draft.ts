import type { ParseErrorCode } from '../errors';

/** How many repairs of each kind `error_log` holds. Later ones are made all the same. */
const LOG_SIZE = 1000;

/** A kind of repair. */
export interface Remedy {
  code: ParseErrorCode;
  /** The fault, and what was done about it. */
  message: string;
  /** Whether it decides which element something belongs to. */
  isGuess?: boolean;
  /** Whether it leaves out input that may have said something. */
  isLoss?: true;
}

export interface Repair extends Remedy {
  /** Where in the original text the fault is. */
  offset: number;
}

/** Counts guesses apart from harmless repairs, so that those cannot crowd them out of a log. */
export class LogQuota {
  private guesses = 0;
  private others = 0;

  admits({ code, isGuess }: Remedy): boolean {
    return code === 'unexpected-end' || (isGuess ? this.guesses++ : this.others++) < LOG_SIZE;
  }
}

/** One text or piece of markup: as it was typed, and as well-formed XML. */
export class Draft {
  original = '';
  mended = '';
  readonly repairs: Repair[] = [];
  /** In a start tag, how each attribute that was mended had been typed. */
  typedAttributes: Map<string, string> | null = null;

  private quota: LogQuota | null = null;

  /** The first repair that is a guess. The quota always has room for it. */
  get guess(): Repair | null {
    return this.repairs.find(({ isGuess }) => isGuess) ?? null;
  }

  /** Adds text that needs no repair. */
  keep(text: string): this {
    this.original += text;
    this.mended += text;
    return this;
  }

  replace(original: string, mended: string, remedy: Remedy): this {
    this.note(remedy, this.original.length);
    this.original += original;
    this.mended += mended;
    return this;
  }

  append(other: Draft): this {
    const shift = this.original.length;
    for (const repair of other.repairs) this.note(repair, shift + repair.offset);
    this.original += other.original;
    this.mended += other.mended;
    return this;
  }

  private note(remedy: Remedy, offset: number): void {
    if ((this.quota ??= new LogQuota()).admits(remedy)) this.repairs.push({ ...remedy, offset });
  }
}
