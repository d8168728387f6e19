/** Ctrl-C during an edit in place. It leaves all files written or none, and the user is told which. */
import { setImmediate as nextTurn } from 'node:timers/promises';
import { runInNewContext } from 'node:vm';
import { Status } from './failures';
import { printError } from './output';

function endBy(signal: NodeJS.Signals, outcome: string): void {
  printError(`xml-etree: Interrupted. ${outcome}`);
  process.kill(process.pid, signal);
}

/** Runs work that writes nothing. A listener would hear of Ctrl-C only after it, but `vm` stops it at once. */
export function interruptible(work: () => Status): Status {
  try {
    return runInNewContext(
      'work()',
      { work },
      { breakOnSigint: true, displayErrors: false },
    ) as Status;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ERR_SCRIPT_EXECUTION_INTERRUPTED') throw error;
    endBy('SIGINT', 'No file was changed.');
    return Status.trouble;
  }
}

/** Holds back Ctrl-C and its kin until the files are saved, and then lets them end the process. */
export async function uninterrupted(save: () => Status): Promise<Status> {
  const signals = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
  const received: NodeJS.Signals[] = [];
  const hold = (signal: NodeJS.Signals): unknown => received.push(signal);
  for (const signal of signals) process.on(signal, hold);
  const status = save();
  // A signal is delivered by the event loop, within two of its turns.
  await nextTurn();
  await nextTurn();
  for (const signal of signals) process.off(signal, hold);
  if (received.length > 0)
    endBy(
      received[0],
      status === Status.success ? 'All files were written.' : 'A write had failed.',
    );
  return status;
}
