const ET = require('xml-etree');
const { thrownBy } = require('../support/helpers');

const withDtd = (subset, body) => `<!DOCTYPE a [${subset}]>${body}`;

test.each([
  ['references', '<a k="&#x41;&lt;">&#66;&amp;amp;</a>', '<a k="A&lt;">B&amp;amp;</a>'],
  [
    'line ends',
    '<a k="1\r\n2\t3&#10;">1\r\n2\r3\u0085\u2028</a>',
    '<a k="1 2 3&#10;">1\n2\n3\u0085\u2028</a>',
  ],
  [
    'text around comments, PIs and CDATA',
    '<a>1<!--c-->2<?p?>3<![CDATA[<4>]]></a>',
    '<a>123&lt;4&gt;</a>',
  ],
  ['fifth-edition names', '<𐀀 ↀ·="1"/>', '<𐀀 ↀ·="1" />'],
  [
    'namespaces',
    '<a xmlns="u" k="1"><b xmlns="" xmlns:p="u" p:k="2"/></a>',
    '<ns0:a xmlns:ns0="u" k="1"><b ns0:k="2" /></ns0:a>',
  ],
  [
    'an entity with markup',
    withDtd('<!ENTITY t "x"><!ENTITY e "<b k=\'&t;\'>&t;</b>y">', '<a>1&e;2</a>'),
    '<a>1<b k="x">x</b>y2</a>',
  ],
  [
    'an escaped reference in an entity',
    withDtd('<!ENTITY e "&#38;#60;">', '<a k="&e;">&e;</a>'),
    '<a k="&lt;">&lt;</a>',
  ],
  [
    'the first of two declarations',
    withDtd('<!ENTITY é "1"><!ENTITY é "2">', '<a>&é;</a>'),
    '<a>1</a>',
  ],
  [
    'defaults and token types',
    withDtd('<!ATTLIST a t NMTOKENS #IMPLIED d CDATA " 1 ">', '<a t=" x  y "/>'),
    '<a t="x y" d=" 1 " />',
  ],
  [
    'a namespace from a default',
    withDtd('<!ATTLIST a xmlns CDATA "u">', '<a/>'),
    '<ns0:a xmlns:ns0="u" />',
  ],
  [
    'declarations after a parameter entity',
    withDtd('<!ENTITY % p SYSTEM "p">%p;<!ATTLIST a d CDATA "1">', '<a/>'),
    '<a />',
  ],
  ['an element named as our own wrapper', '<_><_/></_>', '<_><_ /></_>'],
])('reads %s', (_, source, expected) => {
  expect(ET.tostring(ET.fromstring(source))).toBe(expected);
  expect(ET.tostring(ET.fromstringlist(source.split('')))).toBe(expected);
});

test.each([
  ['', 'no-root', 1, 0, /empty/],
  ['<!-- c -->\n', 'no-root', 2, 0, /no root/],
  ['{"json": 1}', 'outside-root', 1, 0, /Is this XML/],
  ['<a/>\nx', 'outside-root', 2, 0, /after the root/],
  ['<a/><b/>', 'outside-root', 1, 4, /one root/],
  ['<![CDATA[]]><a/>', 'outside-root', 1, 0, /before the root/],
  ['<a>\n<b></a>', 'mismatched-tag', 2, 5, /<\/a> does not match <b>.*line 2/],
  ['<a/></_>', 'mismatched-tag', 1, 6, /no start tag/],
  ['<a>\r\n<b>x', 'unexpected-end', 2, 4, /<b> of line 2/],
  ['<a><!-- x', 'unexpected-end', 1, 3, /inside a comment, before <a>/],
  ['<a>1 < 2</a>', 'syntax', 1, 6, /&lt;/],
  ['<a>]]></a>', 'syntax', 1, 3, /\]\]&gt;/],
  ['<a k=1/>', 'syntax', 1, 5, /quotes/],
  ['<a k/>', 'syntax', 1, 4, /a value/],
  ['<a k="1"l="2"/>', 'syntax', 1, 8, /space/],
  ['<a k="1><b/></a>', 'syntax', 1, 8, /closing quote/],
  ['<a / >', 'syntax', 1, 4, /Expected/],
  ['<a k /="1"/>', 'syntax', 1, 5, /a value/],
  ['<a\u0080k="1"/>', 'syntax', 1, 2, /Expected/],
  ['<a><!-- -- --></a>', 'syntax', 1, 8, /"--"/],
  ['<a>😀\u001B</a>', 'invalid-character', 1, 4, /U\+001B/],
  ['<a>\uD83D</a>', 'invalid-character', 1, 3, /U\+D83D/],
  ['<1/>', 'invalid-name', 1, 1, /"1"/],
  ['<a\u037E/>', 'invalid-name', 1, 1, /valid name/],
  ['<a><?p:q?></a>', 'invalid-name', 1, 5, /p:q/],
  ['<a>R & D</a>', 'invalid-reference', 1, 5, /&amp;/],
  ['<a k="&#0;"/>', 'invalid-reference', 1, 6, /&#0;/],
  ['<a k="1" k="2"/>', 'duplicate-attribute', 1, 9, /twice/],
  ['<a xmlns:p="u" xmlns:q="u" p:k="" q:k=""/>', 'duplicate-attribute', 1, 0, /\{u\}k/],
  ['<a><p:b/></a>', 'unbound-prefix', 1, 3, /xmlns:p/],
  ['<a xmlns:p=""/>', 'invalid-namespace', 1, 0, /empty/],
  ['<a xmlns:xml="u"/>', 'invalid-namespace', 1, 0, /prefix xml/],
  [' <?xml version="1.0"?><a/>', 'invalid-declaration', 1, 1, /very first/],
  ['<?xml encoding="utf-8"?><a/>', 'invalid-declaration', 1, 0, /malformed/],
  ['<a/><!DOCTYPE a>', 'invalid-doctype', 1, 4, /before its root/],
  [withDtd('\n<!ELEMENT a (b|c,d)>', '<a/>'), 'invalid-doctype', 2, 12, /content model/],
  [withDtd('<!ELEMENT a (b]c)>', '<a/>'), 'invalid-doctype', 1, 0, /malformed/],
  [withDtd('\n<!ENTITY e>', '<a/>'), 'invalid-doctype', 2, 0, /malformed/],
  ['<a>&nbsp;</a>', 'undefined-entity', 1, 3, /&nbsp;.*XMLParser.entity/],
  ['<!DOCTYPE a SYSTEM "a.dtd"><a k="&e;"/>', 'undefined-entity', 1, 33, /never read/],
  [withDtd('<!ENTITY e SYSTEM "e.xml">', '\n<a>&e;</a>'), 'external-entity', 2, 3, /never read/],
  [
    withDtd('<!ENTITY e "&f;"><!ENTITY f "<b>&e;</b>">', '\n<a>&e;</a>'),
    'recursive-entity',
    2,
    3,
    /itself/,
  ],
  [withDtd('<!ENTITY e "<b>">', '\n<a>&e;</b></a>'), 'mismatched-tag', 2, 3, /In the entity &e;/],
  [withDtd('<!ENTITY e "<">', '\n<a k="&e;"/>'), 'syntax', 2, 6, /In the entity/],
])('refuses %j as %s', (source, code, line, column, message) => {
  const error = thrownBy(() => ET.fromstring(source));
  expect(error).toBeInstanceOf(ET.ParseError);
  expect(error).toMatchObject({
    code,
    position: [line, column],
    message: expect.stringMatching(message),
  });
  expect(thrownBy(() => ET.fromstringlist(source.split(''))).message).toBe(error.message);
});

test('an error shows its place', () => {
  expect(thrownBy(() => ET.fromstring('<a>\n\t<b k=1>x</b></a>')).message).toBe(
    'The value of the attribute k needs quotes (line 2, column 6)\n   <b k=1>\n        ^',
  );
});

test('comments, PIs and CDATA become nodes when asked', () => {
  const source = '<a>1<!--c-->2<?p d?>3<![CDATA[4]]>5</a>';
  const root = ET.fromstring(`<!--outside-->${source}`, {
    insert_comments: true,
    insert_pis: true,
    insert_cdata: true,
  });
  expect([...root].map(({ tag, text, tail }) => [tag, text, tail])).toEqual([
    ['#comment', 'c', '2'],
    ['#pi', 'p d', '3'],
    ['#cdata', '4', '5'],
  ]);
  expect(ET.tostring(root)).toBe(source);
});

test('XMLID also gives the elements by id', () => {
  const [root, ids] = ET.XMLID('<a id="__proto__"><b id="x"/><c id=""/></a>');
  expect(Object.keys(ids)).toEqual(['__proto__', 'x']);
  expect(ids.x).toBe(root[0]);
});

test('wrong arguments name the cure', () => {
  expect(() => ET.fromstring('<a/>', { insertComments: true })).toThrow(
    /Did you mean "insert_comments"/,
  );
  expect(() => ET.fromstring('<a/>', { preserve: 'yes' })).toThrow(/preserve.*boolean/);
  expect(() => ET.fromstring(undefined)).toThrow(/a string or bytes/);
  expect(() => ET.fromstring('<a/>', { parser: new ET.XMLParser(), encoding: 'gbk' })).toThrow(
    /Give encoding to the XMLParser/,
  );
});
