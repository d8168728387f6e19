// The guards of xml-etree/xslt, with saxon-js installed, beside a bundle, and inside one.
const { buildSync } = require('esbuild');
const fs = require('node:fs');
const { dirname, join } = require('node:path');
const { scratchFolder } = require('../support/helpers');
const { node, userProject } = require('../support/user-project');

const project = userProject(['saxon-js']);
const IXSL = 'http://saxonica.com/ns/interactiveXSLT';
const XSL = 'version="3.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"';
const sheet = (body, top = '') =>
  `<xsl:stylesheet ${XSL}>${top}<xsl:output method="text"/><xsl:param name="p"/><xsl:template match="/">${body}</xsl:template></xsl:stylesheet>`;
const selecting = (expression, top) => sheet(`<xsl:value-of select="${expression}"/>`, top);
const library = (body, top = '') =>
  `<xsl:stylesheet ${XSL}>${top}<xsl:template name="t">${body}</xsl:template></xsl:stylesheet>`;
const importing = (href) => sheet('<xsl:call-template name="t"/>', `<xsl:import href="${href}"/>`);
const like = (pattern) => expect.stringMatching(pattern);

const WITH_DTD = '<!DOCTYPE d [<!ENTITY e "é"><!ATTLIST d k CDATA "default">]><d>&e;</d>';
const FILES = {
  'outside.xml': '<d>outside</d>',
  'in/dtd.xml': WITH_DTD,
  'in/bad.xml': '<d a="1" a="2"/>',
  'in/latin.xml': Buffer.from('<?xml version="1.0" encoding="ISO-8859-1"?><d>é</d>', 'latin1'),
  'in/a.txt': 'a < b',
  'in/a.json': '{"a": 1}',
  'in/entity.xsl': `<!DOCTYPE s [<!ENTITY e "imported">]>${library('&e;')}`,
  'in/script.xsl': library(`<a xmlns:i="${IXSL.replace('X', '&#88;')}"/>`),
  'in/data/source.xml': '<a href="beside.xml"/>',
  'in/data/beside.xml': '<d>beside</d>',
};

/** What each program starts with. It prints only messages, because Node would quote the engine's source. */
const PRELUDE = `
  process.on('uncaughtException', (error) => console.log('uncaught: ' + error.message));
  const ET = require('xml-etree');
  const output = (stylesheet, parameters, options) => {
    try {
      const transform = require('xml-etree/xslt').XSLT(ET.fromstring(stylesheet), options);
      const text = String(transform(ET.parse('data/source.xml'), parameters));
      return [text, ...transform.error_log.map(({ message }) => message)].join('|');
    } catch (error) {
      return error.name + ': ' + error.message;
    }
  };`;

/** Bundles the program. A bundle that holds the engine is put where no node_modules can be found. */
function bundled(main, { format, external }) {
  const outfile = join(
    external ? dirname(main) : scratchFolder(),
    format === 'esm' ? 'bundle.mjs' : 'bundle.cjs',
  );
  const requireForEsm =
    "import { createRequire as makeRequire } from 'node:module'; const require = makeRequire(import.meta.url);";
  buildSync({
    entryPoints: [main],
    outfile,
    bundle: true,
    platform: 'node',
    format,
    external: external ? ['saxon-js'] : [],
    banner: { js: format === 'esm' ? requireForEsm : '' },
    logLevel: 'silent',
  });
  return outfile;
}

/** Runs the function in the folder "in". It fails if anything but the result is printed. */
function runWith(bundling, script, ...args) {
  const folder = fs.mkdtempSync(join(project, 'case-'));
  const program = `${PRELUDE}
    Promise.resolve((${script})({ ET, output }, ...${JSON.stringify(args)}))
      .then((result) => console.log(JSON.stringify(result)));`;
  const files = { ...FILES, 'main.js': program };
  for (const [name, content] of Object.entries(files)) {
    fs.mkdirSync(dirname(join(folder, name)), { recursive: true });
    fs.writeFileSync(join(folder, name), content);
  }
  const main = join(folder, 'main.js');
  const entry = bundling ? bundled(main, bundling) : main;
  const listing = () => fs.readdirSync(folder, { recursive: true }).sort();
  const before = listing();
  const printed = node(join(folder, 'in'), [entry]);
  expect(printed).toMatch(/^\[.*\]\n$/);
  expect(listing()).toEqual(before);
  return JSON.parse(printed);
}

/** Each case is a stylesheet, what it must give, and perhaps parameters and options. */
function expectOutputs(bundling, cases) {
  const calls = cases.map(([stylesheet, , ...rest]) => [stylesheet, ...rest]);
  const script = ({ output }, calls) => calls.map((call) => output(...call));
  expect(runWith(bundling, script, calls)).toEqual(cases.map(([, expected]) => expected));
}

describe.each([
  ['installed', null],
  ['inside a bundle', { format: 'cjs', external: false }],
])('with the engine %s', (_, bundling) => {
  test('files go through our reader and parser, and nothing is written', () => {
    expectOutputs(bundling, [
      [selecting("doc('dtd.xml')/d/(string(), string(@k)), doc('latin.xml')"), 'é default é'],
      [importing('entity.xsl'), 'imported'],
      [selecting("doc('bad.xml')"), like(/^XSLTApplyError.*bad\.xml.*given twice/)],
      [selecting("doc('../outside.xml')"), like(/^XSLTApplyError.*base_dir/)],
      [selecting("unparsed-text('../outside.xml')"), like(/^XSLTApplyError.*base_dir/)],
      [selecting("doc-available('../outside.xml')"), 'false'],
      [importing('../outside.xml'), like(/^XSLTParseError.*base_dir/)],
      [sheet('<xsl:result-document href="new.xml">x</xsl:result-document>'), like(/write nothing/)],
    ]);
  });

  test('nothing is fetched', () => {
    const script = async ({ output }, stylesheets) => {
      let connections = 0;
      const server = require('node:http').createServer((_, response) => response.end('<a/>'));
      server.on('connection', () => connections++);
      await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
      const url = `http://127.0.0.1:${server.address().port}/a`;
      const outputs = stylesheets.map((text) => output(text.replace('URL', url)));
      // A request that a stylesheet had started would arrive before the answer to ours.
      await (await fetch(url)).text();
      server.close().closeAllConnections();
      return [connections - 1, ...outputs];
    };
    const stylesheets = [
      selecting("doc('URL')"),
      selecting("unparsed-text('URL')"),
      importing('URL'),
      selecting("doc-available('URL')"),
    ];
    const refused = like(/nothing is fetched/);
    expect(runWith(bundling, script, stylesheets)).toEqual([0, refused, refused, refused, 'false']);
  });

  test('messages reach the caller as they are, and nothing is printed', () => {
    const messages = '<xsl:message> %s &lt;<b>b</b></xsl:message><xsl:message/>';
    expectOutputs(bundling, [
      [sheet(`x${messages}`), 'x| %s <b|'],
      [selecting("trace(1, 'label')"), like(/^1\|.*label/)],
      [sheet('<xsl:message terminate="yes">stop</xsl:message>'), like(/^XSLTApplyError.*stop/)],
    ]);
  });

  test('other users of saxon-js, fs and console notice nothing', () => {
    const script = ({ output }, stylesheets) => {
      const fs = require('node:fs');
      const saxon = require('saxon-js');
      const state = () =>
        [fs, console, globalThis].flatMap((object) =>
          Object.values(Object.getOwnPropertyDescriptors(object)).map(({ value }) => value),
        );
      const load = () => require('xml-etree/xslt');
      const ownRead = () =>
        saxon.XPath.evaluate('string(doc($url))', null, {
          params: { url: require('node:url').pathToFileURL('../outside.xml').href },
        });
      // Node defines some globals when they are first used.
      Object.getOwnPropertyNames(globalThis).forEach(
        (name) => /^[A-Za]|^btoa/.test(name) && globalThis[name],
      );
      const before = state();
      load();
      const outputs = stylesheets.map((text) => output(text));
      const after = state();
      const isUnchanged =
        before.length === after.length && before.every((value, i) => Object.is(value, after[i]));
      return [isUnchanged, ownRead(), ...outputs];
    };
    const stylesheets = [selecting("doc('dtd.xml')"), selecting("doc('../outside.xml')")];
    expect(runWith(bundling, script, stylesheets)).toEqual([
      true,
      'outside',
      'é',
      like(/base_dir/),
    ]);
  });
});

test('an ES module bundle that holds the engine says what to do', () => {
  expectOutputs({ format: 'esm', external: false }, [[sheet(''), like(/Mark it as external/)]]);
});

test.each(['cjs', 'esm'])('a bundle in the format %s works beside the engine', (format) => {
  expectOutputs({ format, external: true }, [
    [sheet(`<xsl:message>hi</xsl:message><xsl:value-of select="doc('dtd.xml')"/>`), 'é|hi'],
    [selecting("doc('../outside.xml')"), like(/base_dir/)],
  ]);
});

test('text stays as it is, XML gets its DTD, and a file that may need both is refused', () => {
  const withEntities = '<xsl:import href="entity.xsl"/>';
  const nested =
    "transform(map { 'stylesheet-location': 'entity.xsl', 'initial-template': QName('', 't') })?output";
  const refused = like(/^XSLTApplyError.*dtd\.xml both as XML and as text/);
  expectOutputs(null, [
    [selecting("unparsed-text('dtd.xml'), json-doc('a.json')?a"), `${WITH_DTD} 1`],
    [selecting("'dtd.xml' => unparsed-text('utf-8')"), WITH_DTD],
    [selecting("unparsed-text('a.txt'), doc($p)/d/@k"), 'a < b default', { p: 'dtd.xml' }],
    [selecting('unparsed-text($p)', withEntities), 'a < b', { p: 'a.txt' }],
    [selecting("unparsed-text('entity.xsl')", withEntities), FILES['in/entity.xsl']],
    [selecting(nested), 'imported'],
    [selecting('doc($p), unparsed-text($p)'), 'beside <d>beside</d>', { p: 'data/beside.xml' }],
    [selecting("unparsed-text('dtd.xml'), doc('dtd.xml')"), refused],
    [selecting("doc-available($p), unparsed-text('a' || '.txt')"), refused, { p: 'dtd.xml' }],
    [sheet(`<xsl:evaluate xpath="'1'"/><xsl:value-of select="doc('dtd.xml')"/>`), refused],
  ]);
});

test('parse-xml() drops no default without a word', () => {
  const withDefault = '<!DOCTYPE d [<!ATTLIST d k CDATA "default">]><d/>';
  expectOutputs(null, [
    [selecting('parse-xml($p)/d/@k'), 'given', { p: '<d k="given"/>' }],
    [selecting('parse-xml($p)/d/@k'), like(/^XSLTApplyError.*ATTLIST/), { p: withDefault }],
    [selecting("parse-xml(unparsed-text('dtd.xml'))"), like(/^XSLTApplyError.*ATTLIST/)],
  ]);
});

test('the extensions that run JavaScript are refused, wherever the stylesheet comes from', () => {
  const evaluating = selecting(`Q{${IXSL}}eval('1')`);
  const nested = (option) => selecting(`transform(map { ${option}, 'source-node': / })?output`);
  const refused = like(/run JavaScript/);
  expectOutputs(null, [
    [evaluating, refused],
    [selecting('Q{http://saxonica.com/ns/globalJS}Date()'), refused],
    [importing('script.xsl'), refused],
    [nested("'stylesheet-location': 'script.xsl'"), refused],
    [nested("'stylesheet-text': $p"), refused, { p: evaluating }],
    [nested("'stylesheet-text': $p"), 'harmless', { p: sheet('harmless') }],
  ]);
});

test('the source keeps its base URI, and parameters are values', () => {
  expectOutputs(null, [
    [selecting('document(/a/@href), base-uri(/)'), like(/^beside file:.*\/in\/data\/source\.xml$/)],
    [selecting('$p'), `' || "1" }`, { p: `' || "1" }` }],
    [selecting('$p + 1'), '2.5', { p: 1.5 }],
    [selecting('not($p)'), 'true', { p: false }],
    [selecting('$Q{u}q', '<xsl:param name="Q{u}q"/>'), 'named', { '{u}q': 'named' }],
  ]);
});

test('a copy stands in for a URL that the stylesheet spells out', () => {
  const script = async ({ output }, stylesheets) => {
    const server = require('node:net').createServer((socket) => socket.destroy());
    await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
    const site = `http://127.0.0.1:${server.address().port}`;
    const locations = { [`${site}/a.xsl`]: 'entity.xsl', [`${site}/a.xml`]: '../outside.xml' };
    const outputs = stylesheets.map((text) =>
      output(text.replace('SITE', site), { p: `${site}/a.xml` }, { locations }),
    );
    server.close();
    return outputs;
  };
  const stylesheets = [
    importing('SITE/a.xsl'),
    selecting("doc('SITE/a.xml')"),
    selecting("unparsed-text('SITE/a.xml')"),
    selecting('doc($p)'),
  ];
  expect(runWith(null, script, stylesheets)).toEqual([
    'imported',
    'outside',
    '<d>outside</d>',
    like(/only where the stylesheet spells that URL out/),
  ]);
});
