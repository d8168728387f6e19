const ET = require('xml-etree');

const { preserved } = require('../support/cases');

function reading(source, options) {
  const shown = (...args) => {
    const { start, end, line, column } = ET.locate(...args);
    return [source.slice(start, end), line, column];
  };
  return [preserved(Buffer.from(source), options), shown];
}

test('a mark counts in offsets only, and columns count characters', () => {
  const [root, shown] = reading('\uFEFF<r k="1">\r\n\r😀<a\r\n  x = "1"/></r>');
  expect(shown(root, 'k')).toEqual(['k="1"', 1, 3]);
  expect(shown(root[0])).toEqual(['<a\r\n  x = "1"/>', 3, 1]);
  expect(shown(root[0], 'x')).toEqual(['x = "1"', 4, 2]);
});

test('every spelling of a name finds the attribute', () => {
  const [root, shown] = reading('<r xmlns:p="u" xmlns:q="u" k="1" p:k="2"/>');
  for (const name of ['p:k', 'q:k', '{u}k', ET.QName('u', 'k')])
    expect(shown(root, name)[0]).toBe('p:k="2"');
  expect(shown(root, 'xmlns:q')[0]).toBe('xmlns:q="u"');
  expect(ET.locate(root, 'z')).toBeNull();
});

test('what an entity holds is at its reference, and a default is nowhere', () => {
  const dtd = `<!DOCTYPE r [<!ENTITY e "<x k='1'/>\n<y/>"><!ATTLIST a d CDATA "1">]>`;
  const [root, shown] = reading(`${dtd}\n<r>&e;<a/></r>`);
  for (const args of [[root[0]], [root[0], 'k'], [root[1]]])
    expect(shown(...args)).toEqual(['&e;', 3, 3]);
  expect(shown(root[2])).toEqual(['<a/>', 3, 6]);
  expect(ET.locate(root[2], 'd')).toBeNull();
});

test('a recovered source is located as it was typed', () => {
  const [root, shown] = reading('\n<r>& &<a x=1 y="2"/></z><b><c>t</b><d>', { recover: true });
  expect(shown(root[0])).toEqual(['<a x=1 y="2"/>', 2, 6]);
  expect([shown(root[0], 'x')[0], shown(root[0], 'y')[0]]).toEqual(['x=1', 'y="2"']);
  expect([root[1], root[1][0], root[2]].map((each) => shown(each)[0])).toEqual([
    '<b><c>t</b>',
    '<c>t',
    '<d>',
  ]);
});

test('comments and PIs have places, also around the root', () => {
  const options = { insert_comments: true, insert_pis: true };
  const [root, shown] = reading('<!--a--><r><?p?></r>\n<!--z-->', options);
  const { prolog, epilog } = root.getroottree();
  expect([prolog[0], root[0], epilog[0]].map((each) => shown(each))).toEqual([
    ['<!--a-->', 1, 0],
    ['<?p?>', 1, 11],
    ['<!--z-->', 2, 0],
  ]);
  expect(ET.locate(root[0], 'k')).toBeNull();
});

test('edits change no place, and what was not read has none', () => {
  const [root, shown] = reading('<r><a><b/></a><c/></r>');
  const [a, c] = root;
  c.addnext(a);
  a.set('k', 1);
  ET.indent(root);
  expect(shown(a)).toEqual(['<a><b/></a>', 1, 3]);
  expect(ET.locate(a, 'k')).toBeNull();
  for (const each of [a.deepcopy(), ET.Element('n'), ET.fromstring('<r/>')])
    expect(ET.locate(each)).toBeNull();
});
