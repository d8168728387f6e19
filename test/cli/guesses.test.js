// Patterns, values from outside, and the warnings for what the command has to guess.
const { spawn } = require('node:child_process');
const { once } = require('node:events');
const fs = require('node:fs');
const { join, sep } = require('node:path');
const { posixTest, readText } = require('../support/helpers');
const { COMMAND, folderWith, run } = require('./run');

const words = (line) => line.split(' ');
/** Runs a command on one file, and gives what is then in it, and what was said. */
function onFile(args, source, options) {
  const { files, stderr, status, stdout } = run([...args, 'a'], { a: source }, options);
  return { file: files.a, stderr, status, stdout };
}

describe('patterns', () => {
  const names = [
    'p.xml',
    'm/a/p.xml',
    'm/b/p.xml',
    'm/b/out/p.xml',
    's9.xml',
    's10.xml',
    's12.xml',
    '.d/p.xml',
  ];
  const top = folderWith(Object.fromEntries(names.map((name) => [name, `<r>${name}</r>`])));
  const found = (folder, patterns) =>
    run(['get', '--with-filename', '.', ...patterns], {}, { cwd: join(top, folder) }).stdout.match(
      /[^:\n]+$/gm,
    );

  test.each([
    ['m/a', ['../*/p.xml'], 'm/a/p.xml m/b/p.xml'],
    ['m/a', [`${top}${sep}m/*/p.xml`], 'm/a/p.xml m/b/p.xml'],
    ['m', ['{..,a}/p.xml'], 'p.xml m/a/p.xml'],
    ['m/a', ['../**/p.xml', '!**/out/**', '!p.xml'], 'm/b/p.xml'],
    ['.', ['**/.d/p.xml'], '.d/p.xml'],
    ['.', ['s{9..11}.xml'], 's10.xml s9.xml'],
    ['.', ['**/p.xml', '!**/out/**'], 'm/a/p.xml m/b/p.xml p.xml'],
    ['.', ['!m/{a,b}', '**/p.xml', 's9.xml', '!s*'], 'p.xml'],
  ])('from %s, %j finds %s', (folder, patterns, expected) => {
    expect(found(folder, patterns)).toEqual(words(expected));
  });

  test('it is an error if nothing is left', () => {
    expect(run(words('check *.xml !*.xml'), {}, { cwd: top })).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/No file is left/),
    });
  });

  // Root can read any folder.
  (process.getuid?.() ? test : test.skip)('a folder that cannot be read gets a warning', () => {
    const cwd = folderWith({ 'a.xml': '<r/>', 'shut/b.xml': '<r/>' });
    fs.chmodSync(join(cwd, 'shut'), 0);
    const results = [[], ['!shut']].map((more) => run(['check', '**/*.xml', ...more], {}, { cwd }));
    fs.chmodSync(join(cwd, 'shut'), 0o700);
    expect(results).toMatchObject([
      { status: 0, stderr: expect.stringMatching(/shut.*not searched/) },
      { stderr: '' },
    ]);
  });
});

test.each([
  [
    'add --each p --unless n . <n/>',
    '<r><p><n/></p><p><m/></p></r>',
    '<r><p><n/></p><p><m/><n/></p></r>',
  ],
  ['remove --each v --unless position()>1 .', '<r><v>1</v><v>2</v></r>', '<r><v>2</v></r>'],
  ['set --unless .=1 . 2', '<r>1</r>', '<r>1</r>'],
  [
    'add --var v=<&v;> . <b>&v;&amp;<![CDATA[&v;]]></b>',
    '<r><a/></r>',
    '<r><a/><b>&lt;&amp;v;&gt;&amp;<![CDATA[<&v;>]]></b></r>',
  ],
  [
    'set --expr a/@n .+../@by*position()',
    '<r><a n="1" by="2"/><a n="1" by="3"/></r>',
    '<r><a n="3" by="2"/><a n="7" by="3"/></r>',
  ],
  ['set --create --var v=x --expr a/@k $v', '<r><a/></r>', '<r><a k="x"/></r>'],
  ["set --expr . concat(.,string(@no),'!')", '<r>NaN</r>', '<r>NaN!</r>'],
  ['rename a p:b', '<r xmlns:p="u"><a k="1">x</a ></r>', '<r xmlns:p="u"><p:b k="1">x</p:b ></r>'],
  ['rename --ns p=u @a p:a', "<r a='1' z='2'/>", "<r xmlns:p='u' p:a='1' z='2'/>"],
  ['rename @b c', '<r a="1"\n   b="2"\n   z="3"/>', '<r a="1"\n   c="2"\n   z="3"/>'],
  ['remove --with-comments a', '<r>\n <!--c-->\n <a/>\n <b/>\n</r>', '<r>\n <b/>\n</r>'],
  ['remove a[.//b]/node()', '<r><a><!--c--><b/></a></r>', '<r><a><!--c--></a></r>'],
  ['remove --each //s ..', '<r><d><s/><s/></d><k/></r>', '<r><k/></r>'],
  ['set --create p/m 1', '<r><p><m/></p><p/></r>', '<r><p><m>1</m></p><p/></r>'],
  ['set --recover . 1', '\n<?xml version="1.0"?><r>&</r>', '\n<?xml version="1.0"?><r>1</r>'],
])('%s', (line, source, file) => {
  expect(onFile(words(line), source)).toMatchObject({ file, stderr: '', status: 0 });
});

test.each([
  ['set --expr . .+1', /gives NaN/],
  ["set --expr . concat('v',.+1)", /gives vNaN/],
  ['set --expr . concat(.,@nn)', /Nothing matches "@nn"/],
  ['rename @n z', /has an attribute z/],
  ['rename @n xmlns', /namespace declaration/],
  ['set --expr @n .+20250101120000001', /no exact number/],
  ['rename @n @m', /no XML name/],
  ['rename text() m', /no element and no attribute/],
  ['add . <b>&v;</b>', /--var/],
  ['set --var-file v=none . 1', /cannot read none/],
])('%s is refused', (line, message) => {
  const file = '<r n="1" z="2">1.2.3</r>';
  expect(onFile(words(line), file)).toMatchObject({ file, stderr: expect.stringMatching(message) });
});

test('--var-file reads text as people save it, and refuses another encoding', () => {
  const args = words('set --var-file v=- --expr . $v');
  expect(onFile(args, '<r/>', { input: '\ufeffa\r\nb\r\n\r\n' }).file).toBe('<r>a\nb\n</r>');
  expect(onFile(args, '<r/>', { input: Buffer.from('é', 'latin1') }).status).toBe(2);
});

test.each([
  ['ensure p/n', '<r><p/><p/></r>', /first of 2 possible parents.*--each/],
  ['set --create p/n 1', '<r><p><n/></p><p><n/></p>\n<p/></r>', /not made on line 2.*--each/],
  ['add --var v=1 . <a>$v</a>', '<r/>', /v is never used.*&v;/],
  ['get --missing-ok @xmlns', '<r xmlns="u"/>', /--no-resolve-namespaces/],
  ['get --recover .', '<r k="1"\n k="2"/>', /^a:2:2: Warning: .*twice/],
  ['get --recover .', '<r><a>', /cut off/],
  ['get --missing-ok x a', '<r/>', /"x" in any of the 2 files/],
])('%s warns once', (line, source, message) => {
  const { status, stderr } = onFile(words(line), source);
  expect([status, stderr.match(/Warning/g)?.length, stderr]).toEqual([
    0,
    1,
    expect.stringMatching(message),
  ]);
});

test('a field knows its row, and one file can have the form of several', () => {
  const { stdout } = onFile(
    words('get --json --with-filename * --field position() --field last()'),
    '<r><a/><a/></r>',
  );
  expect(JSON.parse(stdout)).toEqual({
    a: [
      [1, 2],
      [2, 2],
    ],
  });
});

test('a diff keeps its place after several long blocks', () => {
  const rows = (tag, from) =>
    Array.from({ length: 700 }, (_, i) => `<${tag} n="${from + i}">\n</${tag}>\n`).join('');
  const source = `<r>\n${[0, 1000, 2000].map((from) => `<old>\n${rows('a', -from - 700)}</old>\n${rows('a', from)}`).join('')}</r>\n`;
  const { stdout } = onFile(words('remove --dry-run old'), source);
  expect([/^-</gm, /^\+</gm].map((sign) => stdout.match(sign)?.length ?? 0)).toEqual([3 * 1402, 0]);
});

posixTest(
  'Ctrl-C before the writes stops a slow query, and says that nothing was written',
  async () => {
    const cwd = folderWith({ a: '<r/>x', b: `<r>${'<a/>'.repeat(3000)}</r>` });
    const args = words(
      'set --recover --missing-ok //a[//a[//a[@k]]] 1 --and set --create @k 1 a b',
    );
    const child = spawn(process.execPath, [COMMAND, ...args], { cwd });
    let stderr = '';
    child.stderr.on('data', (text) => (stderr += text));
    // The warning for the first file tells that the work has begun.
    await once(child.stderr, 'data');
    child.kill('SIGINT');
    expect((await once(child, 'close'))[1]).toBe('SIGINT');
    expect([stderr, readText(join(cwd, 'a'))]).toEqual([
      expect.stringMatching(/No file was changed/),
      '<r/>x',
    ]);
  },
);
