/** Turns errors into messages on standard error, and into an exit status. */
import { getSystemErrorMap } from 'node:util';
import { api, type Hint, hintsOf } from '../core';
import { labelOf, OutputError, printError } from './output';

/** The exit status. Of several, the highest counts. */
export const Status = { success: 0, badDocument: 1, trouble: 2 } as const;
export type Status = (typeof Status)[keyof typeof Status];

/** Stands in a message in place of a file's name, if it concerns no one file. */
export const PROGRAM = 'xml-etree';

/** The arguments are wrong, whatever the files hold. */
export class UsageError extends Error {}

/** The command's words for each kind of hint. */
const HINTS: Record<Hint['kind'], (hint: Hint) => string> = {
  any: ({ words }) => words,
  script: () => '',
  missing_ok: () => ' To allow that, pass --missing-ok.',
  namespaces: ({ subject }) => ` Pass --ns ${subject}=URI.`,
  variables: ({ subject }) => ` Pass --var ${subject}=VALUE.`,
  nsmap: ({ subject }) => `Declare it with xmlns:${subject}="URI"`,
  resolve_namespaces: () => '--no-resolve-namespaces',
  xpath: () => ' For values, use get.',
  textof: () => ' It must give elements here, and not attributes, texts or the document.',
  put: () => 'Cannot',
  rename: () => 'rename the empty element to true or false',
  locations: ({ subject }) => `--location ${subject}=FILE`,
  base_dir: () => 'Run the command in a folder that holds both.',
};

/** Puts the command's words in place of a hint's. The user's own text may look like those, and stays. */
function reworded(message: string, hint: Hint, hasExcerpt: boolean): string {
  // An excerpt follows the hint. Any other quotation comes before it.
  const at = hasExcerpt ? message.indexOf(hint.words) : message.lastIndexOf(hint.words);
  if (at < 0) return message;
  return message.slice(0, at) + HINTS[hint.kind](hint) + message.slice(at + hint.words.length);
}

/** What went wrong, without the place and the names that only a script can use. */
export function causeOf(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  if (error instanceof OutputError) return `${error.message}: ${causeOf(error.cause)}`;
  const { errno } = error as NodeJS.ErrnoException;
  // Deno has no such map.
  const systemCause = errno === undefined ? undefined : getSystemErrorMap?.().get(errno)?.[1];
  if (systemCause) return systemCause;

  let cause = error.message;
  if (error instanceof api.ParseError) {
    const [line, column] = error.position;
    const file = error.filename === null ? '' : `${error.filename}, `;
    cause = cause.replace(` (${file}line ${line}, column ${column})`, '');
  }
  const hasExcerpt = error instanceof api.ParseError || error instanceof api.PathError;
  for (const hint of hintsOf(error)) cause = reworded(cause, hint, hasExcerpt);
  return cause;
}

/** Prints `file:line:column: cause`. The position counts its column from 0, and the message from 1. */
export function printFault(file: string, position: readonly number[] | null, cause: string): void {
  const place = position ? `:${position[0]}:${position[1] + 1}` : '';
  printError(`${labelOf(file)}${place}: ${cause}`);
}

export const warn = (file: string, text: string, position: readonly number[] | null = null): void =>
  printFault(file, position, `Warning: ${text}`);

/** Prints an error, under the name of the file if it concerns one. */
export function report(error: unknown, file = PROGRAM): Status {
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
      if (error instanceof api.ParseError && error.code.endsWith('-encoding'))
        printFault(
          file,
          null,
          'To read it in the encoding that its bytes suggest, pass --recover.',
        );
      // Every other file would give the same message.
      if (error instanceof api.PathError) return status;
    }
    if (status > worst) worst = status;
  }
  return worst;
}
