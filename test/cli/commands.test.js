const { join } = require('node:path');
const { bin, version } = require('../../package.json');
const { node, userProject } = require('../support/user-project');
const { run } = require('./run');

const SOURCE = `<p xmlns="urn:p">\n  <v a='1'>1.0</v>\n  <!-- list -->\n  <l>\n    <i>x</i>\n    <i>y</i>\n  </l>\n</p>\n`;
const one = { 'a.xml': SOURCE };

describe('get', () => {
  test.each([
    [['l/i'], 'x\ny\n'],
    [['v/@a'], '1\n'],
    [['count(//i)'], '2\n'],
    [['1 div 10000000'], '0.0000001\n'],
    [['v = 2'], 'false\n'],
    [['//comment()'], ' list \n'],
    [['--var', "t=y='", '//i[concat(., "=\'") = $t]'], 'y\n'],
    [['--ns', 'q=urn:p', 'q:v'], '1.0\n'],
    [['--json', 'l/i'], '[\n  "x",\n  "y"\n]\n'],
    [['--json', 'count(//i)'], '2\n'],
  ])('%j', (args, stdout) => {
    expect(run(['get', ...args, 'a.xml'], one)).toMatchObject({ status: 0, stdout, stderr: '' });
  });

  test('with several files, each line has the name, and a miss does not stop the rest', () => {
    const files = { a: '<r><v>1\n2</v></r>', b: '<r/>', c: '<r><v>3</v></r>' };
    const { status, stdout, stderr } = run(['get', 'v', 'a', 'b', 'c'], files);
    expect([status, stdout]).toEqual([1, 'a:1\na:2\nc:3\n']);
    expect(stderr).toMatch(/^b:1:1: /);
    const json = run(['get', '--json', 'v', 'a', 'c'], files).stdout;
    expect(JSON.parse(json)).toEqual({ a: ['1\n2'], c: ['3'] });
  });
});

describe('edits', () => {
  test.each([
    [['set', 'v', '<&'], '1.0', '&lt;&amp;'],
    [['set', 'v/@a', '-1.5'], "'1'", "'-1.5'"],
    [['set', '--', 'v', '--help'], '1.0', '--help'],
    [['set', 'v', '-'], '1.0', '-'],
    [['set', '--create', 'l/j', 'z'], '  </l>', '    <j>z</j>\n  </l>'],
    [['add', 'l', '<!--c-->\n<i>z</i>'], '  </l>', '    <!--c-->\n    <i>z</i>\n  </l>'],
    [['add', '--create', 'm', '<i>z</i>'], '</p>', '  <m>\n    <i>z</i>\n  </m>\n</p>'],
    [['remove', 'l/i[2]'], '    <i>y</i>\n', ''],
    [['remove', '//comment()'], '  <!-- list -->\n', ''],
    [['remove', '--missing-ok', 'none'], '', ''],
  ])('%j', (args, old, fresh) => {
    const files = { 'a.xml': SOURCE.replace(old, () => fresh) };
    expect(run([...args, 'a.xml'], one)).toMatchObject({ status: 0, stdout: '', files });
  });

  test('--recover keeps the faults, and refuses a guessed structure', () => {
    const set = (a) => run(['set', '--recover', '@v', '2', 'a'], { a });
    expect(set('<r v="1">R&D</r>').files.a).toBe('<r v="2">R&D</r>');
    expect(set('<r v="1"><b></r>')).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/^a:1:\d+: xml-etree does not change .* guessed\.\n/),
      files: { a: '<r v="1"><b></r>' },
    });
  });
});

describe('format', () => {
  test.each([
    ['a minified file', [], '<a><b><c/></b></a>', '<a>\n  <b>\n    <c/>\n  </b>\n</a>\n'],
    [
      'the parts around a root on one line',
      [],
      '<?xml version="1.0"?> <?p?><a/><!--c-->\n',
      '<?xml version="1.0"?>\n<?p?>\n<a/>\n<!--c-->\n',
    ],
    ['a prolog in a longer file', [], '<!--c--><a>\n<b/></a>', '<!--c--><a>\n  <b/>\n</a>'],
    [
      "a root's children that stand flush left",
      ['--indent', 'tab'],
      '<TS>\n<context>\n    <name/>\n</context>\n</TS>',
      '<TS>\n<context>\n\t<name/>\n</context>\n</TS>',
    ],
    ['only comments', [], '<a>\n\t<!--c-->\n</a>', '<a>\n\t<!--c-->\n</a>'],
    ['no indentation', [], '<a>\n<b>\n<c/>\n</b>\n</a>', '<a>\n  <b>\n    <c/>\n  </b>\n</a>'],
    ['tabs', [], '<a>\n\t<b><c/></b>\n</a>', '<a>\n\t<b>\n\t\t<c/>\n\t</b>\n</a>'],
    [
      'the most common step',
      [],
      '<a>\r\n <b/>\r\n\r\n    <c/>\r\n    <d/>\r\n</a>',
      '<a>\r\n    <b/>\r\n\r\n    <c/>\r\n    <d/>\r\n</a>',
    ],
    ['--indent tab', ['--indent', 'tab'], '<a>\n  <b/>\n</a>', '<a>\n\t<b/>\n</a>'],
    ['--indent 0', ['--indent=0'], '<a>\n  <b/>\n</a>', '<a>\n<b/>\n</a>'],
  ])('%s', (_, options, input, stdout) => {
    for (const each of [input, stdout])
      expect(run(['format', ...options, '-'], {}, { input: each })).toMatchObject({
        status: 0,
        stdout,
      });
  });
});

describe('check', () => {
  const SCHEMAS = {
    's.xsd':
      '<schema xmlns="http://www.w3.org/2001/XMLSchema"><element name="r"><complexType><sequence>' +
      '<element name="v"/></sequence></complexType></element></schema>',
    's.rng':
      '<element name="r" xmlns="http://relaxng.org/ns/structure/1.0"><element name="v"><empty/></element></element>',
    's.dtd': '<!ELEMENT r (v)><!ELEMENT v EMPTY>',
  };
  const files = { ...SCHEMAS, good: '<r><v/></r>', bad: '<r>\n  <w/></r>' };

  test.each(Object.keys(SCHEMAS))('--schema %s', (schema) => {
    const check = (file) => run(['check', '--schema', schema, file], files);
    expect(check('good')).toMatchObject({ status: 0, stderr: '' });
    expect(check('bad')).toMatchObject({ status: 1, stderr: expect.stringMatching(/^bad:2:3: /m) });
  });

  test.each(['good', 'none.xsd'])('%s as the schema is status 2', (schema) => {
    const { status, stderr } = run(['check', '--schema', schema, 'bad'], files);
    expect([status, stderr.split(':')[0]]).toEqual([2, schema]);
  });

  test('only --schema needs the engine', () => {
    const command = join(userProject([]), 'node_modules/xml-etree', bin['xml-etree']);
    expect(run(['check', 'good'], files, { command }).status).toBe(0);
    expect(run(['check', '--schema', 's.xsd', 'good'], files, { command })).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/npm install libxml2-wasm\n$/),
    });
  });

  test('entities from an external DTD are no fault', () => {
    expect(run(['check', 'a'], { a: '<!DOCTYPE r SYSTEM "r.dtd"><r>&e;</r>' }).status).toBe(0);
  });

  test('--recover lists every fault', () => {
    const { status, stderr } = run(['check', '--recover', 'a'], { a: '<r>& \n&</r>' });
    expect([status, stderr.match(/^a:\d+/gm)]).toEqual([1, ['a:1', 'a:2']]);
  });
});

describe('messages', () => {
  test.each([
    [[], /Name a command/],
    [['sett', 'v', '1', 'a.xml'], /Did you mean "set"/],
    [['set', '--creat', 'v', '1', 'a.xml'], /Did you mean "--create"/],
    [['set', 'v', '-hx', 'a.xml'], /no option -hx.* put -- before/],
    [['set', 'v', '--version', 'a.xml'], /set does not take the option --version/],
    [['set', '--create=no', 'v', '1', 'a.xml'], /takes no value/],
    [['set', 'v', 'a.xml'], /missing.*set PATH VALUE FILE/],
    [['set', 'l', '1', 'a.xml'], /^a\.xml: /],
    [['get', 'v', 'a.xml', '--var'], /needs a value/],
    [['get', '--var', 'x', 'v', 'a.xml'], /NAME=VALUE/],
    [['get', 'v', '-', '-'], /only once/],
    [['get', 'v', 'none.xml'], /^none\.xml: no such file or directory\n$/],
    [['set', 'v', '1', '.'], /is a folder/],
    [['get', 'v[', 'a.xml'], /v\[/],
    [['add', 'l', '<i>', 'a.xml'], /MARKUP is wrong/],
    [['add', 'l', 'text', 'a.xml'], /use set/],
    [['add', 'l', '', 'a.xml'], /MARKUP is empty/],
    [['format', '--indent', '-1', 'a.xml'], /not "-1"/],
  ])('%j is status 2', (args, message) => {
    const result = run(args, one);
    expect(result).toMatchObject({ status: 2, stdout: '', files: one });
    expect(result.stderr).toMatch(message);
    expect(result.stderr).not.toMatch(/^\s+at /m);
  });

  test('a fault has its place once, with the column from 1', () => {
    const { status, stderr } = run(['check', '-'], {}, { input: '<a>\n</b>' });
    expect(status).toBe(1);
    expect(stderr).toMatch(/^\(stdin\):2:3: /);
    expect(stderr).not.toContain('column');
  });

  test.each([
    [['check'], Buffer.from('<a>\xe9</a>', 'latin1')],
    [['check'], '<?xml version="1.0" encoding="utf-16"?><a/>'],
    [['check'], '<?xml version="1.0" encoding="none"?><a/>'],
    [['check'], '<a>'.repeat(200_000)],
    [['set', '.', '\x01'], '<a/>'],
    [['set', 'b', '1'], '<a/>'],
    [['remove', 'b'], '<a/>'],
    [['get', 'q:b'], '<a/>'],
    [['get', '$v'], '<a/>'],
    [['add', '.', '<q:b/>'], '<a/>'],
  ])('hint %# names no option of the library', (args, input) => {
    expect(run([...args, '-'], {}, { input }).stderr).toMatch(/^\(stdin\):[^{]*$/);
  });

  test('--version and --help', () => {
    expect(run(['--version']).stdout).toBe(`${version}\n`);
    expect(run(['--help']).stdout).toMatch(/xml-etree get[^]*--schema/);
    const { stdout } = run(['set', '-h']);
    expect(stdout).toMatch(/^Usage: xml-etree set[^]*--create[^]*Examples/);
    expect(stdout).not.toContain('--schema');
    expect(run(['help', 'set']).stdout).toBe(stdout);
  });
});

test('the library does not load the command', () => {
  const script = "require('xml-etree'); console.log(Object.keys(require.cache).join())";
  const loaded = node(userProject([]), ['-e', script]);
  expect(loaded).toContain('core.js');
  expect(loaded).not.toContain('cli.js');
});
