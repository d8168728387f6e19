// A sample in the docs is followed by a block with what it prints, or with what it changes in files.
const fs = require('node:fs');
const { basename, dirname, join } = require('node:path');
const { gzipSync } = require('node:zlib');
const { diffLines } = require('diff');
const { bin, scripts } = require('../../package.json');
const { PROJECT, readText, scratchFolder } = require('../support/helpers');
const { node, PEERS, tsc, userProject } = require('../support/user-project');

const EXAMPLES = join(PROJECT, 'docs', 'examples');
const DATA = join(EXAMPLES, 'data');
const pages = [
  'README.md',
  'SECURITY.md',
  ...fs
    .readdirSync(join(PROJECT, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];
const project = userProject([...PEERS, 'parse5']);

const blocksOf = (text) => [...text.matchAll(/^```(\w*)\n([^]*?)^```$/gm)];

function changedLines(folder) {
  return fs
    .readdirSync(DATA, { recursive: true })
    .filter((name) => name.includes('.'))
    .flatMap((name) => diffLines(readText(join(DATA, name)), readText(join(folder, name))))
    .filter(({ added, removed }) => added || removed)
    .map(({ added, value }) => value.replace(/^(?=.*\n)/gm, added ? '+' : '-'))
    .join('');
}

function folderWithData() {
  const folder = fs.mkdtempSync(join(project, 'sample-'));
  fs.cpSync(DATA, folder, { recursive: true });
  return folder;
}

/** Runs lines of `npx xml-etree …`. Their arguments are plain words, or stand in quotes. */
function runCommands(code) {
  const folder = folderWithData();
  const command = join(project, 'node_modules/xml-etree', bin['xml-etree']);
  const printed = code.match(/(?<=^npx xml-etree ).*/gm).map((line) => {
    const words = [...line.matchAll(/'([^']*)'|"([^"]*)"|(\S+)/g)];
    return node(folder, [command, ...words.map((word) => word[1] ?? word[2] ?? word[3])]);
  });
  return printed.join('') + changedLines(folder);
}

function runSample(language, code) {
  const folder = folderWithData();
  fs.writeFileSync(
    join(folder, 'catalogue.xml.gz'),
    gzipSync(readText(join(DATA, 'catalogue.xml'))),
  );
  fs.writeFileSync(join(folder, `sample.m${language}`), code);
  const complaints =
    language === 'ts' ? tsc(folder, ['--module', 'nodenext', '--skipLibCheck', 'sample.mts']) : '';
  return complaints + node(folder, ['sample.mjs']) + changedLines(folder);
}

describe.each(pages)('%s', (page) => {
  const text = readText(join(PROJECT, page));
  const blocks = blocksOf(text);

  blocks.forEach(({ 1: language, 2: code, index }, place) => {
    const hasResult = ['text', 'diff'].includes(blocks[place + 1]?.[1]);
    const isCommand = language === 'sh' && code.startsWith('npx xml-etree ') && hasResult;
    if (language !== 'js' && language !== 'ts' && !isCommand) return;
    test(`the sample on line ${text.slice(0, index).split('\n').length} does what is shown`, () => {
      const [, kind, shown] = blocks[place + 1];
      expect(['text', 'diff']).toContain(kind);
      const result = isCommand ? runCommands(code) : runSample(language, code);
      expect(result.trimEnd()).toBe(shown.trimEnd());
    });
  });

  test('its links and commands exist', () => {
    const headings = (path) =>
      readText(path)
        .match(/^#+ .*/gm)
        .map((line) =>
          line
            .replace(/^#+ /, '')
            .toLowerCase()
            .replace(/[^\w -]/g, '')
            .replaceAll(' ', '-'),
        );
    const isBroken = ([, file, anchor]) => {
      const path = file ? join(PROJECT, dirname(page), file) : join(PROJECT, page);
      return !fs.existsSync(path) || (anchor && !headings(path).includes(anchor));
    };
    const links = [...text.matchAll(/\]\((?!https:)([^)#]*)(?:#([^)]*))?\)/g)];
    const commands = [...text.matchAll(/npm run ([\w:]+)/g)];
    expect(
      [...links.filter(isBroken), ...commands.filter(([, name]) => !scripts[name])].map(
        ([all]) => all,
      ),
    ).toEqual([]);
  });
});

describe('each job from xmlstarlet, xmllint and sed prints or changes something', () => {
  const table = readText(join(PROJECT, 'docs/command.md')).split('## From')[1].split('\n## ')[0];
  const lines = table.match(/(?<=\| `)[^`]*(?=` *\|$)/gm);

  test.each(lines)('%s', (line) => {
    const isOnlyVerdict = /^check|--check/.test(line);
    const result = runCommands(`npx xml-etree ${line}`);
    expect([result === '', /^\S+:\d*:?\d*:? /m.test(result)]).toEqual([isOnlyVerdict, false]);
  });
});

/** The right-hand cells of the porting tables that are calls, with declarations of the names that they use. */
function portedLines() {
  const rows = readText(join(PROJECT, 'docs/porting.md')).match(/^\|.*\|$/gm);
  const spans = rows.flatMap((row) => row.split('|')[2].match(/(?<=`)[^` ][^`]*(?=`)/g) ?? []);
  const calls = spans.filter((span) => /^(new |\[\.\.\.)?(ET|el|tree|xf)\..*\(/.test(span));
  expect(calls.length).toBeGreaterThan(30);
  return `import ET from 'xml-etree';
    declare const el: ET.Element, children: ET.Element[], tree: ET.ElementTree, xf: ET.XMLFile;
    declare const path: string, text: string, uri: string, tag: string, x: string;
    declare const ns: Record<string, string>, t: ET.ParserTarget, node: ET.DOMNode;
    ${calls.join(';\n').replaceAll('…', '')}`;
}

test('every sample, and every call in the porting tables, compiles as strict TypeScript', () => {
  const sources = { 'ported-lines.mts': portedLines() };
  for (const page of pages) {
    blocksOf(readText(join(PROJECT, page))).forEach(([, language, code], place) => {
      if (['js', 'ts'].includes(language)) sources[`${basename(page)}-${place}.mts`] = code;
    });
  }
  const folder = fs.mkdtempSync(join(project, 'typed-'));
  for (const [name, code] of Object.entries(sources)) fs.writeFileSync(join(folder, name), code);
  const options = ['--module', 'nodenext', '--types', 'node', '--skipLibCheck', '--noEmit'];
  expect(tsc(folder, [...options, ...Object.keys(sources)])).toBe('');
});

test.each(fs.readdirSync(EXAMPLES).filter((name) => name.endsWith('.mjs')))(
  'the example %s prints what it should',
  (name) => {
    const temporary = scratchFolder();
    const output = node(PROJECT, [join(EXAMPLES, name)], { TMPDIR: temporary, TEMP: temporary });
    expect(output.replace(/^Wrote .*/m, 'Wrote PATH')).toBe(
      readText(join(__dirname, 'example-output', name.replace('.mjs', '.txt'))),
    );
  },
);

describe('each @example of the types prints what its arrows show', () => {
  const types = readText(join(PROJECT, 'dist/index.d.ts')).replace(/^ *\* ?/gm, '');
  const examples = [...types.matchAll(/@example\n```js\n([^]*?)```/g)].map(([, code]) => code);

  test('the calls that people use most have one', () => {
    expect(examples.length).toBeGreaterThanOrEqual(20);
  });

  test.each(examples)('%s', (code) => {
    const shown = code.match(/(?<=\/\/ => ).*/g).join('\n');
    const result = runSample('js', `import ET from 'xml-etree';\n${code}`);
    expect(result.replace(/^[-+].*/gm, '').trimEnd()).toBe(shown);
  });
});

test('the docs list every error code', () => {
  const codes = (text, pattern) => [...text.matchAll(pattern)].map((match) => match[1]);
  const table = readText(join(PROJECT, 'docs/parsing.md')).split('| Code')[1];
  expect(codes(table, /^\| `(.*?)`/gm)).toEqual(
    codes(readText(join(PROJECT, 'src/parse/errors.ts')), /^ {2}\| '(.*)'/gm),
  );
});
