// One case for each rule by which new markup takes after the file.
const ET = require('xml-etree');
const { cases } = require('../support/cases');

const add = (parent, tag = 'n', attrib = null) => ET.SubElement(parent, tag, attrib);
/** A root with these lines, each indented by one space. */
const doc = (...lines) => `<r>${lines.map((line) => (line ? `\n ${line}` : '\n')).join('')}\n</r>`;
/** A case in which an operation adds lines at the end of the root. */
const appends = (name, lines, operation, added) => [
  name,
  doc(...lines),
  operation,
  doc(...lines, ...added),
];
const two = { k: 1, l: 2 };

cases('a new start tag', [
  appends(
    'has one attribute a line',
    ['<a', '   x="1"', '   y="2"', '   />'],
    (r) => add(r, 'n', two),
    ['<n', '   k="1"', '   l="2"', '   />'],
  ),
  appends('aligns under the first', ['<a x="1"', '   y="2"/>'], (r) => add(r, 'long', two), [
    '<long k="1"',
    '      l="2"/>',
  ]),
  appends(
    'with one attribute stays on its line',
    ['<a', '  x="1"', '  y="2"', '/>'],
    (r) => add(r, 'a', { k: 1 }),
    ['<a k="1"/>'],
  ),
  appends(
    'prefers its like elsewhere to a sibling',
    ['<g>', " <n x='1' y='2' />", '</g>', '<a', '  x="1"', '  y="2"/>'],
    (r) => add(r, 'n', two),
    ["<n k='1' l='2' />"],
  ),
  appends('keeps columns', ['<n k="long"   l="2"/>'], (r) => add(r, 'n', two), [
    '<n k="1"      l="2"/>',
  ]),
  appends('has the space before ">"', ['<n k="1" >t</n>'], (r) => (add(r, 'n', two).text = 'u'), [
    '<n k="1" l="2" >u</n>',
  ]),
  [
    "does not wrap as a root's declarations do",
    '<r xmlns:a="1"\n  xmlns:b="2">\n <a/>\n</r>',
    (r) => add(r, 'n', two),
    '<r xmlns:a="1"\n  xmlns:b="2">\n <a/>\n <n k="1" l="2"/>\n</r>',
  ],
]);

cases('an attribute', [
  [
    'joins its namespace',
    '<r xmlns:p="u" a="1" p:b="1"/>',
    (r) => r.set('c', 1),
    '<r xmlns:p="u" a="1" c="1" p:b="1"/>',
  ],
  ['moves up when the first goes', '<r a="1"\n   b="2"/>', (r) => r.unset('a'), '<r b="2"/>'],
  [
    'that is the second goes where others do',
    doc('<a x="1"', '   y="2"/>', '<a x="1"/>'),
    (r) => r[1].set('y', 3),
    doc('<a x="1"', '   y="2"/>', '<a x="1"', '   y="3"/>'),
  ],
]);

cases('blank lines', [
  [
    'part groups, not their members',
    doc('<a/>', '<a/>', '', '<b/>'),
    (r) => [r.insert(2, ET.Element('b')), r.insert(2, ET.Element('a'))],
    doc('<a/>', '<a/>', '<a/>', '', '<b/>', '<b/>'),
  ],
  [
    'stay after the start tag',
    doc('', '<a/>', '<b/>'),
    (r) => r.insert(0, ET.Element('n')),
    doc('', '<n/>', '<a/>', '<b/>'),
  ],
  ['do not move to the start tag', doc('<a/>', '', '<b/>'), (r) => r.remove(r[0]), doc('<b/>')],
  [
    'stay between sorted children',
    doc('<b/>', '', '<a/>'),
    (r) => r[1].addnext(r[0]),
    doc('<a/>', '', '<b/>'),
  ],
  [
    'outlast the first of a group',
    doc('<a/>', '', '<b/>', '<c/>'),
    (r) => r.remove(r[1]),
    doc('<a/>', '', '<c/>'),
  ],
  [
    'are not doubled below a comment',
    doc('<!--c-->', '', '<a/>', '', '<b/>'),
    (r) => r.remove(r[0]),
    doc('<!--c-->', '', '<b/>'),
  ],
  [
    'do not come before the end tag',
    doc('<!--c-->', '', '<a/>'),
    (r) => r.remove(r[0]),
    doc('<!--c-->'),
  ],
  appends(
    'inside a new element are as in its like',
    ['<n>', '', ' <a/>', '', '</n>'],
    (r) => add(add(r)),
    ['<n>', '', ' <n/>', '', '</n>'],
  ),
]);

cases('a new element', [
  appends('does not take its end tag from another tag', ['<a></a>'], (r) => add(r), ['<n/>']),
  appends('does not take after an empty text', ['<s>t</s>', '<s></s>'], (r) => add(r), ['<n/>']),
  appends(
    'has an empty line like others that hold elements',
    ['<n>', ' <a/>', '</n>', '<n>', '</n>'],
    (r) => add(r),
    ['<n>', '</n>'],
  ),
  appends('takes one line as its like do', ['<n><a/></n>'], (r) => add(add(r), 'b'), [
    '<n><b/></n>',
  ]),
  appends(
    'has lines under xml:space as its like do',
    ['<n xml:space="preserve">', ' <a/>', '</n>'],
    (r) => add(add(r, 'n', { 'xml:space': 'preserve' }), 'a'),
    ['<n xml:space="preserve">', ' <a/>', '</n>'],
  ),
  appends(
    'keeps xml:space if its like have none',
    ['<n>', ' <a/>', '</n>'],
    (r) => add(add(r, 'n', { 'xml:space': 'preserve' }), 'a'),
    ['<n xml:space="preserve"><a/></n>'],
  ),
  appends(
    'from a plain parse loses its indentation',
    ['<a/>'],
    (r) => r.extend(ET.fromstring('<w>\n\t\t<b/>\n\t\t<c/>\n</w>')),
    ['<b/>', '<c/>'],
  ),
]);

const inline = (parent) => [add(parent, 'b'), add(parent, 'i')];
cases('prose gets no layout', [
  appends('in a tag that holds text', ['<s>t</s>'], (r) => inline(add(r, 's')), [
    '<s><b/><i/></s>',
  ]),
  appends('deeper inside such a tag', ['<s>t</s>'], (r) => inline(add(add(r, 's'))), [
    '<s><n><b/><i/></n></s>',
  ]),
  appends('among tags that stand in sentences', ['<s>t<b/><i/></s>'], (r) => inline(add(r)), [
    '<n><b/><i/></n>',
  ]),
  appends('with a space between elements', ['<a/>'], (r) => (inline(add(r))[0].tail = ' '), [
    '<n><b/> <i/></n>',
  ]),
  [
    'but children on lines stay on lines',
    doc('<s>t</s>', '<s>', '<u/>', '</s>'),
    (r) => inline(r[1]),
    doc('<s>t</s>', '<s>', '<u/>', '<b/>', '<i/>', '</s>'),
  ],
  appends('but a name may mean two things', ['<r>t</r>'], (r) => add(r), ['<n/>']),
]);

cases('escapes', [
  appends(
    'are as in the nearest like',
    ['<n>a > b</n>', '<a>&gt;</a>'],
    (r) => (add(r).text = '> ]]>'),
    ['<n>> ]]&gt;</n>'],
  ),
  appends('of values are as in values', ['<a k="&#39;">\'</a>'], (r) => add(r, 'n', { k: '\'"' }), [
    '<n k="&#39;&quot;"/>',
  ]),
  appends(
    "use the file's references",
    ['<a k="&#xA;">&#160;</a>'],
    (r) => add(r, 'n', { k: '\n\u00A0é' }),
    ['<n k="&#xA;&#160;é"/>'],
  ),
  appends('never leave the quote bare', ['<a k="1">"</a>'], (r) => add(r, 'n', { k: '"' }), [
    '<n k="&quot;"/>',
  ]),
]);

cases('a changed value', [
  [
    'keeps what lies between two changes',
    '<r k="a-1 x\n  &#98;-1 y\r\n\tc-1"/>',
    (r) => r.set('k', r.get('k').replaceAll('1', '22')),
    '<r k="a-22 x\n  &#98;-22 y\r\n\tc-22"/>',
  ],
  [
    'keeps an entity',
    '<!DOCTYPE r [<!ENTITY e "E">]><r k="&e;1"/>',
    (r) => r.set('k', 'E2'),
    '<!DOCTYPE r [<!ENTITY e "E">]><r k="&e;2"/>',
  ],
  ['does not join two line ends', '<r k="\rx\n"/>', (r) => r.set('k', '  '), '<r k="\r\r\n"/>'],
  ['does not spell ]]>', '<r>]]x></r>', (r) => (r.text = ']]>'), '<r>]]&gt;</r>'],
  ['keeps mixed line ends', '<r>a\nb\r\n1</r>', (r) => (r.text = 'a\nb\n2'), '<r>a\nb\r\n2</r>'],
]);
