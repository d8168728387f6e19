const fc = require('fast-check');
const ET = require('xml-etree');
const { Random } = require('../support/random');
const { shape } = require('../support/shape');
const { checks } = require('./checks');

// CI sets a larger number.
const SEEDED = { seed: 20_011, numRuns: Number(process.env.FUZZ_RUNS ?? 60) };

const text = fc.string({
  unit: fc.constantFrom(...'<>&"\']-; \t\r\nxé中😀\u0085\uFFFD'),
  maxLength: 8,
});
const name = fc
  .tuple(fc.constantFrom('', '', '{u}', '{a&"b}'), fc.constantFrom('a', 'b.c', 'é', '__proto__'))
  .map((parts) => parts.join(''));
const { tree } = fc.letrec((again) => ({
  tree: fc.tuple(
    name,
    fc.array(fc.tuple(name, text), { maxLength: 3 }),
    text,
    fc.oneof(
      { maxDepth: 4 },
      fc.constant([]),
      fc.array(fc.tuple(again('tree'), text), { maxLength: 3 }),
    ),
  ),
}));

function build([tag, attributes, content, children]) {
  const element = Object.assign(ET.Element(tag, new Map(attributes)), { text: content });
  element.extend(children.map(([child, tail]) => Object.assign(build(child), { tail })));
  return element;
}

test('any tree, written and parsed, is the same tree', () => {
  const property = fc.property(
    tree,
    fc.constantFrom('unicode', 'utf-8', 'utf-16', 'latin1', 'gbk'),
    (model, encoding) => {
      const root = build(model);
      expect(shape(ET.fromstring(ET.tostring(root, encoding)))).toEqual(shape(root));
    },
  );
  fc.assert(property, SEEDED);
});

test('any bytes put into a document give a tree or a ParseError', () => {
  const property = fc.property(
    tree,
    fc.nat(),
    fc.uint8Array({ maxLength: 4 }),
    (model, place, junk) => {
      const bytes = ET.tostring(build(model), 'utf-8');
      const at = place % bytes.length;
      let result;
      try {
        result = ET.fromstring(
          Buffer.concat([bytes.subarray(0, at), junk, bytes.subarray(at + 1)]),
        );
      } catch (error) {
        result = error;
      }
      return ET.iselement(result) || result instanceof ET.ParseError;
    },
  );
  fc.assert(property, SEEDED);
});

test.each(Object.keys(checks))('%s', (title) => {
  fc.assert(
    fc.property(fc.noShrink(fc.nat()), (seed) => checks[title](ET, new Random(seed))),
    SEEDED,
  );
});
