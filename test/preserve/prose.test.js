const ET = require('xml-etree');
const { cases, preserved } = require('../support/cases');

const STANDARDS = [
  ['http://www.w3.org/2000/svg', 'text'],
  ['urn:oasis:names:tc:xliff:document:1.2', 'source'],
  ['urn:oasis:names:tc:xliff:document:1.2', 'seg-source'],
  ['urn:oasis:names:tc:xliff:document:2.0', 'target'],
  ['http://www.w3.org/1999/XSL/Transform', 'text'],
  ['http://www.w3.org/1999/xhtml', 'pre'],
];

describe.each(STANDARDS)('{%s}%s is prose', (uri, tag) => {
  const holding = (content, namespace = uri) =>
    `<r xmlns="${namespace}">\n  <${tag}>${content}</${tag}>\n</r>`;
  const edited = (source, change) => ET.rewrite(source, (root) => void change(root));

  test('to the formatter, at any depth', () => {
    const source = holding('<a>\n<b/><b/></a>');
    expect(edited(source, (r) => ET.indent(r))).toBe(source);
    expect(edited(source, (r) => ET.indent(r.one('//a')))).toBe(source);
  });

  test('to new markup', () => {
    expect(edited(holding(''), (r) => r.ensure(`${tag}/a/b`))).toBe(holding('<a><b/></a>'));
  });

  test('to drop', () => {
    expect(edited(holding('\n<a/>\n<b/>'), (r) => r.drop('//a'))).toBe(holding('\n\n<b/>'));
  });

  test('but not in another vocabulary, nor to Python', () => {
    expect(edited(holding('<a/>', 'urn:other'), (r) => ET.indent(r))).toContain('>\n    <a/>');
    const plain = ET.fromstring(holding('<a/>'));
    ET.indent(plain);
    expect(plain[0].text).toBe('\n    ');
  });
});

test('indent obeys an xml:space above the element, but not above the root of a tree', () => {
  const outer = ET.fromstring('<r xml:space="preserve"><a><b/></a></r>');
  ET.indent(outer[0]);
  expect(outer[0].text).toBe(null);
  const tree = ET.ElementTree(ET.fromstring('<a><b/></a>'));
  outer.append(tree.getroot());
  ET.indent(tree);
  expect(tree.getroot().text).toBe('\n  ');
});

test.each([
  ['<t>&#10;  </t>', '\n  '],
  ['<t><![CDATA[\n]]></t>', '\n'],
  ['<t xml:space="preserve">\n  </t>', '\n  '],
  ['<t>&#10;<u/>&#10;</t>', '\n\n'],
])('the whitespace in the snippet %j is text', (snippet, text) => {
  const root = preserved('<r>\n\t<a/>\n</r>');
  root.extend(ET.fragment(snippet));
  expect([root, preserved(ET.tostring(root))].map((r) => r.textof('t'))).toEqual([text, text]);
});

test('so is a blank value, and a line break inside a sentence', () => {
  const root = preserved('<r>\n\t<a/>\n</r>');
  root.extend([ET.xml`<t><u/>${'\n'}<u/></t>`, ET.xml`<p>one<s>\n</s>two</p>`]);
  const reread = preserved(ET.tostring(root));
  expect([reread.textof('t'), reread.textof('p')]).toEqual(['\n', 'one\ntwo']);
});

test('a reference before the first node of a fragment is refused, like other text', () => {
  expect(() => ET.fragment('&#32;<b/>')).toThrow(/in no element/);
});

const add = (markup) => (root) => root.extend(ET.fragment(markup));
const LIST = '<r>\n\t<a>\n\t\t<b/>\n\t</a>\n</r>';
const listWith = (added) => LIST.replace('</r>', `\t${added}\n</r>`);

cases('a snippet on one line', [
  ['follows its tag', LIST, add('<a><b/><b/></a>'), listWith('<a>\n\t\t<b/>\n\t\t<b/>\n\t</a>')],
  ['has a line for each node, if its tag has', LIST, add('<a/><a/>'), listWith('<a/>\n\t<a/>')],
  ['stays, with no precedent', LIST, add('<c><b/></c><d/>'), listWith('<c><b/></c><d/>')],
  [
    'wraps its attributes like its tag',
    '<r>\n <a\n  x="1"\n  y="2"/>\n</r>',
    add('<a x="3" y="4"/>'),
    '<r>\n <a\n  x="1"\n  y="2"/>\n <a\n  x="3"\n  y="4"/>\n</r>',
  ],
]);

cases('two habits', [
  [
    'a new item of a wrapped value gets a line',
    '<r v="a;\r\n\t\tb"/>',
    (r) => r.put('@v', (old) => `${old};   c d`),
    '<r v="a;\r\n\t\tb;\r\n\t\tc d"/>',
  ],
  [
    'a private-use character takes the form of the others',
    '<r><i>&#xe001;</i><i>&#xe002;</i></r>',
    (r) => (r[0].text = '\uF0A0é'),
    '<r><i>&#xf0a0;é</i><i>&#xe002;</i></r>',
  ],
  [
    'unless the file has some as themselves',
    '<r><i>&#xe001;</i><i>\uE002</i></r>',
    (r) => (r[0].text = '\uF0A0'),
    '<r><i>\uF0A0</i><i>\uE002</i></r>',
  ],
]);
