import { hasMethod } from './arguments';

/** `Then` if a function that returns `Result` is async, and `Else` if not, or if nothing is known. */
export type IfAsync<Result, Then, Else> = unknown extends Result
  ? Else
  : [Result] extends [never]
    ? Else
    : Result extends PromiseLike<unknown>
      ? Then
      : Else;

export function isPromise(value: unknown): value is Promise<unknown> {
  return hasMethod(value, 'then');
}

/** Settles as the work does, or rejects as soon as the signal is aborted. */
export function unlessAborted<Result>(
  work: Result | Promise<Result>,
  signal: AbortSignal | undefined,
): Promise<Result> {
  if (!signal) return Promise.resolve(work);
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(signal.reason as Error);
    if (signal.aborted) abort();
    signal.addEventListener('abort', abort);
    void Promise.resolve(work)
      .then(resolve, reject)
      .finally(() => signal.removeEventListener('abort', abort));
  });
}

export function pause(milliseconds: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, milliseconds));
}
