/** Turns the arguments into a checked description of what to do. */
import { isQName, suggest } from '../core';
import type { FormatOptions } from '../index';
import { type Clause, type GivenOptions, splitArguments } from './arguments';
import { UsageError } from './failures';
import { commandHelp, generalHelp, version } from './help';
import { STANDARD_INPUT } from './output';
import { expandPatterns } from './patterns';
import { type CommandName, COMMANDS, isEdit, type OptionName, OPTIONS, usageOf } from './syntax';
import { readVariable } from './variables';

/** A command with its operands, and the options that are its own. */
export interface Action {
  command: CommandName;
  /** The PATH, or `''` for a command without one. */
  path: string;
  /** The VALUE, the MARKUP or the NAME, or `''` for a command without one. */
  value: string;
  isExpression: boolean;
  each: string | undefined;
  unless: string | undefined;
  withComments: boolean;
  create: boolean;
  missingOk: boolean;
  /** Where `add` puts its markup, if not at the end. */
  place: OptionName | undefined;
}

/** One run of the program. */
export interface Invocation {
  /** Several only for edits that `--and` joins. */
  actions: Action[];
  files: string[];
  pathOptions: { variables: Record<string, string>; namespaces: Record<string, string> };
  fields: string[];
  formatOptions: FormatOptions;
  schema: string | undefined;
  /** For a URL that the schema names, the file to read in its place. */
  locations: Map<string, string>;
  /** Whether a flag was given, anywhere on the line. */
  has: (flag: OptionName) => boolean;
}

const WIDEST_INDENT = 16;

function onlyValue(options: GivenOptions, name: OptionName): string | undefined {
  const values = options.get(name) ?? [];
  if (values.length > 1) throw new UsageError(`--${name} can be given only once.`);
  return values[0];
}

function readPairs(options: GivenOptions, name: 'var' | 'var-file' | 'ns'): Record<string, string> {
  const pairs = new Map<string, string>();
  for (const pair of options.get(name) ?? []) {
    const equals = pair.indexOf('=');
    // The empty prefix stands for names that have none.
    if (equals < 0 || (equals === 0 && name !== 'ns'))
      throw new UsageError(`--${name} takes ${OPTIONS[name].value}, not "${pair}".`);
    const [key, value] = [pair.slice(0, equals), pair.slice(equals + 1)];
    if ((pairs.get(key) ?? value) !== value)
      throw new UsageError(`--${name} gives "${key}" twice.`);
    pairs.set(key, value);
  }
  return Object.fromEntries(pairs);
}

function readVariables(options: GivenOptions, files: string[]): Record<string, string> {
  const given = readPairs(options, 'var');
  const sources = Object.entries(readPairs(options, 'var-file'));
  const inputs = [...files, ...sources.map(([, file]) => file)];
  if (inputs.indexOf(STANDARD_INPUT) !== inputs.lastIndexOf(STANDARD_INPUT))
    throw new UsageError('Standard input can be read only once, but "-" is given twice.');
  const twice = sources.find(([name]) => Object.hasOwn(given, name));
  if (twice) throw new UsageError(`--var and --var-file both give "${twice[0]}".`);
  return {
    ...given,
    ...Object.fromEntries(sources.map(([name, file]) => [name, readVariable(file)])),
  };
}

function readLocations(options: GivenOptions): Map<string, string> {
  const locations = new Map<string, string>();
  for (const pair of options.get('location') ?? []) {
    if (!options.has('schema')) throw new UsageError('--location needs --schema.');
    // The last "=" parts them, because a URL can have one in its query.
    const [, url, file] = /^(.+)=([^=]+)$/.exec(pair) ?? [];
    if (!url) throw new UsageError(`--location takes URL=FILE, not "${pair}".`);
    if (locations.has(url)) throw new UsageError(`--location gives "${url}" twice.`);
    locations.set(url, file);
  }
  return locations;
}

function readIndent(indent: string | undefined): string | undefined {
  if (indent === undefined) return undefined;
  if (indent === 'tab') return '\t';
  if (/^\d+$/.test(indent) && Number(indent) <= WIDEST_INDENT) return ' '.repeat(Number(indent));
  throw new UsageError(
    `--indent takes a number from 0 to ${WIDEST_INDENT} or "tab", not "${indent}".`,
  );
}

function readFormatOptions(options: GivenOptions): FormatOptions {
  const width = onlyValue(options, 'width');
  if (width !== undefined && !/^[1-9]\d*$/.test(width))
    throw new UsageError(`--width takes a number of columns, not "${width}".`);
  const choice = onlyOneOf(options, ['expand', 'no-expand']);
  return {
    space: readIndent(onlyValue(options, 'indent')),
    expand: choice && choice === 'expand',
    width: width === undefined ? null : Number(width),
    keep: options.get('keep')?.join(' | '),
  };
}

function readCommand(word: string | undefined): CommandName {
  const names = Object.keys(COMMANDS);
  if (word === undefined) throw new UsageError(`Name a command: ${names.join(', ')}.`);
  if (!names.includes(word))
    throw new UsageError(`There is no command "${word}". ${suggest(word, names)}`);
  return word as CommandName;
}

function readFiles(names: string[]): string[] {
  if (names.includes('')) throw new UsageError('The name of a FILE is empty.');
  return expandPatterns(names);
}

/** The one of these options that was given, if any. */
function onlyOneOf(options: GivenOptions, names: OptionName[]): OptionName | undefined {
  const [first, second] = names.filter((name) => options.has(name));
  if (second) throw new UsageError(`--${first} and --${second} do not go together.`);
  return first;
}

/** Reads one command. It must be followed by files if it is the last, and else by none. */
function readAction({ words: [word, ...rest], options }: Clause, isLast: boolean): Action {
  const command = readCommand(word);
  const syntax = COMMANDS[command];
  for (const name of options.keys()) {
    if (!syntax.options.includes(name))
      throw new UsageError(`${command} does not take the option --${name}.`);
  }
  const count = syntax.operands.length;
  if (rest.length < (isLast ? count + 1 : count)) {
    throw new UsageError(
      `An argument is missing. Write: xml-etree ${usageOf(command)} (with the FILE "-" for standard input)`,
    );
  }
  if (!isLast && rest.length > count)
    throw new UsageError(
      `"${rest[count]}" stands before --and. The files come after the last edit.`,
    );
  const [path = '', value = ''] = rest.slice(0, count);
  if (command === 'rename' && !isQName(value))
    throw new UsageError(
      `"${value}" is no XML name. Write NAME as in the file, without "@" or "<".`,
    );
  return {
    command,
    path,
    value,
    isExpression: options.has('expr'),
    each: onlyValue(options, 'each'),
    unless: onlyValue(options, 'unless'),
    withComments: options.has('with-comments'),
    create: options.has('create'),
    missingOk: options.has('missing-ok'),
    place: onlyOneOf(options, ['before', 'after', 'first']),
  };
}

function joinedOptions(clauses: readonly Clause[]): GivenOptions {
  const all: GivenOptions = new Map();
  for (const [name, values] of clauses.flatMap(({ options }) => [...options]))
    all.set(name, [...(all.get(name) ?? []), ...values]);
  return all;
}

/** What to do, or else the text to print: a help or the version. */
export function readCommandLine(args: string[]): Invocation | string {
  const clauses = splitArguments(args);
  const options = joinedOptions(clauses);
  const { words } = clauses[0];
  if (options.has('help') || words[0] === 'help') {
    const topic = words[0] === 'help' ? words[1] : words[0];
    return Object.hasOwn(COMMANDS, topic) ? commandHelp(topic as CommandName) : generalHelp();
  }
  if (options.has('version') && words.length === 0) return `${version()}\n`;

  const last = clauses[clauses.length - 1];
  const actions = clauses.map((clause) => readAction(clause, clause === last));
  const stranger = actions.find(({ command }) => !isEdit(command));
  if (stranger && actions.length > 1)
    throw new UsageError(
      `--and joins set, ensure, add, remove and rename, but not ${stranger.command}.`,
    );
  const { operands } = COMMANDS[actions[actions.length - 1].command];
  const files = readFiles(last.words.slice(1 + operands.length));
  if (options.has('stdout') && files.length > 1)
    throw new UsageError(`--stdout takes one file, not ${files.length}.`);
  onlyOneOf(options, ['stdout', 'check']);
  onlyOneOf(options, ['stdout', 'dry-run']);
  onlyOneOf(options, ['xml', 'field']);
  return {
    actions,
    files,
    pathOptions: { variables: readVariables(options, files), namespaces: readPairs(options, 'ns') },
    fields: options.get('field') ?? [],
    formatOptions: readFormatOptions(options),
    schema: onlyValue(options, 'schema'),
    locations: readLocations(options),
    has: (flag) => options.has(flag),
  };
}
