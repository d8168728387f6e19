const fs = require('node:fs');
const { dirname, join } = require('node:path');
const { pathToFileURL } = require('node:url');
const ET = require('xml-etree');
const { posixTest, scratchFolder } = require('../support/helpers');

const { include, FatalIncludeError, LimitedRecursiveIncludeError } = ET.ElementInclude;
const including = (attributes) =>
  `<r xmlns:xi="http://www.w3.org/2001/XInclude">1<xi:include ${attributes}/>2</r>`;

const folder = scratchFolder();
const base_url = join(folder, 'site', 'main.xml');
for (const [name, content] of Object.entries({
  'outside.xml': '<outside/>',
  'site/text.txt': Buffer.from('<é>\r\n', 'latin1'),
  'site/parts/outer.xml': including('href="inner.xml"'),
  'site/parts/inner.xml': '<inner/>',
  'site/a b%.txt': Buffer.from('\uFEFFé', 'utf16le').swap16(),
  'site/broken.xml': '<a>',
  'site/relay.xml': '<include xmlns="http://www.w3.org/2001/XInclude" href="parts/inner.xml"/>',
  'site/mixed.xml': '<p:a xmlns:p="p"><b><c/></b></p:a>',
  'site/loop.xml': including('href="parts/../loop.xml"'),
})) {
  fs.mkdirSync(dirname(join(folder, name)), { recursive: true });
  fs.writeFileSync(join(folder, name), content);
}

function expanded(attributes, options) {
  const root = ET.fromstring(including(attributes));
  include(root, { base_url, ...options });
  return ET.tostring(root);
}

test('includes documents, each relative to the one before, and text', () => {
  expect(expanded('href="parts/outer.xml"')).toBe('<r>1<r>1<inner />2</r>2</r>');
  expect(expanded('href="parts/inner.xml"', { base_url: pathToFileURL(base_url) })).toBe(
    '<r>1<inner />2</r>',
  );
  expect(expanded('href="text.txt" parse="text" encoding="latin1"')).toBe('<r>1&lt;é&gt;\n2</r>');
});

test('a loader of your own gets the resolved href', () => {
  const root = ET.fromstring(including('href="../b"'));
  include(
    ET.ElementTree(root),
    (href, parse) => ET.Element('got', { href, parse }),
    'https://example.invalid/x/a',
    null,
  );
  expect(ET.tostring(root)).toBe('<r>1<got href="https://example.invalid/b" parse="xml" />2</r>');
});

test.each([
  ['href="loop.xml"', {}, /cycle/],
  ['href="../outside.xml"', {}, /outside.*base_dir/],
  [`href="${join(folder, 'outside.xml')}"`, {}, /outside/],
  ['href="https://example.invalid/a.xml"', {}, /not a local file/],
  ['href="text.txt" parse="text"', {}, /not valid UTF-8/],
  ['href="a" parse="json"', {}, /"xml" or "text"/],
  ['', {}, /no href/],
  ['href="parts/inner.xml" xpointer="element(/1)"', {}, /xpointer/],
  ['href="parts/inner.xml#a"', {}, /xpointer/],
  ['href="%2e%2e/outside.xml"', {}, /outside/],
  ['href="a"', { loader: () => null }, /could not load/],
])('refuses %s', (attributes, options, message) => {
  expect(() => expanded(attributes, options)).toThrow(FatalIncludeError);
  expect(() => expanded(attributes, options)).toThrow(message);
});

test('max_depth bounds the nesting, and base_dir widens the folder', () => {
  expect(() => expanded('href="parts/outer.xml"', { max_depth: 1 })).toThrow(
    LimitedRecursiveIncludeError,
  );
  expect(expanded('href="../outside.xml"', { base_dir: folder })).toBe('<r>1<outside />2</r>');
});

posixTest('a link does not lead out of the folder', () => {
  fs.symlinkSync('../outside.xml', join(folder, 'site', 'link.xml'));
  expect(() => expanded('href="link.xml"')).toThrow(/outside/);
});

test.each([base_url, pathToFileURL(base_url)])(
  'href is a URI reference from %s, and text may have a mark',
  (base) => {
    for (const loader of [null, (...args) => ET.ElementInclude.default_loader(...args)]) {
      expect(expanded('href="a%20b%25.txt" parse="text"', { base_url: base, loader })).toBe(
        '<r>1é2</r>',
      );
    }
  },
);

test('the root of an included document may be an include', () => {
  expect(expanded('href="relay.xml"')).toBe('<r>1<inner />2</r>');
});

test('a fallback stands in for what is missing or out of bounds, but not for what is broken', () => {
  const withFallback = (href) => {
    const fallback = '<xi:fallback>a<b/>c<xi:include href="parts/inner.xml"/></xi:fallback>';
    const root = ET.fromstring(
      including(`href="${href}"`).replace('/>', `>${fallback}</xi:include>`),
    );
    include(root, { base_url });
    return ET.tostring(root);
  };
  expect(['absent.xml', '../outside.xml'].map(withFallback)).toEqual(
    Array(2).fill('<r>1a<b />c<inner />2</r>'),
  );
  expect(() => withFallback('broken.xml')).toThrow(ET.ParseError);
});

test('included elements stay out of the default namespace of the host', () => {
  const preserved = ET.fromstring(including('href="mixed.xml"').replace('<r', '<r xmlns="d"'), {
    preserve: true,
  });
  const built = ET.Element('{d}r', { nsmap: { '': 'd' } });
  ET.SubElement(built, ET.ElementInclude.XINCLUDE_INCLUDE, { href: 'mixed.xml' });
  for (const root of [preserved, built]) {
    include(root, { base_url });
    expect([...ET.fromstring(ET.tostring(root)).iter()].map(({ tag }) => tag)).toEqual([
      '{d}r',
      '{p}a',
      'b',
      'c',
    ]);
  }
});
