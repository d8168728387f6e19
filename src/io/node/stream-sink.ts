import { pause } from '../../base/promises';
import type { Chunk, Sink } from '../sinks';

/** A Node `Writable`, or something that acts like one, as an HTTP response does. */
export interface NodeWritable {
  write(chunk: Chunk, onWritten?: (error?: Error | null) => void): unknown;
  end(): unknown;
  on(event: string, listener: (error: Error) => void): unknown;
  off?(event: string, listener: (error: Error) => void): unknown;
  destroy?(): unknown;
  readonly destroyed?: boolean;
  readonly closed?: boolean;
  readonly errored?: Error | null;
  readonly writableEnded?: boolean;
  readonly writableLength?: number;
}

const POLL_MS = 2;

const closedError = (): Error => new Error('The stream closed before the document was written.');

/** The error for a stream that has ended or been destroyed, which would silently drop a write. */
export function errorIfClosed(stream: NodeWritable): Error | null {
  return stream.destroyed || stream.writableEnded ? (stream.errored ?? closedError()) : null;
}

/**
 * Writes at the pace of a Node stream. Wrappers such as Express's `compression()` drop the
 * callbacks of writes, so those may speed things up but are never relied on.
 */
export class NodeStreamSink implements Sink {
  private failure: Error | null = null;
  /** How many writes have not called back yet. */
  private unconfirmed = 0;
  private hasCalledBack = false;
  private isFull = false;
  private isFinished = false;
  private isClosed = false;
  private waiting: (() => void)[] = [];
  private readonly listeners = new Map<string, (error: Error) => void>();

  constructor(
    private readonly stream: NodeWritable,
    private readonly closes: boolean,
  ) {
    this.listen('error', (error) => (this.failure ??= error));
    this.listen('close', () => (this.isClosed = true));
    this.listen('finish', () => (this.isFinished = true));
  }

  write(chunk: Chunk): Promise<void> | undefined {
    this.failure ??= this.isClosed ? closedError() : errorIfClosed(this.stream);
    if (this.failure) return Promise.reject(this.failure);
    this.unconfirmed++;
    if (this.stream.write(chunk, this.onWritten) !== false) return undefined;
    this.isFull = true;
    // Added only when needed, because some wrappers cannot remove a "drain" listener.
    if (!this.listeners.has('drain')) this.listen('drain', () => (this.isFull = false));
    return this.until(() => !this.isFull || this.unconfirmed === 0);
  }

  async finish(): Promise<void> {
    await (this.closes ? this.end() : this.flushed());
    for (const event of [...this.listeners.keys()]) this.stopListening(event);
  }

  abandon(): void {
    // If the stream may still emit an error, our listener stays, or that error would go uncaught.
    const canStillFail = this.failure !== null || this.unconfirmed !== 0 || this.closes;
    for (const event of [...this.listeners.keys()]) {
      if (event !== 'error' || !canStillFail) this.stopListening(event);
    }
    this.failure ??= closedError();
    this.wake();
    if (this.closes) this.stream.destroy?.();
  }

  private async flushed(): Promise<void> {
    // No event tells that a stream has emptied, if it was never full and does not call back.
    while (this.unconfirmed > 0 && !this.hasCalledBack && !this.failure && !this.isClosed) {
      await Promise.race([this.nextEvent(), pause(POLL_MS)]);
      const isEmpty = !this.isFull && !this.stream.writableLength && !this.stream.destroyed;
      if (isEmpty && !this.hasCalledBack) this.unconfirmed = 0;
    }
    await this.until(() => this.unconfirmed === 0);
  }

  private async end(): Promise<void> {
    const { stream } = this;
    if (!this.failure && !this.isClosed) stream.end();
    await this.until(() => this.isFinished);
    // A file stream closes its file only after "finish", and that can still fail.
    while (stream.destroyed && !this.isClosed && !this.failure) {
      await Promise.race([this.nextEvent(), pause(POLL_MS)]);
      if (stream.closed !== false) break;
    }
    const failure = this.failure ?? stream.errored;
    if (failure) throw failure;
  }

  private async until(isDone: () => boolean): Promise<void> {
    for (;;) {
      if (this.failure) throw this.failure;
      if (isDone()) return;
      if (this.isClosed) throw closedError();
      await this.nextEvent();
    }
  }

  private readonly onWritten = (error?: Error | null): void => {
    this.failure ??= error ?? null;
    this.hasCalledBack = true;
    this.unconfirmed--;
    this.wake();
  };

  private nextEvent(): Promise<void> {
    return new Promise((resolve) => this.waiting.push(resolve));
  }

  private wake(): void {
    for (const resolve of this.waiting.splice(0)) resolve();
  }

  private listen(event: string, note: (error: Error) => void): void {
    const listener = (error: Error): void => {
      note(error);
      this.wake();
    };
    this.listeners.set(event, listener);
    this.stream.on(event, listener);
  }

  private stopListening(event: string): void {
    this.stream.off?.(event, this.listeners.get(event) as (error: Error) => void);
  }
}
