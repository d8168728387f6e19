// Small things that lxml does, and that a port would otherwise miss without a word.
const fs = require('node:fs');
const path = require('node:path');
const ET = require('xml-etree');
const { cases, preserved } = require('../support/cases');
const { scratchFile } = require('../support/helpers');

const read = (text, options) => ET.parse(Buffer.from(text), { preserve: true, ...options });
const AROUND = '<!--a--><?p k="1" l=\'2\'?><r><!--b--><?q?><e/></r><!--c-->';

describe('around the root', () => {
  test('XPath sees the comments and PIs, in order', () => {
    const tree = read(AROUND, { insert_comments: true });
    expect(tree.xpath('//comment()').map(({ text }) => text)).toEqual(['a', 'b', 'c']);
    expect(tree.xpath('name(/r/preceding-sibling::node()[1])')).toBe('p');
    expect(tree.xpath('count(/*)')).toBe(1);
  });

  test('drop and put reach them', () => {
    const tree = read(AROUND);
    tree.put('/comment()[2]', 'z');
    tree.drop('/comment()[1] | /processing-instruction()');
    expect(ET.tostring(tree)).toBe('<r><!--b--><?q?><e/></r><!--z-->');
  });

  test.each([
    ['//comment()', 'insert_comments'],
    ['/descendant::comment()', 'insert_comments'],
    ["//processing-instruction('q')", 'insert_pis'],
  ])('drop refuses %s while the tree hides some', (search, option) => {
    expect(() => read(AROUND).drop(search, { missing_ok: true })).toThrow(option);
    expect(read(AROUND, { [option]: true }).drop(search)).toBeGreaterThan(0);
  });

  test('drop takes them all when none is hidden', () => {
    expect(read('<!--a--><r/><!--b-->').drop('//comment()')).toBe(2);
  });

  test.each([ET.strip_tags, ET.strip_elements])('%p takes them only from a tree', (strip) => {
    const tree = read(AROUND);
    strip(tree.getroot(), ET.Comment);
    expect(ET.tostring(tree)).toBe(AROUND.replace('<!--b-->', ''));
    strip(tree, ET.Comment, ET.PI);
    expect(ET.tostring(tree)).toBe('<r><e/></r>');
  });

  test("get reads a PI's pseudo-attributes", () => {
    const instruction = read(AROUND).prolog[1];
    expect(['k', 'l', 'm'].map((name) => instruction.get(name))).toEqual(['1', '2', null]);
    expect(() => instruction.set('k', '3')).toThrow('Change its text');
  });
});

const stripComments = (r) => ET.strip_tags(r, ET.Comment);
const withTop = (r) => ET.cleanup_namespaces(r, { top_nsmap: { f: 'u' } });
cases('under preserve', [
  [
    'hidden comments are stripped',
    '<r>]]<!--a-->><![CDATA[<!--b-->]]></r>',
    stripComments,
    '<r>]]&gt;<![CDATA[<!--b-->]]></r>',
  ],
  [
    'top_nsmap takes over',
    '<r><o:a xmlns:o="u" o:k="1"/><b xmlns="u"/></r>',
    withTop,
    '<r xmlns:f="u"><f:a f:k="1"/><f:b/></r>',
  ],
  [
    'but not a prefix that a value uses',
    '<r><o:a xmlns:o="u" k="o:x"/></r>',
    withTop,
    '<r><o:a xmlns:o="u" k="o:x"/></r>',
  ],
]);

test("'*' is every node to iter, and every element to lxml's calls", () => {
  const root = preserved('<r><!--a--><e/></r>', { insert_comments: true });
  const counts = [root.iter('*'), root.iterchildren('*'), root.iterdescendants('*')];
  expect(counts.map((each) => [...each].length)).toEqual([3, 1, 1]);
});

test.each(['name', 'local-name', 'namespace-uri'])(
  'name() of an attribute holds after %s()',
  (first) => {
    const root = ET.fromstring('<r a="1" b="2" c="3"/>');
    expect(root.xpath(`@*[${first}() != "x" and name() = "b"]`)).toEqual(['2']);
  },
);

test('an attribute under two keys is listed once', () => {
  const root = ET.fromstring('<r xmlns:p="u" p:k="old"/>');
  root.attrib['p:k'] = 'new';
  expect([root.items(), root.keys(), root.values()]).toEqual([
    [['{u}k', 'new']],
    ['{u}k'],
    ['new'],
  ]);
});

describe('a tree', () => {
  test('includes from beside its file', () => {
    const main = scratchFile(
      '<r xmlns:i="http://www.w3.org/2001/XInclude"><i:include href="part.xml"/></r>',
    );
    fs.writeFileSync(path.join(path.dirname(main), 'part.xml'), '<part/>');
    const tree = ET.parse(main);
    tree.xinclude();
    expect(tree.getroot()[0].tag).toBe('part');
  });

  test('preserves what it includes, if it is preserved', () => {
    const main = scratchFile(
      '<r xmlns:i="http://www.w3.org/2001/XInclude"><i:include href="part.xml"/></r>',
    );
    const part = '<b xmlns:p="urn:p" t="p:v"><!--c--><p:k/></b>';
    fs.writeFileSync(path.join(path.dirname(main), 'part.xml'), `<?xml version="1.0"?>\n${part}\n`);
    const tree = ET.parse(main, { preserve: true });
    tree.xinclude();
    expect(ET.tostring(tree)).toBe(`<r xmlns:i="http://www.w3.org/2001/XInclude">${part}</r>`);
  });

  test('has a copy that shares nothing', () => {
    const tree = read(AROUND);
    const copy = tree.deepcopy();
    tree.prolog[0].text = tree.getroot().text = 'changed';
    expect(ET.tostring(copy)).toBe(AROUND);
  });

  test('has a JSON form', () => {
    const json = JSON.parse(JSON.stringify(read(AROUND)));
    expect(json).toMatchObject({ root: { tag: 'r' }, epilog: [{ text: 'c' }] });
  });

  test('refuses an assignment to docinfo', () => {
    expect(() => (read('<r/>').docinfo.system_url = 'x')).toThrow('doctype');
  });

  test('ends with a line end when it is pretty', () => {
    expect(ET.tostring(read('<r><e/></r>'), { pretty_print: true })).toBe('<r>\n  <e/>\n</r>\n');
  });
});

test('an unknown option gets only a near spelling, or the call that has it', () => {
  expect(() => ET.tostring(ET.Element('r'), { preserve: true })).toThrow('It belongs to parse.');
  expect(() => ET.fromstring('<r/>', { preserv: true })).toThrow('Did you mean "preserve"?');
  expect(() => ET.fromstring('<r/>', { nonsense: 1 })).toThrow(/nonsense"\. The choices/);
});
