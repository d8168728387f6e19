/** Turns the arguments into a checked description of what to do. */
import { parseArgs } from 'node:util';
import { suggest } from '../core';
import { UsageError } from './failures';
import { STANDARD_INPUT } from './input';
import { expandWildcards } from './wildcards';

const OPTIONS = {
  var: { type: 'string' },
  ns: { type: 'string' },
  indent: { type: 'string' },
  schema: { type: 'string' },
  location: { type: 'string' },
  json: { type: 'boolean' },
  create: { type: 'boolean' },
  'missing-ok': { type: 'boolean' },
  'dry-run': { type: 'boolean' },
  recover: { type: 'boolean' },
  help: { type: 'boolean', short: 'h' },
  version: { type: 'boolean' },
} as const;

type OptionName = keyof typeof OPTIONS;

/** For each option that was given, its values. A flag has none. */
type GivenOptions = Map<OptionName, string[]>;

interface Syntax {
  /** What comes before the files. */
  operands: string[];
  options: OptionName[];
}

const COMMANDS = {
  get: { operands: ['PATH'], options: ['json', 'var', 'ns', 'recover'] },
  set: { operands: ['PATH', 'VALUE'], options: ['create', 'var', 'ns', 'dry-run', 'recover'] },
  add: { operands: ['PATH', 'MARKUP'], options: ['create', 'var', 'ns', 'dry-run', 'recover'] },
  remove: { operands: ['PATH'], options: ['missing-ok', 'var', 'ns', 'dry-run', 'recover'] },
  format: { operands: [], options: ['indent', 'dry-run', 'recover'] },
  check: { operands: [], options: ['schema', 'location', 'recover'] },
} satisfies Record<string, Syntax>;

/** One run of a command. */
export interface Invocation {
  command: keyof typeof COMMANDS;
  /** The PATH, or `''` for a command without one. */
  path: string;
  /** The VALUE or the MARKUP, or `''` for a command without one. */
  value: string;
  files: string[];
  pathOptions: { variables: Record<string, string>; namespaces: Record<string, string> };
  /** The whitespace for one level, if `--indent` gives it. */
  space: string | undefined;
  schema: string | undefined;
  /** For a URL that the schema names, the file to read in its place. */
  locations: Map<string, string>;
  json: boolean;
  create: boolean;
  missingOk: boolean;
  dryRun: boolean;
  recover: boolean;
}

/** No option starts like this, so such an argument needs no `--` before it. */
const NEGATIVE_NUMBER = /^-\.?\d/;

const WIDEST_INDENT = 16;

function unknownOption(argument: string): UsageError {
  const names = Object.keys(OPTIONS).map((name) => `--${name}`);
  const guess = argument.startsWith('--') ? `${suggest(argument.split('=')[0], names)} ` : '';
  return new UsageError(
    `There is no option ${argument}. ${guess}If it is a value, put -- before it, and the options before that.`,
  );
}

function splitArguments(args: string[]): { words: string[]; options: GivenOptions } {
  // A number is hidden from parseArgs, which would take it for a group of short options.
  const masked = args.map((argument) => (NEGATIVE_NUMBER.test(argument) ? '0' : argument));
  const { tokens } = parseArgs({ args: masked, options: OPTIONS, strict: false, tokens: true });
  const words: string[] = [];
  const options: GivenOptions = new Map();
  for (const token of tokens) {
    const argument = args[token.index];
    if (token.kind === 'positional') words.push(argument);
    if (token.kind !== 'option') continue;
    const isKnown = Object.hasOwn(OPTIONS, token.name) && argument.split('=')[0] === token.rawName;
    if (!isKnown) throw unknownOption(argument);

    const name = token.name as OptionName;
    const takesValue = OPTIONS[name].type === 'string';
    if (takesValue !== (token.value !== undefined))
      throw new UsageError(`--${name} ${takesValue ? 'needs a' : 'takes no'} value.`);
    const values = options.get(name) ?? [];
    if (token.value !== undefined)
      values.push(token.inlineValue ? token.value : args[token.index + 1]);
    options.set(name, values);
  }
  return { words, options };
}

function onlyValue(options: GivenOptions, name: OptionName): string | undefined {
  const values = options.get(name) ?? [];
  if (values.length > 1) throw new UsageError(`--${name} can be given only once.`);
  return values[0];
}

function readPairs(options: GivenOptions, name: 'var' | 'ns'): Record<string, string> {
  const pairs = new Map<string, string>();
  for (const pair of options.get(name) ?? []) {
    const equals = pair.indexOf('=');
    // The empty prefix stands for names that have none.
    if (equals < 0 || (equals === 0 && name === 'var')) {
      const form = name === 'var' ? 'NAME=VALUE' : 'PREFIX=URI';
      throw new UsageError(`--${name} takes ${form}, not "${pair}".`);
    }
    const key = pair.slice(0, equals);
    if (pairs.has(key)) throw new UsageError(`--${name} gives "${key}" twice.`);
    pairs.set(key, pair.slice(equals + 1));
  }
  return Object.fromEntries(pairs);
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

function readCommand(word: string | undefined): Invocation['command'] {
  const names = Object.keys(COMMANDS);
  if (word === undefined) throw new UsageError(`Name a command: ${names.join(', ')}.`);
  if (!names.includes(word))
    throw new UsageError(`There is no command "${word}". ${suggest(word, names)}`);
  return word as Invocation['command'];
}

function readFiles(names: string[]): string[] {
  if (names.indexOf(STANDARD_INPUT) !== names.lastIndexOf(STANDARD_INPUT))
    throw new UsageError('Standard input can be read only once, but "-" is given twice.');
  if (names.includes('')) throw new UsageError('The name of a FILE is empty.');
  // Elsewhere the shell has done this.
  return process.platform === 'win32' ? names.flatMap(expandWildcards) : names;
}

export function readCommandLine(args: string[]): Invocation | 'help' | 'version' {
  const { words, options } = splitArguments(args);
  if (options.has('help') || words[0] === 'help') return 'help';
  if (options.has('version') && words.length === 0) return 'version';

  const [word, ...rest] = words;
  const command = readCommand(word);
  const syntax: Syntax = COMMANDS[command];
  for (const name of options.keys()) {
    if (!syntax.options.includes(name))
      throw new UsageError(`${command} does not take the option --${name}.`);
  }
  const operandCount = syntax.operands.length;
  if (rest.length <= operandCount) {
    const usage = [command, ...syntax.operands, 'FILE...'].join(' ');
    throw new UsageError(
      `An argument is missing. Write: xml-etree ${usage} (with the FILE "-" for standard input)`,
    );
  }
  const [path = '', value = ''] = rest.slice(0, operandCount);
  return {
    command,
    path,
    value,
    files: readFiles(rest.slice(operandCount)),
    pathOptions: { variables: readPairs(options, 'var'), namespaces: readPairs(options, 'ns') },
    space: readIndent(onlyValue(options, 'indent')),
    schema: onlyValue(options, 'schema'),
    locations: readLocations(options),
    json: options.has('json'),
    create: options.has('create'),
    missingOk: options.has('missing-ok'),
    dryRun: options.has('dry-run'),
    recover: options.has('recover'),
  };
}
