// xml-etree/libxslt, as a user's project loads it.
const fs = require('node:fs');
const { dirname, join } = require('node:path');
const { buildSync } = require('esbuild');
const { node, tsc, userProject } = require('../support/user-project');

const project = userProject();
const NAMESPACES = [
  'xmlns:xsl="http://www.w3.org/1999/XSL/Transform"',
  ...Object.entries({
    exsl: 'common',
    str: 'strings',
    dyn: 'dynamic',
    func: 'functions',
    date: 'dates-and-times',
  }).map(([prefix, name]) => `xmlns:${prefix}="http://exslt.org/${name}"`),
  'extension-element-prefixes="exsl str dyn func date"',
].join(' ');
const TEXT = '<xsl:output method="text"/>';
const sheet = (body, top = TEXT, version = '1.0') =>
  `<xsl:stylesheet version="${version}" ${NAMESPACES}>${top}<xsl:template match="/">${body}</xsl:template></xsl:stylesheet>`;
const value = (expression) => `<xsl:value-of select="${expression}"/>`;
const matching = (...patterns) => patterns.map((pattern) => expect.stringMatching(pattern));

/** Runs the function in a new folder with these files. It gives the result, and fails on any other output. */
function run(files, script, ...args) {
  const folder = fs.mkdtempSync(join(project, 'case-'));
  const main = `import fs from 'node:fs'; import ET from 'xml-etree'; import { XSLT } from 'xml-etree/libxslt';
    const attempt = (work) => { try { return String(work()); } catch (error) { return error.name + ': ' + error.message; } };
    console.log(JSON.stringify((${script})({ ET, XSLT, attempt, fs }, ...${JSON.stringify(args)})));`;
  for (const [name, content] of Object.entries({ ...files, 'main.mjs': main })) {
    fs.mkdirSync(dirname(join(folder, name)), { recursive: true });
    fs.writeFileSync(join(folder, name), content);
  }
  const output = node(folder, ['main.mjs'], { TZ: 'Asia/Kolkata' });
  expect(output).toMatch(/^\[.*\]\n$/);
  return JSON.parse(output);
}

/** The output or the error of each stylesheet. They lie in the folder "in", and run in one process. */
function outputs(sheets, others = {}) {
  const files = Object.fromEntries(sheets.map((text, index) => [`in/${index}.xsl`, text]));
  const script = ({ ET, XSLT, attempt }, names) =>
    names.map((file) => attempt(() => XSLT({ file })(ET.Element('a'))));
  return run({ ...files, ...others }, script, Object.keys(files));
}

test("the string is lxml's, for each method and encoding", () => {
  const page = '<html><head/><p>é€</p></html>';
  const output = (settings) => `<xsl:output indent="no" ${settings}/>`;
  expect(
    outputs([
      sheet('<a><b>é€</b></a>', '<xsl:output encoding="ISO-8859-1" indent="yes"/>'),
      sheet('<a>é€</a>', output('encoding="UTF-16"')),
      sheet(page, output('encoding="ascii"')),
      sheet(page, TEXT),
      sheet(''),
      sheet('<a/>', output('encoding="nope"')),
    ]),
  ).toEqual([
    '<?xml version="1.0"?>\n<a>\n  <b>é&#8364;</b>\n</a>\n',
    '<?xml version="1.0"?>\n<a>é€</a>',
    '<html><head><meta http-equiv="Content-Type" content="text/html; charset=ascii"></head><p>&#233;&#8364;</p></html>\n',
    'é€',
    '',
    expect.stringMatching(/^XSLTApplyError: Unknown encoding "nope"/),
  ]);
});

test('the tree has what stands around its root, and each message is one entry', () => {
  const body = `<xsl:message>a\nb</xsl:message><xsl:message>f:1: parser error : x</xsl:message><xsl:copy-of select="/"/>`;
  const result = run({ 's.xsl': sheet(body) }, ({ ET, XSLT }) => {
    const transform = XSLT({ file: 's.xsl' });
    const source = ET.XML('<!--c--><p:a xmlns:p="u">x</p:a><?p q?>', { preserve: true });
    transform(source);
    const tree = transform(source);
    return [tree instanceof ET.ElementTree, String(tree), ET.tostring(tree), transform.error_log];
  });
  const log = [{ message: 'a\nb' }, { message: 'f:1: parser error : x' }];
  expect(result).toEqual([true, 'x', '<!--c--><p:a xmlns:p="u">x</p:a><?p q?>', log]);
});

test('parameters arrive as the values that they are', () => {
  const files = {
    's.xsl': sheet(
      `${value('exsl:object-type($u:p)')} : ${value('$u:p')}`,
      `${TEXT}<xsl:param name="u:p"/>`,
    ).replace(' ', ' xmlns:u="urn:u" '),
    'n.xsl': sheet(
      value('$p = $a div $b'),
      `${TEXT}<xsl:param name="p"/><xsl:param name="a"/><xsl:param name="b"/>`,
    ),
  };
  const quotes = `'"\u{F0000}\r\n`.repeat(3000);
  const script = ({ ET, XSLT, attempt }, quotes) => {
    const [show, equals] = ['s.xsl', 'n.xsl'].map((file) => XSLT({ file }));
    const values = [quotes, '1 + 1', false, -1.5, NaN, -Infinity, 1e21, 'a\0'];
    const fractions = [
      [1, 3],
      [-7, 10],
      [123456789, 1e15],
      [1, 1e-300],
    ];
    return [
      ...values.map((each) => attempt(() => show(ET.Element('a'), { '{urn:u}p': each }))),
      fractions.map(([a, b]) => equals(ET.Element('a'), { p: a / b, a, b })).join(),
    ];
  };
  expect(run(files, script, quotes)).toEqual([
    `string : ${quotes}`,
    'string : 1 + 1',
    'boolean : false',
    ...['-1.5', 'NaN', '-Infinity', '1e+21'].map((each) => `number : ${each}`),
    expect.stringMatching(/urn:u}p" has a character that XML does not allow/),
    'true,true,true,true',
  ]);
});

test('EXSLT has functions, evaluation and the local time', () => {
  const twice =
    '<func:function name="func:twice"><xsl:param name="n"/><func:result select="2 * $n"/></func:function>';
  const [doubled, now] = outputs([
    sheet(value("dyn:evaluate('func:twice(4)')"), TEXT + twice),
    sheet(value('date:date-time()')),
  ]);
  expect(doubled).toBe('8');
  expect(now).toMatch(/\+05:30$/);
  expect(Math.abs(Date.parse(now) - Date.now())).toBeLessThan(3_600_000);
});

test('id() has the internal subset of the source, however that was read', () => {
  const files = {
    's.xsl': sheet(value("id('x')")),
    'd.xml': '<!DOCTYPE a [<!ATTLIST b k ID #IMPLIED>]><a><b k="x">found</b></a>',
  };
  const result = run(files, ({ ET, XSLT, attempt, fs }) => {
    const text = fs.readFileSync('d.xml');
    const sources = [
      ET.XML(text, { preserve: true }),
      ET.parse('d.xml'),
      ET.XML(text),
      ET.XML(text).deepcopy(),
      ET.XML('<a xml:id="x">own</a>'),
    ];
    return sources.map((source) => attempt(() => XSLT({ file: 's.xsl' })(source)));
  });
  expect(result).toEqual(['found', 'found', 'found', 'found', 'own']);
});

test('a stylesheet takes entities from a file, also as a preserved tree', () => {
  const doctype =
    '<?xml version="1.0" encoding="ISO-8859-1"?><!DOCTYPE s [<!ENTITY % e SYSTEM "e.ent">%e;]>';
  const files = {
    's.xsl': Buffer.from(
      doctype + sheet(`é${value('&sum;')}${value("count(document('')/*/*)")}`),
      'latin1',
    ),
    'e.ent': '<!ENTITY sum "3 + 4">',
  };
  const script = ({ ET, XSLT }) =>
    [{ file: 's.xsl' }, ET.parse('s.xsl', { preserve: true })].map((each) =>
      String(XSLT(each)(ET.Element('a'))),
    );
  expect(run(files, script)).toEqual(['é72', 'é72']);
});

test('it reads its own folder, and reaches nothing else', () => {
  const reading = (href) => sheet(value(`document('${href}')`));
  const others = {
    'in/no-dtd.xml': '<!DOCTYPE d SYSTEM "https://example.invalid/d.dtd"><d>text</d>',
    'in/needs-dtd.xml': '<!DOCTYPE d SYSTEM "gone.dtd"><d>&e;</d>',
    'in/entity.xml': '<!DOCTYPE d [<!ENTITY e SYSTEM "../out.xml">]><d>&e;</d>',
    'in/bad.xml': '<d>',
    'out.xml': sheet(''),
  };
  const hrefs = [
    'no-dtd.xml',
    'needs-dtd.xml',
    'entity.xml',
    'bad.xml',
    'gone.xml',
    '../out.xml',
    'https://example.invalid/',
  ];
  const writing = (href) => sheet(`<exsl:document href="${href}"><a/></exsl:document>`);
  const sheets = [
    ...hrefs.map(reading),
    sheet('', '<xsl:import href="../out.xml"/>'),
    writing('new.xml'),
    writing('-'),
  ];
  expect(outputs(sheets, others)).toEqual(
    matching(
      /^text$/,
      /'e' not defined/,
      /base_dir/,
      /bad\.xml:1: parser error/,
      /^XSLTApplyError.*gone\.xml/,
      /base_dir/,
      /nothing is fetched/,
      /^XSLTParseError.*base_dir/,
      /write nothing/,
      /write nothing/,
    ),
  );
});

test('it finds files in folders with odd names, and copies of URLs', () => {
  const folders = ['a b', 'a%20b', '100%', 'a#b', "é😀'&[]"];
  const main = sheet(
    `<xsl:call-template name="t"/>${value("document('d.xml')")}`,
    `<xsl:import href="https://example.invalid/l.xsl"/>${TEXT}`,
  );
  const files = Object.fromEntries(
    folders.flatMap((name, index) => [
      [`${name}/s.xsl`, main],
      [`${name}/d.xml`, `<d>${index}</d>`],
    ]),
  );
  files['copy.xsl'] = sheet('', '<xsl:template name="t">L</xsl:template>');
  const script = ({ ET, XSLT }, folders) => {
    const locations = { 'https://example.invalid/l.xsl': 'copy.xsl' };
    return folders.map((name) =>
      String(XSLT({ file: `${name}/s.xsl`, locations })(ET.Element('a'))),
    );
  };
  expect(run(files, script, folders)).toEqual(['L0', 'L1', 'L2', 'L3', 'L4']);
});

test('errors name their cause, and the next run works', () => {
  const doubling = `<xsl:template name="t"><xsl:param name="s" select="str:padding(1000)"/>
    <xsl:call-template name="t"><xsl:with-param name="s" select="concat($s, $s)"/></xsl:call-template></xsl:template>`;
  const sheets = [
    `<!--\n-->\n${sheet(value('1 +'))}`,
    sheet(value('1 to 3'), TEXT, '2.0'),
    sheet('', '<xsl:import href="later.xsl"/>'),
    sheet('<xsl:message>go</xsl:message><xsl:message terminate="yes">stop</xsl:message>'),
    sheet('<xsl:apply-templates select="/"/>'),
    sheet('<xsl:call-template name="t"/>', doubling),
    sheet(value('1 + 1')),
  ];
  expect(outputs(sheets, { 'in/later.xsl': sheet('', '', '3.0') })).toEqual(
    matching(
      /^XSLTParseError[^]*0\.xsl line 3/,
      /^XSLTParseError.*2\.0.*Use xml-etree\/xslt/,
      /^XSLTParseError.*later\.xsl is in XSLT 3\.0/,
      /^XSLTApplyError: stop$/,
      /^XSLTApplyError[^]*recursion/,
      /^XSLTApplyError.*out of memory/,
      /^2$/,
    ),
  );
});

test('a stylesheet stays the same after others have taken its place and its files are gone', () => {
  const files = {
    's.xsl': sheet('<xsl:call-template name="t"/>', `<xsl:import href="l.xsl"/>${TEXT}`),
    'l.xsl': sheet('', '<xsl:template name="t">L</xsl:template>'),
  };
  const result = run(files, ({ ET, XSLT, fs }) => {
    const all = Array.from({ length: 40 }, () => XSLT({ file: 's.xsl' }));
    for (const name of ['s.xsl', 'l.xsl']) fs.rmSync(name);
    return all.map((transform) => String(transform(ET.Element('a'))));
  });
  expect(result).toEqual(Array(40).fill('L'));
});

test('both entries have the same errors and types', () => {
  const script = `import('xml-etree/libxslt').then((entry) => console.log(entry.XSLTApplyError === require('xml-etree/xslt').XSLTApplyError))`;
  expect(node(project, ['-e', script])).toBe('true\n');
  fs.writeFileSync(
    join(project, 'usage.mts'),
    `import ET from 'xml-etree'; import { XSLT } from 'xml-etree/libxslt'; import * as saxon from 'xml-etree/xslt';
    const transform: XSLT = new XSLT({ file: 'a.xsl' }); export const same: saxon.XSLT = transform;
    export const tree: ET.ElementTree = transform(ET.Element('a'), { n: 1 });`,
  );
  expect(tsc(project, ['--noEmit', '--module', 'nodenext', 'usage.mts'])).toBe('');
});

test.each(['cjs', 'esm'])('a program that is bundled as %s finds the engine', (format) => {
  const contents = `import ET from 'xml-etree'; import { XSLT } from 'xml-etree/libxslt';
    console.log(String(XSLT(ET.XML(${JSON.stringify(sheet(value('6 * 7')))}))(ET.Element('a'))));`;
  const outfile = join(project, format === 'esm' ? 'out/bundle.mjs' : 'out/bundle.cjs');
  const js =
    "import { createRequire as make } from 'node:module'; const require = make(import.meta.url);";
  const banner = format === 'esm' ? { js } : {};
  buildSync({
    stdin: { contents, resolveDir: project },
    bundle: true,
    minify: true,
    platform: 'node',
    format,
    banner,
    outfile,
  });
  expect(node(dirname(project), [outfile])).toBe('42\n');
});

test('without its engine, or with another version, it gives the install command', () => {
  const bare = userProject([]);
  const load = () => node(bare, ['-e', "require('xml-etree/libxslt')"]);
  expect(load()).toMatch(/needs its engine\. Run: npm install --save-exact libxslt-wasm@/);
  const copy = join(bare, 'node_modules/libxslt-wasm');
  fs.cpSync(join(project, 'node_modules/libxslt-wasm'), copy, {
    recursive: true,
    dereference: true,
  });
  const manifest = JSON.parse(fs.readFileSync(join(copy, 'package.json'), 'utf8'));
  fs.writeFileSync(join(copy, 'package.json'), JSON.stringify({ ...manifest, version: '0.1.0' }));
  expect(load()).toMatch(/cannot use libxslt-wasm 0\.1\.0\. Run: npm install/);
});
