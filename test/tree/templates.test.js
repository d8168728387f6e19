const ET = require('xml-etree');
const { cases } = require('../support/cases');

const { xml, fragment, tostring } = ET;
const FILE = "<r xmlns='d' xmlns:p='u'>\r\n\t<a k='1' />\r\n</r>";
const withLines = (...lines) =>
  FILE.replace('</r>', `${lines.map((line) => line && `\t${line}`).join('\r\n')}\r\n</r>`);

cases('in a preserved file', [
  [
    "the file's own gaps are not the snippet's",
    '<r>\n <a/>\n <!--c-->\n <z/>\n</r>',
    (r) => r.insert(1, xml`<b/>`),
    '<r>\n <a/>\n <b/>\n <!--c-->\n <z/>\n</r>',
  ],
  [
    'a template keeps its lines, in the style of the file',
    FILE,
    (r) =>
      r.append(xml`
          <b
              p:k="${1}"
              l="2">
            <!-- one
                 two -->
            <c/><c/>

            ${[xml`<d/>`, ET.Element('e')]}
          </b>
      `),
    withLines(
      '<b',
      "\tp:k='1'",
      "\tl='2'>",
      '\t<!-- one',
      '\t     two -->',
      '\t<c /><c />',
      '',
      '\t<d />',
      '\t<e />',
      '</b>',
    ),
  ],
  [
    'a template on one line stays there',
    FILE,
    (r) => r.append(xml`<b>${xml`<c/>`}</b>`),
    withLines('<b><c /></b>'),
  ],
  [
    'a template can be added to',
    FILE,
    (r) => [r.append(xml`<b/>`), ET.SubElement(r[1], 'c')],
    withLines('<b>', '\t<c />', '</b>'),
  ],
  [
    'an empty list leaves no line',
    FILE,
    (r) => r.append(xml`<b>\n  ${[]}\n</b>`),
    withLines('<b />'),
  ],
  [
    'a fragment keeps a trailing comment',
    FILE,
    (r) => r.extend(fragment('\n   <b/> <!--c-->\n\n   <p:c/>\n  ')),
    withLines('<b /> <!--c-->', '', '<p:c />'),
  ],
  [
    'a text keeps its whitespace',
    FILE,
    (r) => r.append(xml`\n  <b>${'\n  '}</b>`),
    withLines('<b>\r\n  </b>'),
  ],
]);

test('a snippet joins the default namespace of a plain parse', () => {
  const root = ET.fromstring('<r xmlns="d" xmlns:p="u"/>');
  root.extend([xml`<a p:k="1"/>`, ET.Element('a')]);
  expect(root.findall('{d}a')).toEqual([root[0]]);
  expect(tostring(root)).toBe(
    '<ns0:r xmlns:ns0="d" xmlns:ns1="u"><ns0:a ns1:k="1" /><a /></ns0:r>',
  );
});

test('a template builds a document with its own declarations', () => {
  const svg = xml`
    <svg xmlns="${'urn:s'}" xmlns:x="urn:x">
      ${xml`<g x:k="${1n}"/>`}
    </svg>`;
  expect(svg.tag).toBe('{urn:s}svg');
  expect(tostring(svg)).toBe('<svg xmlns="urn:s" xmlns:x="urn:x">\n  <g x:k="1" />\n</svg>');
  expect(() => tostring(xml`<q:a/>`)).toThrow(/prefix of q:a is not declared/);
});

test.each(['<b/>', '"\'', ']]>', '&amp;', '\r\n\t', '\u{F0000}\u{F0001}', '$&'])(
  '%j stays text',
  (value) => {
    const read = ET.fromstring(
      tostring(xml`<a k="${value}" l='&#xF0000;${value}'>${value}<b><![CDATA[${value}]]></b></a>`),
    );
    expect([read.get('k'), read.get('l'), read.text, read[0].text]).toEqual([
      value,
      `\u{F0000}${value}`,
      value,
      value,
    ]);
  },
);

test('an element is inserted itself, and copied if it stands elsewhere', () => {
  const b = xml`<b/>`;
  const first = xml`<a>${b}1${b}2</a>`;
  expect(first[0]).toBe(b);
  expect(tostring(xml`<a>${b}3</a>`)).toBe('<a><b />3</a>');
  expect(tostring(first)).toBe('<a><b />1<b />2</a>');
});

test('each use of a template gives a tree of its own', () => {
  const rows = [1, 2].map((n) => xml`<a><b>${n}</b></a>`);
  rows[0][0].set('k', 1);
  expect(rows.map((row) => tostring(row))).toEqual(['<a><b k="1">1</b></a>', '<a><b>2</b></a>']);
});

test.each([
  [() => xml`<a ${'k'}="1"/>`, /Value 1 .* place of a name/],
  [() => xml`<a k=${1}/>`, /between the quotes/],
  [() => xml`<a><?${'t'}?></a>`, /place of a name/],
  [() => xml`<a>&${'lt'};</a>`, /place of a name/],
  [() => xml`<a k="${null}"/>`, /not null/],
  [() => xml`<a><![CDATA[${xml`<b/>`}]]></a>`, /must be a string/],
  [() => xml`<a>${[undefined]}</a>`, /not undefined/],
  [() => xml`<a xmlns:p="${''}"/>`, /Bad declaration/],
  [() => tostring(xml`<a><?t ${'?>'}?></a>`), /cannot contain/],
  [() => fragment`${'text'}<a/>`, /no element/],
  [() => xml('<a/>'), /tag for a template/],
])('a misplaced value is a TypeError: %#', (make, message) => {
  expect(make).toThrow(TypeError);
  expect(make).toThrow(message);
});

test.each([
  [() => xml`<a/>\n<b/>`, 'outside-root', [2, 0]],
  [() => fragment('text<a/>'), 'outside-root', [1, 0]],
  [() => fragment('<a/></_>'), 'mismatched-tag', [1, 6]],
  [() => fragment('<a>\n'), 'unexpected-end', [2, 0]],
  [() => fragment('<!DOCTYPE a>'), 'invalid-doctype', [1, 0]],
])('a bad snippet says where: %#', (make, code, position) => {
  expect(make).toThrow(expect.objectContaining({ code, position }));
});

test('a fragment keeps text between its nodes, and may be empty or a template', () => {
  expect(fragment('<a/>1<?p?>&lt;').map((node) => tostring(node))).toEqual(['<a />1', '<?p?>&lt;']);
  expect(fragment(' ')).toEqual([]);
  expect(fragment`${xml`<a/>`}<b>${'<'}</b>`.map((node) => tostring(node))).toEqual([
    '<a />',
    '<b>&lt;</b>',
  ]);
});
