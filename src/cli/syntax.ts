/** The commands and their options, for both the parser of arguments and the help. */

interface Option {
  /** What its value is called. A flag has none. */
  value?: string;
  does: string;
}

const OPTION_TABLE = {
  create: { does: 'First make what is missing of PATH' },
  'missing-ok': { does: 'Allow a path that matches nothing' },
  each: { value: 'PATH', does: 'Run the edit for each match, and start its path there' },
  unless: { value: 'PATH', does: 'Skip the edit if PATH matches' },
  expr: { does: 'Compute VALUE in XPath, at each match' },
  'with-comments': { does: 'Also remove the comments above an element and on its line' },
  before: { does: 'Put the markup before the match' },
  after: { does: 'Put the markup after the match' },
  first: { does: 'Put the markup first inside the match' },
  xml: { does: 'Print each match as XML' },
  field: { value: 'PATH', does: 'Print a row for each match, with a cell for each --field' },
  json: { does: 'Print JSON' },
  'with-filename': { does: "Print the file's name, as for several files" },
  indent: { value: 'N|tab', does: "One level. The default is the file's own." },
  expand: { does: 'Part the tags that touch, even in a document' },
  'no-expand': { does: 'Part no tags, and only indent the lines that there are' },
  width: { value: 'N', does: 'Give each attribute of a longer start tag a line' },
  keep: { value: 'PATH', does: 'Leave the content of each match as it is' },
  schema: { value: 'FILE', does: 'Also validate, with XSD, RELAX NG or a DTD' },
  location: { value: 'URL=FILE', does: 'Read FILE where the schema names URL' },
  var: {
    value: 'NAME=VALUE',
    does: 'The text of $NAME in a path, and of &NAME; in MARKUP. As a position, write number($NAME).',
  },
  'var-file': { value: 'NAME=FILE', does: 'Read a variable from a UTF-8 file, or from "-"' },
  ns: { value: 'PREFIX=URI', does: "A prefix for paths and markup. The file's own need none." },
  check: { does: 'Write nothing, list the files that would change, and exit with 1 if any' },
  'dry-run': { does: 'Write nothing, and print a unified diff' },
  stdout: { does: 'Print the result for one file, and leave that file alone' },
  recover: { does: 'Read broken markup. With check, list every fault.' },
  'no-resolve-namespaces': { does: 'Take names as plain strings. No prefix needs a declaration.' },
  help: { does: 'Print the help. Each command has its own.' },
  version: { does: 'Print the version' },
};

export type OptionName = keyof typeof OPTION_TABLE;
export const OPTIONS: Record<OptionName, Option> = OPTION_TABLE;

interface Syntax {
  /** What comes before the files. */
  operands: string[];
  does: string;
  options: OptionName[];
  examples: string[];
}

const READING: OptionName[] = ['recover', 'no-resolve-namespaces'];
const PATHS: OptionName[] = ['missing-ok', 'var', 'var-file', 'ns'];
const WRITING: OptionName[] = ['check', 'dry-run', 'stdout', ...READING];
const EDITING: OptionName[] = ['each', 'unless', ...PATHS, ...WRITING];

const COMMAND_TABLE = {
  get: {
    operands: ['PATH'],
    does: 'Print each match on a line',
    options: ['xml', 'field', 'json', 'with-filename', ...PATHS, ...READING],
    examples: ['version pom.xml', '//dependency --field artifactId --field version pom.xml'],
  },
  set: {
    operands: ['PATH', 'VALUE'],
    does: 'Set the text or attribute of each match',
    options: ['create', 'expr', ...EDITING],
    examples: [
      'version 1.5.0 --and set --create scm/tag v1.5.0 pom.xml',
      '--create PropertyGroup/Version 1.5.0 "src/**/*.csproj"',
      '--each //dependency --create scope test pom.xml',
      '--expr @android:versionCode ". + 1" AndroidManifest.xml',
    ],
  },
  ensure: {
    operands: ['PATH'],
    does: 'Make what is missing, and leave what is there',
    options: EDITING,
    examples: [`"uses-permission[@android:name='android.permission.CAMERA']" AndroidManifest.xml`],
  },
  add: {
    operands: ['PATH', 'MARKUP'],
    does: 'Append markup to the one match',
    options: ['create', 'before', 'after', 'first', ...EDITING],
    examples: [
      'modules "<module>api</module>" pom.xml',
      '--after version "<name>App</name>" pom.xml',
    ],
  },
  remove: {
    operands: ['PATH'],
    does: 'Remove each match',
    options: ['with-comments', ...EDITING],
    examples: ["--var id=junit '//dependency[artifactId=$id]' pom.xml"],
  },
  rename: {
    operands: ['PATH', 'NAME'],
    does: 'Rename each element or attribute that matches',
    options: EDITING,
    examples: ['//PackageReference/@Version VersionOverride App.csproj'],
  },
  format: {
    operands: [],
    does: 'Indent, and keep blank lines',
    options: ['indent', 'expand', 'no-expand', 'width', 'keep', ...WRITING],
    examples: ['--check "**/*.xml"', '--stdout --indent 4 a.xml > b.xml'],
  },
  check: {
    operands: [],
    does: 'Check that each file is well-formed',
    options: ['schema', 'location', ...READING],
    examples: ['--schema feed.xsd feed.xml'],
  },
} satisfies Record<string, Syntax>;

export type CommandName = keyof typeof COMMAND_TABLE;
export const COMMANDS: Record<CommandName, Syntax> = COMMAND_TABLE;

/** The commands that `--and` can join. */
export const isEdit = (command: CommandName): boolean => COMMANDS[command].options.includes('each');

export const usageOf = (command: CommandName): string =>
  [command, ...COMMANDS[command].operands, 'FILE...'].join(' ');
