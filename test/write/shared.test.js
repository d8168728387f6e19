const ET = require('../..');

const kept = (text) => ET.fromstring(text, { preserve: true });
const canonical = (node) => String(ET.tostring(node, { method: 'c14n' }));
const tagsOf = (root) => [...root.iter()].map(({ tag }) => tag);

describe('an element in several places', () => {
  const writers = {
    xml: (root) => ET.fromstring(ET.tostring(root)),
    c14n: (root) => ET.fromstring(canonical(root)),
    dom: (root) => ET.fromDOM(ET.toDOM(root)),
  };
  describe.each(Object.entries(writers))('written as %s', (_, reread) => {
    test.each([kept, ET.fromstring])('joins the namespace of each place', (read) => {
      const first = read('<r xmlns="one"><in xmlns="two"/></r>');
      const snippet = ET.xml`<x><y/></x>`;
      for (const parent of [first[0], first, read('<r xmlns="three"/>')]) parent.append(snippet);
      expect(tagsOf(reread(first)).join(' ')).toBe('{one}r {two}in {two}x {two}y {one}x {one}y');
    });

    test('keeps the prefix that a preserved value uses', () => {
      const box = ET.Element('box');
      box.extend([ET.Element('v'), kept('<r xmlns:t="types"><g><v>t:int</v></g></r>')[0]]);
      expect(reread(box)[1][0].nsmap).toEqual({ t: 'types' });
    });
  });

  test('a root that is also a child still writes its own document', () => {
    const source = '<?xml version="1.0"?>\n<!DOCTYPE r>\n<!--c-->\n<r>\n  <a/>\n</r>\n';
    const root = kept(source);
    const trees = [ET.ElementTree(root)];
    ET.Element('box', { 'xml:lang': 'en' }, { nsmap: { b: 'box' } }).append(root);
    for (const tree of [...trees, ET.ElementTree(root)]) {
      expect(ET.tostring(tree)).toBe(source);
      expect(ET.toDOM(tree).toString()).toBe('<r>\n  <a/>\n</r>');
      expect(canonical(tree)).toBe('<!--c-->\n<r>\n  <a></a>\n</r>');
    }
  });
});

describe('C14N of a part of a preserved document', () => {
  const source =
    '<!DOCTYPE r [<!ENTITY e "<i>x</i>"><!ATTLIST b d CDATA "1">]>\n<r xmlns:p="u" xml:lang="en">\n' +
    '\t<a>\n\t\t<!--c-->\n\t\t<b>&e;</b>\n\t</a>\n\t<a>\n\t\t<p:c>t</p:c>\n\t</a>\n</r>';
  test.each([
    () => {},
    (root) => (root[1][0].text = 'new'),
    (root) => root.remove(root[0]),
    (root) => root[1].append(ET.xml`<s><t><u/></t></s>`),
    (root) => root[1].append(root.splice(0, 1)[0]),
    (root) => ET.indent(root, ' '),
  ])('is that of the part in the written file, after edit %#', (edit) => {
    const root = kept(source);
    edit(root);
    const partsOf = (top) => [...top.iter()].map(canonical);
    expect(partsOf(root)).toEqual(partsOf(kept(ET.tostring(root))));
  });

  test('knows the entities that the parser was given', () => {
    const parser = new ET.XMLParser();
    parser.entity.who = 'me';
    const root = ET.fromstring('<r><a k="&who;">&who;</a></r>', { parser, preserve: true });
    expect(canonical(root[0])).toBe('<a k="me">me</a>');
  });
});

test.each([
  ['<r>1<s>2<?p?><s><!--c-->3</s></s>4<k/><!--d--></r>', '<r>12<?p?><!--c-->34<k/><!--d--></r>'],
  [
    '<r><k/><s xmlns:p="u"><!--a--><p:k/><!--b--></s>t<k /></r>',
    '<r><k/><!--a--><p:k xmlns:p="u"/><!--b-->t<k /></r>',
  ],
])('strip_tags keeps what is hidden in %s', (source, expected) => {
  const root = kept(source);
  ET.strip_tags(root, 's');
  expect(ET.tostring(root)).toBe(expected);
});
