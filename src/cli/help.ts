import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { type CommandName, COMMANDS, isEdit, type OptionName, OPTIONS, usageOf } from './syntax';

const PATHS = 'PATH is XPath 1.0 and starts at the root element. Write names as the file does.';

const FILES = `A FILE may be a quoted pattern, or "-" for standard input. "!PATTERN" leaves files out.`;

const EDITS = `Files are edited in place. If one has no match or is broken, none is changed.
--and joins several of set, ensure, add, remove and rename. The files come after the last.
Put -- before a PATH or VALUE that starts with "-".`;

const STATUS = `Exit status:
  0  Success
  1  No match, a file is not well-formed or valid, or --check has found a change
  2  Wrong usage, or a file cannot be read or written`;

const section = (title: string, lines: string[]): string => [`${title}:`, ...lines].join('\n  ');

function optionLine(name: OptionName): string {
  const { value = '', does } = OPTIONS[name];
  return `${`--${name} ${value}`.padEnd(24)} ${does}`;
}

const examplesOf = (command: CommandName): string[] =>
  COMMANDS[command].examples.map((example) => `xml-etree ${command} ${example}`);

export function commandHelp(command: CommandName): string {
  const { does, operands, options } = COMMANDS[command];
  const notes = [
    ...(operands.length > 0 ? [PATHS] : []),
    FILES,
    ...(isEdit(command) ? [EDITS] : []),
  ];
  const parts = [
    `Usage: xml-etree ${usageOf(command)}\n${does}.`,
    notes.join('\n'),
    section('Options', options.map(optionLine)),
    section('Examples', examplesOf(command)),
  ];
  return `${parts.join('\n\n')}\n`;
}

export function generalHelp(): string {
  const names = Object.keys(COMMANDS) as CommandName[];
  const usages = names.map(
    (name) => `xml-etree ${usageOf(name).padEnd(24)} ${COMMANDS[name].does}`,
  );
  const parts = [
    'Reads and edits XML files. An edit changes only the bytes that it must.',
    section('Usage', usages),
    [PATHS, FILES, EDITS].join('\n'),
    section('Options', (Object.keys(OPTIONS) as OptionName[]).map(optionLine)),
    section(
      'Examples',
      names.map((name) => examplesOf(name)[0]),
    ),
    STATUS,
  ];
  return `${parts.join('\n\n')}\n`;
}

/** The version of the package. The built command stands in its `dist`. */
export function version(): string {
  const manifest = readFileSync(join(__dirname, '..', 'package.json'), 'utf8');
  return (JSON.parse(manifest) as { version: string }).version;
}
