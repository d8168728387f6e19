/**
 * The one policy for files that another program holds. On Windows, an editor, a virus scanner or an
 * indexer makes calls fail for a moment, so a step is tried again. Elsewhere it is tried once.
 */
import { pause } from '../../base/promises';
import { errorCode, isWindows, sleep } from './descriptors';

const HELD = ['EPERM', 'EBUSY', 'EACCES'];
const RETRY_FOR_MS = 2000;
const PAUSE_MS = 20;

/** Whether the error may only mean that another program has the file open. */
export const mayBeHeld = (error: unknown): boolean =>
  isWindows() && HELD.includes(errorCode(error));

/** It must be safe to repeat. It is told whether a failure will now be final. */
type Step<Result> = (isLastTry: boolean) => Result;

/** Runs the step, and repeats it for a while if its file is held. */
export function whenFree<Result>(step: Step<Result>): Result {
  const deadline = performance.now() + RETRY_FOR_MS;
  for (;;) {
    const isLastTry = performance.now() > deadline;
    try {
      return step(isLastTry);
    } catch (error) {
      if (isLastTry || !mayBeHeld(error)) throw error;
    }
    sleep(PAUSE_MS);
  }
}

/** {@link whenFree} without blocking. */
export async function whenFreeAsync<Result>(step: Step<Result | Promise<Result>>): Promise<Result> {
  const deadline = performance.now() + RETRY_FOR_MS;
  for (;;) {
    const isLastTry = performance.now() > deadline;
    try {
      return await step(isLastTry);
    } catch (error) {
      if (isLastTry || !mayBeHeld(error)) throw error;
    }
    await pause(PAUSE_MS);
  }
}
