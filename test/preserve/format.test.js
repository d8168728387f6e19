const ET = require('xml-etree');

const { cases, preserved } = require('../support/cases');

const format = (source, options, reading) =>
  ET.rewrite(source, (root) => ET.indent(root, options), reading);
const DTD = '<!DOCTYPE r [<!ENTITY c SYSTEM "c.xml"><!ENTITY e "<x><y/></x><z/>">]>';
const KEEP = { keep_blank_lines: true };

describe('indent formats a preserved tree', () => {
  test.each(
    [
      [
        'wrapped tags',
        '<r>\n<a x="1"\n   y="\n2"\n>t</a\n>\n</r>',
        '<r>\n  <a x="1"\n     y="\n2"\n  >t</a\n  >\n</r>',
      ],
      [
        'a wrapped tag inside a line',
        '<r><a x="1"\n      y="2"/></r>',
        '<r>\n  <a x="1"\n     y="2"/>\n</r>',
      ],
      ['attributes left of their tag', '<r>\n\t<a\nx="1"/>\n</r>', '<r>\n  <a\n    x="1"/>\n</r>'],
      [
        'long comments',
        '<r>\r\n<!--\r\n a\r\n\r\n-->\r\n<a/>\r\n</r>',
        '<r>\r\n  <!--\r\n   a\r\n\r\n  -->\r\n  <a/>\r\n</r>',
      ],
      [
        'the text of a comment node stays',
        '<r>\n<!--a\n b-->\n</r>',
        '<r>\n  <!--a\n b-->\n</r>',
        {},
        { insert_comments: true },
      ],
      ['the data of a PI', '<r>\n<?p a\nb?>\n<a/>\n</r>', '<r>\n  <?p a\nb?>\n  <a/>\n</r>'],
      [
        'only comments',
        '<r><a>\n<!--c-->\n</a><b><!--d--></b></r>',
        '<r>\n  <a>\n    <!--c-->\n  </a>\n  <b><!--d--></b>\n</r>',
      ],
      [
        'an end tag below its start tag',
        '<r>\n\t<a>\n\t</a>\n\t<b> </b>\n</r>',
        '<r>\n  <a>\n  </a>\n  <b> </b>\n</r>',
      ],
      ['blank lines go', '<r>\n\n<!--c-->\n\n<a/>\n\n</r>', '<r>\n  <!--c-->\n  <a/>\n</r>'],
      [
        'blank lines stay',
        '<r>\n<!--c-->\n \n\n<a/>\n<!--d-->\n<b/>\n\n</r>',
        '<r>\n  <!--c-->\n\n  <a/>\n  <!--d-->\n  <b/>\n\n</r>',
        KEEP,
      ],
      [
        'includes',
        `${DTD}<r>\n&c;\n\n<a><b/>&c;</a>\n</r>`,
        `${DTD}<r>\n  &c;\n\n  <a><b/>&c;</a>\n</r>`,
        KEEP,
      ],
      ['an entity with markup', `${DTD}<r>&e;<a/></r>`, `${DTD}<r>\n  &e;\n  <a/>\n</r>`],
      ['spaced words', '<r><p><b>a</b> <i>b</i></p></r>', '<r>\n  <p><b>a</b> <i>b</i></p>\n</r>'],
      [
        'a tag of prose',
        '<r><p>a</p><p><b>a</b><i>b</i></p></r>',
        '<r>\n  <p>a</p>\n  <p><b>a</b><i>b</i></p>\n</r>',
      ],
      ['two on a line', '<r>\n<a/> <b/>\n</r>', '<r>\n  <a/>\n  <b/>\n</r>'],
      [
        'xml:space',
        '<r><a xml:space="preserve">\n<!--c-->\n</a></r>',
        '<r>\n  <a xml:space="preserve">\n<!--c-->\n</a>\n</r>',
      ],
      ['spelt whitespace', '<r><a><b/>&#32;</a></r>', '<r>\n  <a><b/>&#32;</a>\n</r>'],
      [
        'faults',
        '<r>\n<a x=1\n   y="2">&</a></r>',
        '<r>\n  <a x=1\n     y="2">&</a>\n</r>',
        {},
        { recover: true },
      ],
    ].map(([name, source, expected, options = {}, reading = {}]) => ({
      name,
      source,
      expected,
      options,
      reading,
    })),
  )('$name', ({ source, expected, options, reading }) => {
    expect(format(source, options, reading)).toBe(expected);
    expect(format(expected, options, reading)).toBe(expected);
    const root = preserved(source, reading);
    if (options !== KEEP)
      expect(ET.tostring(root, { pretty_print: true }).trimEnd()).toBe(expected);
    expect(ET.tostring(root)).toBe(source);
    ET.indent(root, options);
    ET.indent(root, options);
    expect(ET.tostring(root.deepcopy())).toBe(expected);
  });
});

const addTo = (root) => {
  ET.SubElement(ET.SubElement(root, 'n'), 'm');
  root.append(ET.xml`<s>
    <t/>
  </s>`);
  root.remove(root[0]);
};
const SOURCE = '<r>\n <a/>\n <!--b-->\n <b/>\n</r>';
const ADDED = '<r>\n\t<!--b-->\n\t<b/>\n\t<n>\n\t\t<m/>\n\t</n>\n\t<s>\n\t\t<t/>\n\t</s>\n</r>';

cases('indent and other edits', [
  ['edits before', SOURCE, (r) => (addTo(r), ET.indent(r, '\t')), ADDED],
  ['edits after', SOURCE, (r) => (ET.indent(r, '\t'), addTo(r)), ADDED],
  [
    'whitespace set after',
    SOURCE,
    (r) => (ET.indent(r), (r.text = null)),
    '<r><a/>\n  <!--b-->\n  <b/>\n</r>',
  ],
  [
    'a move after',
    '<r><a><b><c/></b><d/></a></r>',
    (r) => (ET.indent(r), r[0].addnext(r[0][0])),
    '<r>\n  <a>\n    <d/>\n  </a>\n  <b>\n    <c/>\n  </b>\n</r>',
  ],
  [
    'one element',
    '<r>\n <a><b/></a> <!--c-->\n</r>',
    (r) => ET.indent(r[0], ' ', 1),
    '<r>\n <a>\n  <b/>\n </a> <!--c-->\n</r>',
  ],
]);

test('keep_blank_lines works on a plain tree', () => {
  const root = ET.fromstring('<r><a/>\n \n\n<b/>\n<c/></r>');
  ET.indent(root, KEEP);
  expect(ET.tostring(root)).toBe('<r>\n  <a />\n\n  <b />\n  <c />\n</r>');
});
