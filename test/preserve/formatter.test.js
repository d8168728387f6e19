const ET = require('xml-etree');
const { cases, preserved } = require('../support/cases');
const { run } = require('../cli/run');

const text = (...lines) => `${lines.join('\n')}\n`;
const SENTENCE = '  <p>a <i>b</i></p>';
const HTML = 'xmlns="http://www.w3.org/1999/xhtml"';

test.each([
  [
    'a document keeps its touching tags, and a level is a line',
    {},
    text('<r>', SENTENCE, '<a><b>', '<c/>', '<c/><!--x--><c/>', '</b></a>', '</r>'),
    text('<r>', SENTENCE, '  <a><b>', '    <c/>', '    <c/><!--x--><c/>', '  </b></a>', '</r>'),
  ],
  [
    'unless it is told to part them',
    { expand: true },
    text('<r>', SENTENCE, '<a><b/></a>', '</r>'),
    text('<r>', SENTENCE, '  <a>', '    <b/>', '  </a>', '</r>'),
  ],
  [
    'without expand, a comment keeps what it touches',
    { expand: false },
    text('<r>', '<!--x--><a/>', '</r>'),
    text('<r>', '  <!--x--><a/>', '</r>'),
  ],
  ['and a minified file stays', { expand: false }, '<?p?><r><a/></r>'],
  [
    'an include makes no document',
    {},
    text('<!DOCTYPE r SYSTEM "d"><r>', '  &x;', '  <a><b/></a>', '</r>'),
    text('<!DOCTYPE r SYSTEM "d"><r>', '  &x;', '  <a>', '    <b/>', '  </a>', '</r>'),
  ],
  [
    'inline elements keep only what they touch',
    {},
    `<div ${HTML}><p/><hr/><a/><p/></div>`,
    text(`<div ${HTML}>`, '  <p/>', '  <hr/><a/><p/>', '</div>'),
  ],
  [
    'and their lines are indented',
    { space: '\t' },
    text(`<div ${HTML}>`, '  <b/><!--x--><!--y--><i/>', '</div>'),
    text(`<div ${HTML}>`, '\t<b/><!--x--><!--y--><i/>', '</div>'),
  ],
  [
    "TTML's paragraphs",
    { expand: true },
    text('<p xmlns="http://www.w3.org/ns/ttml">', '<span/>', '</p>'),
  ],
  [
    'a prefixed name in the DTD',
    {},
    text('<!DOCTYPE r [<!ELEMENT x:p ( #PCDATA|b)*>]><r xmlns:x="u">', '  <x:p><b/></x:p>', '</r>'),
  ],
  [
    "DocBook 4's listings, by the DOCTYPE",
    {},
    text(
      '<!DOCTYPE r PUBLIC "-//OASIS//DTD DocBook XML V4.5//EN" "d"><r>',
      '  <screen>',
      '<xref/>',
      '</screen>',
      '</r>',
    ),
  ],
  ['or by the root', {}, text('<chapter>', '  <screen>', '<xref/>', '</screen>', '</chapter>')],
  [
    "DITA's too",
    { expand: true },
    text(
      '<!DOCTYPE r PUBLIC "-//OASIS//DTD DITA Topic//EN" "d"><r>',
      '  <codeblock><coderef/></codeblock>',
      '</r>',
    ),
  ],
  [
    'a tag that cannot be read for its indentation still shows the way to wrap',
    { width: 12, space: '\t' },
    text('<r>', '\t<a b="1"', '  c="2"/>', '\t<d e="123456"/>', '</r>'),
    text('<r>', '\t<a b="1"', '\t\tc="2"/>', '\t<d e="123456"/>', '</r>'),
  ],
  [
    'keep',
    { keep: 'a' },
    text('<r>', '<a>', '<b><c/></b></a>', '</r>'),
    text('<r>', '  <a>', '<b><c/></b></a>', '</r>'),
  ],
  [
    'width counts the end of the tag, and wraps the root too',
    { width: 16 },
    text('<r a="1" b="2345">', '  <c d="123456"/>', '  <c d="12345"/>', '</r>'),
    text('<r', '  a="1"', '  b="2345">', '  <c', '    d="123456"/>', '  <c d="12345"/>', '</r>'),
  ],
  [
    'width keeps the breaks of a tag, and leaves prose',
    { width: 14 },
    text('<r>', '  <c a="1" b="2"', '     d="3"/>', '  <p>x <i long="long"/></p>', '</r>'),
    text('<r>', '  <c a="1"', '     b="2"', '     d="3"/>', '  <p>x <i long="long"/></p>', '</r>'),
  ],
  [
    'space reaches the root, but no aligned attribute',
    { space: '  ' },
    text('<r', '    a="1">', '    <ab c="1"', '        d="2"/>', '</r>'),
    text('<r', '  a="1">', '  <ab c="1"', '      d="2"/>', '</r>'),
  ],
])('%s', (_, options, source, expected = source) => {
  const format = (each) => ET.rewrite(each, (root) => ET.format(root, options));
  const withReturns = (each) => each.replaceAll('\n', '\r\n');
  expect([format(source), format(expected), format(withReturns(expected))]).toEqual([
    expected,
    expected,
    withReturns(expected),
  ]);
});

test('a tree without preserve is formatted too, with the same care', () => {
  const root = ET.fromstring(`<div ${HTML}><h1><b/><i/></h1></div>`);
  ET.format(root.getroottree());
  expect([root.text, root[0].text, root[0][0].tail]).toEqual(['\n  ', null, null]);
});

test('format refuses what it cannot do', () => {
  expect(() => ET.format(preserved('<r><a/></r>')[0])).toThrow(/use indent/);
  expect(() => ET.format(ET.Element('r'), { width: 80 })).toThrow(/preserve/);
  expect(() => ET.format(preserved('<r/>'), { width: 0 })).toThrow(RangeError);
  expect(() => ET.format(preserved('<r/>'), { space: 'x' })).toThrow(RangeError);
});

test('the command hands its options on', () => {
  const a = text('<r>', '<a><b/></a>', '<c><b/></c>', '<d><b k="1"/></d>', '</r>');
  const { stdout } = run('format --stdout --keep a --keep c --width 12 a'.split(' '), { a });
  expect(stdout).toBe(
    text(
      '<r>',
      '  <a><b/></a>',
      '  <c><b/></c>',
      '  <d>',
      '    <b',
      '      k="1"/>',
      '  </d>',
      '</r>',
    ),
  );
  expect(run(['format', '--expand', '--no-expand', 'a'], { a }).status).toBe(2);
});

cases('new markup knows the same prose', [
  [
    'inline elements',
    text(`<ul ${HTML}>`, '  <li/>', '</ul>'),
    (root) => ['b', 'i'].forEach((tag) => ET.SubElement(root[0], tag)),
    text(`<ul ${HTML}>`, '  <li><b/><i/></li>', '</ul>'),
  ],
  [
    'but those on lines stay on lines',
    text(`<p ${HTML}>`, '  <b/>', '</p>'),
    (root) => ET.SubElement(root, 'b'),
    text(`<p ${HTML}>`, '  <b/>', '  <b/>', '</p>'),
  ],
  [
    'a declared text',
    text('<!DOCTYPE r [<!ELEMENT p (#PCDATA|b)*>]><r>', '  <a/>', '</r>'),
    (root) => root.ensure('p/b'),
    text('<!DOCTYPE r [<!ELEMENT p (#PCDATA|b)*>]><r>', '  <a/>', '  <p><b/></p>', '</r>'),
  ],
]);
