// One XMLParser serves many calls, and none sees what another has left.
const ET = require('xml-etree');

const bytes = (text) => Buffer.from(text);
const LONG = `<long>${'<x/>'.repeat(20_000)}</long>`;

const EARLIER_USES = {
  'a fault': (parser) => expect(() => ET.fromstring('<a><b></a>', parser)).toThrow(ET.ParseError),
  'a missing file': (parser) =>
    expect(() => ET.parse('no such file', { parser, preserve: true })).toThrow('ENOENT'),
  'a loop that was left': (parser) => ET.iterparse(bytes(LONG), { parser, prune: true }).next(),
  'a loop that never began': (parser) => ET.iterparse(bytes(LONG), { parser, prune: true }),
  'a list that threw': (parser) =>
    expect(() => ET.fromstringlist(['<a>', 1], parser)).toThrow(TypeError),
  'a document that is still being fed': (parser) => parser.feed('<a>'),
};

test.each(Object.keys(EARLIER_USES))('a call is not disturbed by %s', (name) => {
  const parser = new ET.XMLParser();
  parser.entity.e = 'E';
  EARLIER_USES[name](parser);
  expect(ET.tostring(ET.fromstring("<c k='&e;'><d/></c>", parser))).toBe('<c k="E"><d /></c>');
});

test('two loops and a script can use one parser at once', () => {
  const parser = new ET.XMLParser();
  parser.feed('<fed>');
  const loops = [LONG, '<short/>'].map((text) => ET.iterparse(bytes(text), ['start'], parser));
  expect(loops.map((loop) => loop.next().value[1].tag)).toEqual(['long', 'short']);
  parser.feed('</fed>');
  expect([parser.close().tag, [...loops[0]].length]).toEqual(['fed', 20_000]);
});

test('a call goes on from a DOCTYPE that the script has fed', () => {
  const parser = new ET.XMLParser();
  parser.feed('<!DOCTYPE a [<!ENTITY e "E">]>');
  expect([...ET.iterparse(bytes('<a>&e;</a>'), null, parser)][0][1].text).toBe('E');
});

test("every call goes through a subclass's feed", () => {
  class Shouting extends ET.XMLParser {
    feed(text) {
      super.feed(text.toUpperCase());
    }
  }
  const parser = new Shouting();
  expect(['<a/>', '<b/>'].map((text) => ET.fromstring(text, parser).tag)).toEqual(['A', 'B']);
});

test('a target of your own is never given two documents', async () => {
  const parser = new ET.XMLParser({ target: new ET.TreeBuilder() });
  expect(() => ET.parse('no such file', parser)).toThrow('ENOENT');
  const results = await Promise.allSettled(
    ['<a/>', '<b/>'].map((text) => ET.parseAsync(bytes(text), parser)),
  );
  expect(results[0].reason.message).toMatch('Make a new one');
  expect(results[1].value.getroot().tag).toBe('b');
  expect(() => ET.fromstring('<c/>', parser)).toThrow('Make a new one');
});

test.each(['start', 'end'])(
  'prune leaves alone the tree that a record is put in at its %s',
  (event) => {
    const out = ET.Element('out');
    const loop = ET.iterparse(bytes(LONG), { events: [event], tag: 'x', prune: true });
    for (const [, record] of loop) out.append(record);
    expect([out.length, loop.root.length, out[0].getparent() === out]).toEqual([20_000, 0, true]);
  },
);

test('an element from a factory has the nsmap that start was given', () => {
  class Mine extends ET.Element {}
  const builder = new ET.TreeBuilder(Mine);
  expect(builder.start('{urn:x}a', null, { x: 'urn:x' }).nsmap).toEqual({ x: 'urn:x' });
});
