// What src/parse/xmldom and src/serialize/escaper.ts assume. Read these before an upgrade.
const { DOMImplementation, DOMParser, ParseError, XMLSerializer } = require('@xmldom/xmldom');
const { XMLReader } = require('@xmldom/xmldom/lib/sax.js');

function eventsOf(source, overrides = {}) {
  const events = [];
  const handler = new Proxy(
    {
      doc: { documentElement: null },
      currentElement: { tagName: '' },
      mimeType: undefined,
      locator: undefined,
      ...overrides,
    },
    {
      get: (known, name) =>
        name in known ? known[name] : (...args) => void events.push([name, ...args]),
    },
  );
  const reader = Object.assign(new XMLReader(), { domBuilder: handler, errorHandler: handler });
  reader.parse(source, { '': null }, { lt: '<', amp: '&' });
  return (...names) => events.filter(([name]) => names.includes(name)).map(([, ...args]) => args);
}

test('a start tag comes with its name, the offsets of its quotes, and whether it is empty', () => {
  const [[, , name, attributes]] = eventsOf(`<p:a k = 'x\ty' l="&lt;"/>`)('startElement');
  expect([name, attributes.length, attributes.closed]).toEqual(['p:a', 2, true]);
  expect([attributes[0], attributes[1]]).toMatchObject([
    { qName: 'k', value: 'x y', offset: 9 },
    { qName: 'l', value: '<', offset: 17 },
  ]);
});

test('text comes with its raw length and line ends, and only CDATA has an offset', () => {
  expect(eventsOf('<a>&lt;\r\n\u0085<![CDATA[x]]></a>')('characters')).toEqual([
    ['<\r\n\u0085', 0, 7],
    ['<![CDATA[x]]>', 9, 1],
  ]);
});

test('a DOCTYPE comes with quoted identifiers and its raw subset', () => {
  expect(eventsOf(`<!DOCTYPE a PUBLIC "p" 's' [ <!--c--> ]><a/>`)('startDTD', 'comment')).toEqual([
    ['a', '"p"', "'s'", ' <!--c--> '],
  ]);
});

test('text that no markup follows is dropped, and the complaints at the end do not throw', () => {
  const events = eventsOf('<a>lost');
  expect([events('characters'), events('fatalError').flat()]).toEqual([
    [],
    ['unclosed xml tag(s): a'],
  ]);
});

test.each([
  ['<a>\uFFFD</a>', /^Unicode replacement char/],
  ['<a>&e;</a>', /^entity not /],
  ['<a>&1;</a>', /^entity not /],
  ['<a>&e-f;</a>', /^EntityRef: expecting/],
  ['x<a/>', /^Unexpected content outside root/],
  ['<!DOCTYPE a [<!ENTITY>]><a/>', / at position 13$/],
])('%j is reported in words that we know', (source, words) => {
  expect(eventsOf(source)('warning', 'error', 'fatalError')[0][0]).toMatch(words);
});

test("only xmldom's own ParseError gets out of a handler", () => {
  const throwing = (error) => ({
    startElement() {
      throw error;
    },
  });
  expect(() => eventsOf('<a/>', throwing(new ParseError('out')))).toThrow('out');
  expect(eventsOf('<a/>', throwing(new Error('in')))('error')[0][0]).toMatch(/in$/);
});

test('the serializer escapes and refuses what we leave to it', () => {
  const document = new DOMImplementation().createDocument(null, '');
  const spell = (node) => new XMLSerializer().serializeToString(node, { requireWellFormed: true });
  expect(spell(document.createTextNode('<>&"\r'))).toBe('&lt;&gt;&amp;"\r');
  expect(spell(Object.assign(document.createAttribute('a'), { value: '<>&"\'\t\n\r' }))).toBe(
    ` a="&lt;&gt;&amp;&quot;'&#9;&#10;&#13;"`,
  );
  for (const text of ['--', '-']) expect(() => spell(document.createComment(text))).toThrow();
  for (const parts of [
    ['XML', ''],
    ['p', '?>'],
  ])
    expect(() => spell(document.createProcessingInstruction(...parts))).toThrow();
});

test('its grammar is as it was after a parse, a failed one too, and serves a target meanwhile', () => {
  const ET = require('xml-etree');
  const { DOMParser: Parser } = require('@xmldom/xmldom');
  const grammar = require('@xmldom/xmldom/lib/grammar');
  const before = { ...grammar };
  const seen = [];
  const start = () => {
    seen.push(
      grammar.reg !== before.reg,
      new Parser().parseFromString('<p:x xmlns:p="u"></p:x >', 'text/xml').documentElement
        .localName,
    );
    expect(() => ET.fromstring('<1/>')).toThrow(ET.ParseError);
  };
  expect(() => ET.fromstring('<a></b>', new ET.XMLParser({ target: { start } }))).toThrow(
    /does not match/,
  );
  expect(seen).toEqual([true, 'x']);
  for (const key of Object.keys(before)) expect(grammar[key]).toBe(before[key]);
});

describe('the buffer that takes its attributes', () => {
  const ET = require('xml-etree');
  const { XMLReader } = require('@xmldom/xmldom/lib/sax');
  const tagPrototype = Object.getPrototypeOf(eventsOf('<a/>')('startElement')[0][3]);
  const methods = () => [tagPrototype.addValue, XMLReader.prototype.parse];
  const parseWith = (start, text) => ET.fromstring(text, new ET.XMLParser({ target: { start } }));

  test('is there only during a parse, a failed one too', () => {
    const before = methods();
    let during;
    expect(() => parseWith(() => (during = methods()), '<a k="1"></b>')).toThrow(/does not match/);
    during.forEach((method, index) => expect(method).not.toBe(before[index]));
    expect(methods()).toEqual(before);
  });

  test('takes none from the parses that a target starts, whether they fail or not', () => {
    const seen = [];
    const start = (tag, attrib) => {
      const foreign = new DOMParser().parseFromString('<x xmlns:p="u" p:k="v"/>', 'text/xml');
      const quiet = new DOMParser({ onError() {} });
      expect(() => quiet.parseFromString('<x k="1" k="2"/>', 'text/xml')).toThrow(/redefined/);
      expect(() => ET.fromstring('<x m="1" 2="2"/>')).toThrow(/not a valid name/);
      seen.push([
        { ...attrib },
        foreign.documentElement.getAttributeNS('u', 'k'),
        ET.fromstring('<x n="own"/>').items(),
      ]);
    };
    parseWith(start, '<a k="1" l="2"><b m="3"/><c/></a>');
    expect(seen).toEqual(
      [{ k: '1', l: '2' }, { m: '3' }, {}].map((attrib) => [attrib, 'v', [['n', 'own']]]),
    );
  });

  test.each([
    ['<a k="1" k="2"/>', 'duplicate-attribute'],
    ['<a __proto__="1" __proto__="2"/>', 'duplicate-attribute'],
    ['<a xmlns:p="u" xmlns:p="u"/>', 'duplicate-attribute'],
    ['<a k="1" p:q:r="2"/>', 'invalid-name'],
  ])('leaves on the check that refuses %s', (text, code) => {
    expect(() => ET.fromstring(text)).toThrow(expect.objectContaining({ code }));
  });
});
