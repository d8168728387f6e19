/** Turns errors into messages on standard error, and into an exit status. */
import * as util from 'node:util';
import { api } from '../core';
import { labelOf } from './input';
import { OutputError, printError } from './output';

/** The exit status. Of several, the highest counts. */
export const Status = { success: 0, badDocument: 1, trouble: 2 } as const;
export type Status = (typeof Status)[keyof typeof Status];

/** The arguments are wrong, whatever the files hold. */
export class UsageError extends Error {}

/** The library's hints name its options. These are the command's words for them. */
const HINTS: [inLibrary: RegExp, inCommand: string][] = [
  [/\{ create: true \}/, '--create'],
  [/\{ missing_ok: true \}/, '--missing-ok'],
  [/\{ namespaces: \{ (\S+): 'its namespace' \} \}/, '--ns $1=URI'],
  [/\{ variables: \{ (\S+): … \} \}/, '--var $1=VALUE'],
  [/Write the name as .* \{ nsmap: \{ (\S+): uri \} \}/, 'Declare it with xmlns:$1="URI"'],
  [/For values, use xpath\./, 'For values, use get.'],
  [/^put cannot/, 'Cannot'],
  [/ The tree has comments and PIs only with .*/, ''],
  [/\{ recover: true \}/, '--recover'],
  [/^rewrite (does not change .*? guessed\.).*\n/, 'xml-etree $1\n'],
  [/, or pass (it as in )?\{ encoding: '[^']*' \}/, ''],
  [/\.? If you (know the real one|trust the input), .*\}/, ''],
  [/\.? To write it anyway, pass \{ errors: .*/, ''],
  [/, as with zlib\.createGunzip\(\)/, ''],
  [/\{ locations: \{ '(.*)': path \} \}/, '--location $1=FILE'],
  [/(that was not read)\. Replace it, or give its text in XMLParser\.entity/, '$1'],
  [/ To allow it, pass a wider base_dir\./, ' Run the command in a folder that holds both.'],
];

/** What went wrong, without the place and the names that only a script can use. */
export function causeOf(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  if (error instanceof OutputError) return `${error.message}: ${causeOf(error.cause)}`;
  const { errno } = error as NodeJS.ErrnoException;
  // Deno has no such map.
  const systemCause = errno === undefined ? undefined : util.getSystemErrorMap?.().get(errno)?.[1];
  if (systemCause) return systemCause;

  let cause = error.message;
  if (error instanceof api.ParseError) {
    const [line, column] = error.position;
    const file = error.filename === null ? '' : `${error.filename}, `;
    cause = cause.replace(` (${file}line ${line}, column ${column})`, '');
  }
  for (const [inLibrary, inCommand] of HINTS) cause = cause.replace(inLibrary, inCommand);
  return cause;
}

/** Prints `file:line:column: cause`. The position counts its column from 0, and the message from 1. */
export function printFault(file: string, position: readonly number[] | null, cause: string): void {
  const place = position ? `:${position[0]}:${position[1] + 1}` : '';
  printError(`${labelOf(file)}${place}: ${cause}`);
}

/** Prints an error, under the name of the file if it concerns one. */
export function report(error: unknown, file = 'xml-etree'): Status {
  if (error instanceof api.ParseError || error instanceof api.MatchError) {
    printFault(file, error.position, causeOf(error));
    return Status.badDocument;
  }
  printFault(file, null, causeOf(error));
  if (error instanceof UsageError) printError('For help, run: xml-etree --help');
  return Status.trouble;
}

/** Does the work for every file, reports each failure, and gives the worst status. */
export function forEachFile(
  files: readonly string[],
  work: (file: string) => Status | void,
): Status {
  let worst: Status = Status.success;
  for (const file of files) {
    let status: Status;
    try {
      status = work(file) ?? Status.success;
    } catch (error) {
      if (error instanceof OutputError) throw error;
      status = report(error, file);
      // Every other file would give the same message.
      if (error instanceof api.PathError) return status;
    }
    if (status > worst) worst = status;
  }
  return worst;
}
