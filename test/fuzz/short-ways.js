// A short way gives the general way's result. Each check asks one question in two forms, of which only one takes the short way.
const assert = require('node:assert/strict');
const { makeReading, makeSource } = require('./law-inputs');
const { same } = require('./tools');

const TAGS = ['a', 'b', 'c', 'text', 'none'];

/** A document, with some elements that a script has added. */
function makeTree(ET, random) {
  const root = ET.fromstring(makeSource(random), makeReading(random));
  const parents = [...root.iter('{*}*')];
  random.some(3, () =>
    ET.SubElement(random.pick(parents), random.pick(['a', 'p:a']), { 'p:k': 1 }),
  );
  return root;
}

function expectSameNodes(short, general, context) {
  const [first, second] = [[...short], [...general]];
  assert.ok(
    first.length === second.length && first.every((node, at) => node === second[at]),
    context,
  );
}

function makePredicate(random, depth = 0) {
  const subject = random.pick([
    '@k',
    '@p:k',
    '@*',
    'a',
    'p:a',
    '*',
    'b[@n]',
    'a/b',
    '.',
    'local-name()',
  ]);
  const text = random.pick(["'1'", "'a'", "''", "'x'", "'y z'", '$v', '1', 'false()']);
  const inner = () => makePredicate(random, depth + 1);
  const forms = [
    () => subject,
    () => `${subject} ${random.pick(['=', '=', '!='])} ${text}`,
    () => `${random.pick(['starts-with', 'contains'])}(${subject}, ${text})`,
    () => 'position() = 2',
    () => `(${inner()} ${random.pick(['and', 'or'])} ${inner()})`,
    () => `${inner()} and ${inner()}`,
  ];
  return random.pick(depth < 2 ? forms : forms.slice(0, 4))();
}

const shortWays = {
  'a single tag finds what the same path does'(ET, random) {
    for (const element of makeTree(ET, random).iter()) {
      const isResolved = element.getroottree().getroot().get('xmlns:p') === null;
      const tag = (isResolved ? random.pick(['', '{urn:p}', '{urn:d}']) : '') + random.pick(TAGS);
      const path = `./${tag}`;
      expectSameNodes(element.findall(tag), element.findall(path), tag);
      assert.equal(element.find(tag), element.find(path));
      assert.equal(element.findtext(tag, '-'), element.findtext({ path, default: '-' }));
      expectSameNodes(element.iter(tag), element.iter({ tag }), tag);
      same([...element.itertext()], [...element.itertext({ tag: null })]);
    }
  },

  'a loop that has met an edit goes on as one that has not'(ET, random) {
    const root = makeTree(ET, random);
    const untouched = [...root.iter()];
    const visited = [];
    for (const node of root.iter()) {
      visited.push(node);
      root.splice(0, 0);
    }
    expectSameNodes(untouched, visited);
  },

  'a sieve changes no answer of XPath'(ET, random) {
    const root = makeTree(ET, random);
    for (let count = 0; count < 20; count++) {
      const [step, predicate] = [
        random.pick(['//*', '*', '//a', '//@*', '//b/ancestor::*']),
        makePredicate(random),
      ];
      const [short, general] = [predicate, `boolean(${predicate})`].map((each) =>
        root.xpath(`${step}[${each}]${count % 2 ? '[1]' : ''}`, { variables: { v: '2' } }),
      );
      expectSameNodes(short, general, `${step}[${predicate}] in ${ET.tostring(root)}`);
    }
  },

  'a long list of children is edited as an array is, with and without queries between'(ET, random) {
    const root = ET.Element('r');
    const model = Array.from({ length: 600 }, () => ET.SubElement(root, 'a'));
    const queryChance = random.pick([0, 0.02, 1]);
    for (let count = 0; count < 100; count++) {
      const [start, removed] = [random.below(model.length), random.below(2)];
      const added = random.some(2, () => ET.Element('b'));
      expectSameNodes(
        root.splice(start, removed, ...added),
        model.splice(start, removed, ...added),
      );
      assert.equal(root.find('b'), model.find(({ tag }) => tag === 'b') ?? null);
      if (random.chance(queryChance)) expectSameNodes(root.slice(), model);
    }
    expectSameNodes(root, model);
  },
};

module.exports = { shortWays };
