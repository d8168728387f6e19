const ET = require('xml-etree');
const { cases } = require('../support/cases');
const { tags, thrownBy } = require('../support/helpers');

const SPELT = { resolve_namespaces: false };
const SOURCE = '<r xmlns="urn:r" xmlns:a="urn:a" xml:lang="en"><e a:k="1" /><b:f b:k="2" /></r>';

describe.each([false, true])('with preserve: %s', (preserve) => {
  const read = (source = SOURCE) => ET.fromstring(source, { ...SPELT, preserve });

  test('names are strings, and declarations are attributes', () => {
    const root = read();
    expect(tags(root.iter())).toBe('r e b:f');
    expect(root.keys()).toEqual(['xmlns', 'xmlns:a', 'xml:lang']);
    expect([ET.tostring(root), ET.tostring(root.deepcopy()[1])]).toEqual([
      SOURCE,
      '<b:f b:k="2" />',
    ]);
  });

  test('every kind of query matches them so', () => {
    const root = read();
    expect(tags([root.find('e[@a:k]'), ...root.iter('b:f'), root.one('b:f')])).toBe('e b:f b:f');
    expect(root.xpath('@xmlns:a | */@b:k | z:none')).toEqual(['urn:a', '2']);
    expect([root.findall('z:none'), root.xpath("boolean(e[lang('en')])")]).toEqual([[], true]);
  });

  test('built elements and templates follow the tree', () => {
    const root = read('<r xmlns="urn:r" xmlns:a="urn:a">t</r>');
    ET.SubElement(root, 'a:s', { 'a:k': 1 }).set('z:k', 2);
    root.append(ET.xml`<t xml:lang="en">v</t>`);
    expect([root[0].keys(), root.find('t')]).toEqual([['a:k', 'z:k'], root[1]]);
    expect(ET.tostring(root, { empty_tag_space: false })).toContain(
      't<a:s a:k="1" z:k="2"/><t xml:lang="en">v</t></r>',
    );
  });

  test.each([
    ['find', (r) => r.find('{urn:r}e')],
    ['iter', (r) => r.iter('{*}e')],
    ['get', (r) => r[0].get('{urn:a}k')],
    ['unset', (r) => r[0].unset('{urn:a}k')],
    ['a predicate', (r) => r.find('e[@{urn:a}k]')],
    ['a map', (r) => r.findall('p:e', { p: 'urn:r' })],
    ['a map for XPath', (r) => r.xpath('p:e', { namespaces: { p: 'urn:r' } })],
    ['default_namespace', (r) => ET.tostring(r, { default_namespace: 'urn:r' })],
    ['an ordinary child', (r) => (r.append(ET.XML('<o xmlns="urn:o"/>')), ET.tostring(r))],
    ['XInclude', (r) => ET.ElementInclude.include(r)],
    ['replace_namespace', (r) => ET.replace_namespace(r, '', 'urn:n')],
    ['a tag for iterparse', () => ET.iterparse(Buffer.from(SOURCE), { ...SPELT, tag: '{urn:r}e' })],
  ])('%s with a namespace names the option', (_, call) => {
    expect(() => call(read())).toThrow('resolve_namespaces: false');
  });

  test('it stays so under a built element, but not in an ordinary document', () => {
    const holder = ET.Element('holder');
    holder.append(read()[1]);
    expect(ET.tostring(holder)).toBe('<holder><b:f b:k="2" /></holder>');
    const ordinary = ET.fromstring('<o xmlns:b="urn:b"/>', { preserve });
    ordinary.append(read()[1]);
    for (const root of [ordinary, ET.XML(ET.tostring(ordinary))])
      expect(root.find('{urn:b}f').get('{urn:b}k')).toBe('2');
  });

  test('C14N and toDOM resolve the names', () => {
    const c14n = (root) => ET.tostring(root, { method: 'c14n' });
    const declared = SOURCE.replace('<b:f', '$& xmlns:b="urn:b"');
    expect(c14n(read(declared))).toEqual(c14n(ET.XML(declared, { preserve: true })));
    expect(ET.toDOM(read()[0]).documentElement.namespaceURI).toBe('urn:r');
    expect(() => c14n(read())).toThrow(/b:f is not declared/);
    expect(() => c14n(read('<r xmlns:a="u" xmlns:b="u" a:k="" b:k=""/>'))).toThrow();
  });
});

cases('edits as spelt', [
  [
    'a declaration keeps its spelling, and is set like any attribute',
    "<r xmlns:a='urn:&#97;' xmlns='old' xml:space='default'/>",
    (r) => (r.put('@xmlns', 'new'), r.declare('b', 'urn:b')),
    "<r xmlns:a='urn:&#97;' xmlns='new' xmlns:b='urn:b' xml:space='default'/>",
    SPELT,
  ],
  [
    'an ordinary element with a plain name can be added',
    '<r xmlns="urn:r"><a/></r>',
    (r) => r.append(ET.XML('<b/>')),
    '<r xmlns="urn:r"><a/><b/></r>',
    SPELT,
  ],
  [
    'prose is still known by its namespace',
    '<svg xmlns="http://www.w3.org/2000/svg"><text><a/></text></svg>',
    (r) => ET.indent(r),
    '<svg xmlns="http://www.w3.org/2000/svg">\n  <text><a/></text>\n</svg>',
    SPELT,
  ],
]);

test('only a call that takes the option names it', () => {
  expect(thrownBy(() => ET.XML('<p:a/>')).message).toContain('resolve_namespaces');
  expect(thrownBy(() => ET.canonicalize('<p:a/>')).message).not.toContain('resolve_namespaces');
});

test('a bad declaration is still refused', () => {
  expect(() => ET.XML('<a xmlns:p=""/>', SPELT)).toThrow(ET.ParseError);
  expect(ET.tostring(ET.XML('<a xmlns:p=""/>', { ...SPELT, recover: true }))).toBe('<a />');
});
