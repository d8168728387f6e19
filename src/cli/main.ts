/** Runs one command line. Each command is loaded only when it is asked for. */

import { type Invocation, readCommandLine } from './command-line';
import { report, Status } from './failures';
import { print } from './output';
import { warnOfSlips } from './warnings';

async function runCommand(invocation: Invocation): Promise<Status> {
  const [{ command }] = invocation.actions;
  warnOfSlips(invocation);
  if (command === 'get') return (await import('./get.js')).printValues(invocation);
  if (command === 'check') return (await import('./check.js')).checkFiles(invocation);
  return (await import('./edit-files.js')).editFiles(invocation);
}

export async function main(args: string[]): Promise<Status> {
  try {
    const request = readCommandLine(args);
    if (typeof request === 'object') return await runCommand(request);
    print(request);
    return Status.success;
  } catch (error) {
    return report(error);
  }
}
