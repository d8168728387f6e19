#!/usr/bin/env node
/** The command `xml-etree`. The library never loads it. */
import { readCommandLine, type Invocation } from './command-line';
import { checkFiles } from './check';
import { editFiles } from './edit-files';
import { changeFor } from './changes';
import { report, Status } from './failures';
import { printValues } from './get';
import { HELP, version } from './help';
import { print } from './output';

function runCommand(invocation: Invocation): Status | Promise<Status> {
  if (invocation.command === 'get') return printValues(invocation);
  if (invocation.command === 'check') return checkFiles(invocation);
  return editFiles(invocation, changeFor(invocation));
}

async function main(args: string[]): Promise<Status> {
  try {
    const request = readCommandLine(args);
    if (typeof request === 'object') return await runCommand(request);
    print(request === 'help' ? HELP : `${version()}\n`);
    return Status.success;
  } catch (error) {
    return report(error);
  }
}

void main(process.argv.slice(2)).then((status) => (process.exitCode = status));
