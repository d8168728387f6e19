// The order of attributes, and the lines of a start tag.
const ET = require('xml-etree');
const { cases } = require('../support/cases');

const sort = (r) => (r.attrib = Object.fromEntries(r.items().sort()));
const doc = (...lines) => `<r>${lines.map((line) => `\n ${line}`).join('')}\n</r>`;
const appends = (name, lines, tag, attrib, added) => [
  name,
  doc(...lines),
  (r) => ET.SubElement(r, tag, attrib),
  doc(...lines, ...added),
];
const DEFAULT = '<!DOCTYPE r [<!ATTLIST r d CDATA "0">]>';
const LONG = 'x'.repeat(30);

cases('an order that the script chose', [
  [
    'keeps spellings and line breaks',
    `<r c = '&#49;' b="2"\n a="3"/>`,
    sort,
    `<r a="3" b="2"\n c = '&#49;'/>`,
  ],
  [
    'leaves declarations in place',
    '<r b="1" xmlns:p="u" a="2" xmlns="v"/>',
    sort,
    '<r a="2" xmlns:p="u" b="1" xmlns="v"/>',
  ],
  [
    'puts a new key first, after the declarations',
    '<r xmlns:p="u" a="1"/>',
    (r) => (r.attrib = { n: '0', ...r.attrib }),
    '<r xmlns:p="u" n="0" a="1"/>',
  ],
  [
    'gives a new key in the middle its line',
    '<r\n a="1"\n c="3"/>',
    (r) => (r.set('b', 2), sort(r)),
    '<r\n a="1"\n b="2"\n c="3"/>',
  ],
  [
    'wins over the groups of prefixes',
    '<r xmlns:p="u" p:a="1" c="3" b="2"/>',
    (r) => (r.attrib = { 'p:a': '1', b: '2', c: '3', 'p:z': '4' }),
    '<r xmlns:p="u" p:a="1" b="2" c="3" p:z="4"/>',
  ],
  [
    'can be given by prefixed keys',
    '<r xmlns:p="u" p:b="1" p:a="2"/>',
    (r) => (r.attrib = { 'p:a': '2', 'p:b': '1' }),
    '<r xmlns:p="u" p:a="2" p:b="1"/>',
  ],
  [
    'puts a key that is deleted and set again last',
    `<r a='1' b="2"/>`,
    (r) => (r.unset('a'), r.set('a', 1)),
    `<r b="2" a='1'/>`,
  ],
  [
    'puts a renamed key where the old one was',
    '<r a="1"\n b="2" c="3"/>',
    (r) => (r.attrib = { a: '1', n: '2', c: '3' }),
    '<r a="1"\n n="2" c="3"/>',
  ],
  ['does not write a default', `${DEFAULT}<r e="1" a="2"/>`, sort, `${DEFAULT}<r a="2" e="1"/>`],
  [
    'places a changed default',
    `${DEFAULT}<r a="2" e="1"/>`,
    (r) => (r.set('d', 5), sort(r)),
    `${DEFAULT}<r a="2" d="5" e="1"/>`,
  ],
]);

cases('the order stays', [
  [
    'under an equal object',
    '<r b="1"  xmlns:p="u"\n p:a="2"/>',
    (r) => (r.attrib = { ...r.attrib, b: '3' }),
    '<r b="3"  xmlns:p="u"\n p:a="2"/>',
  ],
  ['when only a default moves', `${DEFAULT}<r e="1"  f="2"/>`, sort, `${DEFAULT}<r e="1"  f="2"/>`],
  [
    'when a new key joins its prefix',
    '<r xmlns:p="u" p:a="1" b="2"/>',
    (r) => r.set('p:c', 3),
    '<r xmlns:p="u" p:a="1" p:c="3" b="2"/>',
  ],
  [
    'when a prefixed key sets an old attribute',
    '<r xmlns:p="u" p:a="1" b="2"/>',
    (r) => (r.attrib['p:a'] = '3'),
    '<r xmlns:p="u" p:a="3" b="2"/>',
  ],
  [
    'when an attribute gets a namespace',
    '<r xmlns:p="u" a="1" b="2"/>',
    (r) => (r.unset('a'), r.set('p:a', 1)),
    '<r xmlns:p="u" p:a="1" b="2"/>',
  ],
]);

cases('a deleted attribute', [
  [
    'leaves its line break to the next',
    '<r a="1"\n b="2" c="3" d="4"/>',
    (r) => (r.unset('b'), r.unset('c')),
    '<r a="1"\n d="4"/>',
  ],
  [
    'takes a line that it had alone',
    '<r a="1"\n b="2"\n  c="3"/>',
    (r) => r.unset('b'),
    '<r a="1"\n  c="3"/>',
  ],
  ['takes the last line', '<r a="1"\n b="2"/>', (r) => r.unset('b'), '<r a="1"/>'],
  ['leaves the first place to the next', '<r a="1"\n b="2"/>', (r) => r.unset('a'), '<r b="2"/>'],
]);

const wrapped = ['<a', `  k="${LONG}"`, '  l="1"/>'];
const short = '<b k="123" l="1"/>';

cases('a new start tag', [
  appends('is not wrapped if it is short', [short, ...wrapped], 'a', { k: 1, l: 2 }, [
    '<a k="1" l="2"/>',
  ]),
  appends('is wrapped if it is long', [...wrapped, short], 'b', { k: LONG, l: 2 }, [
    '<b',
    `  k="${LONG}"`,
    '  l="2"/>',
  ]),
  appends('is wrapped where all are', wrapped, 'a', { k: 1, l: 2 }, ['<a', '  k="1"', '  l="2"/>']),
  appends(
    'is wrapped like its tag, in spite of a long line',
    [...wrapped, `<b k="${LONG}${LONG}" l="1"/>`],
    'a',
    { k: LONG, l: 2 },
    ['<a', `  k="${LONG}"`, '  l="2"/>'],
  ),
  appends(
    'is wrapped if it has fewer but longer attributes',
    ['<a k="1" l="2"', '  m="3"/>'],
    'a',
    { k: LONG, l: 2 },
    [`<a k="${LONG}"`, '  l="2"/>'],
  ),
  appends(
    'does not wrap a short lone attribute',
    ['<a k="123"/>', '<a', `  k="${LONG}"/>`],
    'a',
    { k: 1 },
    ['<a k="1"/>'],
  ),
  [
    'does not wrap like the root',
    '<r a="1"\n   b="2">\n <c/>\n</r>',
    (r) => ET.SubElement(r, 'n', { k: 1, l: 2 }),
    '<r a="1"\n   b="2">\n <c/>\n <n k="1" l="2"/>\n</r>',
  ],
  appends(
    'has the spaces around "=", without padding',
    ['<a k   = "1" long = "2"/>'],
    'a',
    { k: 1 },
    ['<a k = "1"/>'],
  ),
  appends('does not copy a stray space', ['<a k ="1" l="2"/>'], 'a', { k: 1 }, ['<a k="1"/>']),
]);
