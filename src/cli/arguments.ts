/** Sorts the arguments into words and options, for each part of a line that `--and` divides. */

import { suggest } from '../core';
import { UsageError } from './failures';
import { type CommandName, COMMANDS, type OptionName, OPTIONS } from './syntax';

/** For each option that was given, its values. A flag has none. */
export type GivenOptions = Map<OptionName, string[]>;

export interface Clause {
  /** The command, its operands and any files. */
  words: string[];
  options: GivenOptions;
}

/** No option starts like a negative number, so that needs no `--` before it. */
const isOption = (argument: string): boolean => /^-(?!$|\.?\d)/.test(argument);

function unknownOption(argument: string): UsageError {
  const names = [...Object.keys(OPTIONS), 'and'].map((name) => `--${name}`);
  const guess = argument.startsWith('--') ? `${suggest(argument.split('=')[0], names)} ` : '';
  return new UsageError(
    `There is no option ${argument}. ${guess}If it is a value, put -- before it, and the options before that.`,
  );
}

/** Reads one option. If its value is the next argument, it takes that from `rest`. */
function readOption(argument: string, rest: string[], options: GivenOptions): void {
  const [, given = '', inline] = /^--([^=]+)(?:=([^]*))?$/.exec(argument) ?? [];
  const name = (argument === '-h' ? 'help' : given) as OptionName;
  if (!Object.hasOwn(OPTIONS, name)) throw unknownOption(argument);
  const takesValue = OPTIONS[name].value !== undefined;
  const value = inline ?? (takesValue ? rest.shift() : undefined);
  if (takesValue !== (value !== undefined))
    throw new UsageError(`--${name} ${takesValue ? 'needs a' : 'takes no'} value.`);
  options.set(name, [...(options.get(name) ?? []), ...(takesValue ? [value] : [])]);
}

const lacksOperand = ([command, ...operands]: string[]): boolean =>
  Object.hasOwn(COMMANDS, command) &&
  operands.length < COMMANDS[command as CommandName].operands.length;

export function splitArguments(args: string[]): Clause[] {
  const rest = [...args];
  const clauses: Clause[] = [{ words: [], options: new Map() }];
  // `--` ends the options of its own edit, and so even "--and" can be a value.
  let hasEndedOptions = false;
  for (let argument = rest.shift(); argument !== undefined; argument = rest.shift()) {
    const { words, options } = clauses[clauses.length - 1];
    if (argument === '--and' && !(hasEndedOptions && lacksOperand(words))) {
      clauses.push({ words: [], options: new Map() });
      hasEndedOptions = false;
    } else if (hasEndedOptions || !isOption(argument)) words.push(argument);
    else if (argument === '--') hasEndedOptions = true;
    else readOption(argument, rest, options);
  }
  return clauses;
}
