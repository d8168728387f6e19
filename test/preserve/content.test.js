// How the content of a new or emptied element takes after the file.
const ET = require('xml-etree');
const { cases, preserved } = require('../support/cases');

const add = (parent, tag, text = null, attrib = null) =>
  Object.assign(ET.SubElement(parent, tag, attrib), { text });
/** A root with these lines, each indented by one space. */
const doc = (...lines) => `<r>${lines.map((line) => (line ? `\n ${line}` : '\n')).join('')}\n</r>`;
/** A case in which an operation adds lines at the end of the root. */
const appends = (name, lines, operation, added) => [
  name,
  doc(...lines),
  operation,
  doc(...lines, ...added),
];
const words = (parent) => [add(parent, 'b'), add(parent, 'i')];
const LIST = ['<s>', ' <u/>', '</s>'];

cases('a tag that holds text in one place and children in another', [
  [
    'loses the line of a removed child',
    doc('<s>t</s>', '<s>', ' <u/>', ' <v/>', '</s>'),
    (r) => r[1].remove(r[1][1]),
    doc('<s>t</s>', ...LIST),
  ],
  [
    'gets lines if it has only a line break',
    doc('<s>t</s>', '<s>', '</s>'),
    (r) => add(r[1], 'u'),
    doc('<s>t</s>', ...LIST),
  ],
  [
    'stays prose if few of its children start a line',
    doc('<s>t</s>', '<s><b/><i/>', '<u/></s>'),
    (r) => add(r[1], 'b'),
    doc('<s>t</s>', '<s><b/><i/>', '<u/><b/></s>'),
  ],
  appends('follows the nearest with children', [...LIST, '<s>t</s>'], (r) => words(add(r, 's')), [
    '<s>',
    ' <b/>',
    ' <i/>',
    '</s>',
  ]),
  appends('follows a nearer sentence', [...LIST, '<s>t<u/></s>'], (r) => add(add(r, 's'), 'u'), [
    '<s><u/></s>',
  ]),
  appends('does not part words', ['<s>t<b/><i/></s>', ...LIST], (r) => words(add(r, 's')), [
    '<s><b/><i/></s>',
  ]),
]);

cases('in a file of prose', [
  appends('an unknown tag gets no layout', ['<p>t<b/></p>'], (r) => add(add(r, 's'), 'u'), [
    '<s><u/></s>',
  ]),
  appends('a known tag does', [...LIST, '<p>t<b/></p>'], (r) => add(add(r, 's'), 'u'), LIST),
  appends(
    'a template keeps its lines',
    ['<p>t<b/></p>'],
    (r) => r.append(ET.xml`<s>\n<u/>\n</s>`),
    LIST,
  ),
]);

const FULL = ['<s k="1">', ' <u/>', '</s>'];
const empties = (name, like, full, result) => [
  name,
  doc(like, ...full),
  (r) => r[1].remove(r[1][0]),
  doc(like, ...result),
];
cases('an element that loses its last child', [
  empties('closes itself', '<s />', FULL, ['<s k="1" />']),
  empties('keeps an end tag on its line', '<s></s>', FULL, ['<s k="1"></s>']),
  empties('closes itself from one line', '<s/>', ['<s><u/></s>'], ['<s/>']),
  empties('does not follow another tag', '<t/>', FULL, ['<s k="1">', '</s>']),
  empties(
    'keeps its comments',
    '<s/>',
    ['<s>', '<!--c-->', '<u/>', '</s>'],
    ['<s>', '<!--c-->', '</s>'],
  ),
  empties('keeps its text', '<s/>', ['<s>t<u/></s>'], ['<s>t</s>']),
  [
    'keeps whitespace that the script set',
    doc('<s/>', ...FULL),
    (r) => (r[1].remove(r[1][0]), (r[1].text = ' ')),
    doc('<s/>', '<s k="1"> </s>'),
  ],
]);

test('an emptied element obeys short_empty_elements', () => {
  const root = preserved(doc('<s/>', ...LIST));
  root[1].remove(root[1][0]);
  expect(ET.tostring(root, { short_empty_elements: false })).toBe(doc('<s></s>', '<s></s>'));
});

const WIDE = ['<s>', '    <u/>', '</s>'];
cases('indentation', [
  appends('is as inside the one like it', WIDE, (r) => add(add(r, 's'), 'u'), WIDE),
  [
    'is not nothing for the root alone',
    '<r>\n<a/>\n</r>',
    (r) => add(r[0], 'u'),
    '<r>\n<a>\n  <u/>\n</a>\n</r>',
  ],
  ...['\t', ''].map((step) => [
    `under a flat root is that of other elements: ${JSON.stringify(step)}`,
    `<r>\n<a>\n${step}<u/>\n</a>\n<b/>\n</r>`,
    (r) => add(r[1], 'u'),
    `<r>\n<a>\n${step}<u/>\n</a>\n<b>\n${step}<u/>\n</b>\n</r>`,
  ]),
]);

cases('an end tag on its own line', [
  appends('is copied', ['<s k="1">', '</s>'], (r) => add(r, 's', null, { k: 2 }), [
    '<s k="2">',
    '</s>',
  ]),
  appends('is not where it may be a text', ['<s>', '</s>'], (r) => add(r, 's'), ['<s/>']),
]);

const CDATA = '<s><![CDATA[<a>]]></s>';
cases('CDATA', [
  appends('is copied from the same tag', [CDATA], (r) => add(r, 's', 'x'), [
    '<s><![CDATA[x]]></s>',
  ]),
  appends('is not from another', [CDATA], (r) => add(r, 't', '<'), ['<t>&lt;</t>']),
  appends('is for markup', [CDATA, '<s>t</s>'], (r) => add(r, 's', '<a>'), [CDATA]),
  appends('is not then for plain text', ['<s>t</s>', CDATA], (r) => add(r, 's', 'x'), ['<s>x</s>']),
  appends('is not copied from a part', ['<s>t<![CDATA[<]]></s>'], (r) => add(r, 's', '<'), [
    '<s>&lt;</s>',
  ]),
]);

test.each([']]>', 'a\r\nb', ' & '])('new CDATA reads back: %j', (text) => {
  const root = preserved(doc(CDATA).replaceAll('\n', '\r\n'));
  add(root, 's', text);
  expect(ET.fromstring(ET.tostring(root))[1].text).toBe(text);
});

cases('a blank line', [
  appends('between groups is no habit', ['<f/>', '<f/>', '', '<f/>'], (r) => add(r, 'f'), ['<f/>']),
  appends('nor among different tags', ['<a/>', '<b/>', '', '<c/>'], (r) => add(r, 'd'), ['<d/>']),
  appends('that repeats is one', ['<f/>', '<f/>', '', '<f/>', '', '<f/>'], (r) => add(r, 'f'), [
    '',
    '<f/>',
  ]),
]);
