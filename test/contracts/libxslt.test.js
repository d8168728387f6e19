// What src/engines/libxslt assumes of libxslt-wasm. This must pass before its version moves.
const { peerDependencies, devDependencies } = require('../../package.json');
const { engineModule, VERSION } = require('../../src/engines/libxslt/binary');
const { Library } = require('../../src/engines/libxslt/library');

const XSL = 'xmlns:xsl="http://www.w3.org/1999/XSL/Transform"';
const sheet = (body, top = '', version = '1.0') =>
  `<xsl:stylesheet version="${version}" ${XSL}>${top}<xsl:template match="/">${body}</xsl:template></xsl:stylesheet>`;
const value = (expression) => `<xsl:value-of select="${expression}"/>`;
const TEXT = '<xsl:output method="text"/>';

/** A new instance, with a world that records all that is asked of it. */
function start(text, files = {}) {
  const seen = { reads: [], prints: [], writes: 0 };
  const world = {
    read: (url) => (seen.reads.push(url), url in files ? Buffer.from(files[url]) : null),
    refuseWrite: () => seen.writes++,
    print: (each) => seen.prints.push(each),
  };
  const library = new Library(() => world);
  const stylesheet = library.compile(library.parseStylesheet({ text, url: 'file:///in/s.xsl' }));
  const run = (source = '<a/>', parameters = []) =>
    library.apply(stylesheet, { text: source, url: 'file:///in/d.xml' }, parameters);
  return { library, stylesheet, seen, run };
}

test('one version is pinned everywhere', () => {
  expect([peerDependencies, devDependencies].map((each) => each['libxslt-wasm'])).toEqual([
    VERSION,
    VERSION,
  ]);
});

test('these are all its ways to files and the network', () => {
  const names = WebAssembly.Module.imports(engineModule()).map(({ name }) => name);
  const others = /^(_?emscripten_|_embind_|environ_|clock_|memory$|exit$|_\w+_js$)/;
  expect(names.filter((name) => !others.test(name)).sort()).toEqual([
    '__asyncjs__fetchBytes',
    ...['dup', 'fcntl64', 'ioctl', 'mkdirat', 'openat', 'stat64'].map(
      (name) => `__syscall_${name}`,
    ),
    ...['close', 'read', 'seek', 'write'].map((name) => `fd_${name}`),
  ]);
});

test('it asks for files and other URLs by name, and for no catalog', () => {
  const files = {
    'file:///in/a%20%23%25.xml': '<a>1</a>',
    'https://example.invalid/b': '<a>2</a>',
  };
  const body = value("document('a%20%23%25.xml')") + value("document('https://example.invalid/b')");
  const { run, seen } = start(sheet(body, TEXT), files);
  expect(run().text).toBe('12');
  expect(seen.reads).toEqual(Object.keys(files));
});

test('the URL of a Windows share keeps its host', () => {
  const files = { 'file://host/share/a.xml': '<a>1</a>' };
  const { run } = start(sheet(value("document('file://host/share/a.xml')"), TEXT), files);
  expect(run().text).toBe('1');
});

test("it reads nothing that the source's DOCTYPE names", () => {
  const { run, seen } = start(sheet(value("count(id('x'))"), TEXT));
  const subset = '<!ATTLIST a k ID #IMPLIED><!ENTITY % e SYSTEM "e.ent">%e;';
  expect(run(`<!DOCTYPE a SYSTEM "a.dtd" [${subset}]><a k="x"/>`).text).toBe('1');
  expect(seen).toEqual({ reads: [], prints: [], writes: 0 });
});

test('it goes on after a document() that fails, and prints the words of a parse error one by one', () => {
  const body = value("count(document('gone.xml') | document('bad.xml'))");
  const { run, seen } = start(sheet(body, TEXT), { 'file:///in/bad.xml': '<a>' });
  expect(run().text).toBe('0');
  expect(seen.prints).toEqual(expect.arrayContaining(['parser ', 'error : ']));
});

test.each([1, 79, 80, 81, 5000])('an xsl:message of %i lines is one print', (count) => {
  const message = 'é\n'.repeat(count) + '.';
  const { run, seen } = start(sheet(`<xsl:message>${message}</xsl:message>`));
  run();
  expect(seen.prints).toEqual([message, '\n']);
});

test('it runs later versions, and its structs give the version of every file', () => {
  const files = {
    'file:///in/a.xsl': sheet('', '<xsl:import href="c.xsl"/>', '1.1'),
    'file:///in/b.xsl': sheet('', '', '2.0'),
    'file:///in/c.xsl': `<p version="9" xsl:version="3.0" ${XSL}/>`,
  };
  const top = '<xsl:import href="a.xsl"/><xsl:include href="b.xsl"/>';
  const { library, stylesheet } = start(sheet('', top), files);
  const found = library
    .versionsIn(stylesheet)
    .map(({ url, version }) => `${url.slice(-5)} ${version}`);
  expect(found).toEqual(['s.xsl 1.0', 'b.xsl 2.0', 'a.xsl 1.1', 'c.xsl 3.0']);
});

test('its structs give the encoding, the added <meta>, and the text that is not escaped', () => {
  const body = '<html><head/><xsl:text disable-output-escaping="yes">&lt;€</xsl:text></html>';
  const { run } = start(sheet(body, '<xsl:output method="html" encoding="ascii" indent="no"/>'));
  expect(run()).toEqual({
    text: '<html><head><meta charset="ascii"></head><€</html>\n',
    encoding: 'ascii',
    markup: '<html><head/>&lt;€</html>',
    hasAddedMeta: true,
  });
});

test('a run frees all that it takes', () => {
  const { library, run } = start(
    sheet('<xsl:copy-of select="/ | document(\'o.xml\')"/>', '<xsl:param name="p"/>'),
    {
      'file:///in/o.xml': `<o>${'x'.repeat(50_000)}</o>`,
    },
  );
  const before = library.heap.bytes.length;
  for (let count = 0; count < 300; count++)
    run(`<a>${'y'.repeat(50_000)}</a>`, ['p', `'${'z'.repeat(50_000)}'`]);
  expect(library.heap.bytes.length).toBe(before);
  expect(library.hasOverflowed()).toBe(false);
});
