// Checks of several features at once. Each compares with a way to the same result that uses fewer.
const { makeDocument, makeFile } = require('../support/documents');
const { editAtRandom } = require('../support/edits');
const { Random } = require('../support/random');
const { shape } = require('../support/shape');
const { breakMarkup, outcome, same } = require('./tools');

const elementsOf = (root) => [...root.iter('{*}*')];

/** Puts text just before the end tag of the root. */
function withLastText(source, text) {
  const endTag = source.lastIndexOf('</');
  return source.slice(0, endTag) + text + source.slice(endTag);
}

/** A document that is read in one of the ways there are. Some have faults, which are mended. */
function readAtRandom(ET, random) {
  const recover = random.chance(0.2);
  const source = makeDocument(random);
  return ET.fromstring(recover ? withLastText(source, 'a & b') : source, {
    recover,
    preserve: random.chance(0.7),
    insert_comments: random.chance(0.2),
  });
}

/** What each writer makes of a tree, or why it refuses. */
function outputsOf(ET, root) {
  const writers = [
    () => ET.tostring(root),
    () => ET.tostring(root, { pretty_print: true }),
    () => ET.tostring(root, { method: 'html' }),
    () => ET.tostring(root, { method: 'c14n' }),
    () => ET.tostring(root, { method: 'c14n', exclusive: true }),
    () => ET.toDOM(root).toString(),
  ];
  return writers.map((write) => {
    try {
      return write();
    } catch (error) {
      if (!(error instanceof TypeError) || !error.message.startsWith('Cannot write')) throw error;
      return 'refused';
    }
  });
}

function makeSnippet(ET, random) {
  return random.pick([
    () => ET.xml`<s k="1"><t>${'<text>'}</t></s>`,
    () => ET.xml`<p:s p:k="q:v"><t/></p:s>`,
    () => ET.fragment('<s xmlns:z="urn:new">\n  <!--c-->\n  <z:t/>\n</s>')[0],
    () => ET.Element(random.pick(['s', 'p:s', '{urn:one}s']), { 'q:k': 1 }),
    () => random.pick(elementsOf(readAtRandom(ET, random))).deepcopy(),
  ])();
}

function putAnywhere(random, parents, node) {
  const parent = random.pick(parents);
  parent.insert(random.below(parent.length + 1), node);
}

const combinations = {
  'a shared element is written in each place as a copy of it would be'(ET, random) {
    const seed = random.below(1e9);
    const [shared, copied] = [(node) => node, (node) => node.deepcopy()].map((give) => {
      const choices = new Random(seed);
      const roots = [readAtRandom(ET, choices), readAtRandom(ET, choices), ET.Element('built')];
      const places = roots.map(elementsOf);
      const snippet = makeSnippet(ET, choices);
      for (let times = 2 + choices.below(3); times > 0; times--)
        putAnywhere(choices, choices.pick(places), give(snippet));
      return roots.flatMap((root) => outputsOf(ET, root));
    });
    shared.forEach((output, index) => same(output, copied[index], `output ${index}`));
  },

  'a document does not change when another takes its elements, or replaces them'(ET, random) {
    const [owner, taker] = [readAtRandom(ET, random), readAtRandom(ET, random)];
    const tree = ET.ElementTree(owner);
    const before = outputsOf(ET, tree);
    const parent = random.pick(elementsOf(taker));
    const element = random.pick(elementsOf(owner));
    parent.append(element);
    outputsOf(ET, tree).forEach((output, index) => same(output, before[index], 'when shared'));
    if (random.chance(0.5)) parent.replace(element, ET.Element('n'));
    else parent.remove(element);
    outputsOf(ET, tree).forEach((output, index) => same(output, before[index], 'afterwards'));
  },

  'C14N of a preserved tree is that of the file that it gives'(ET, random) {
    const parser = new ET.XMLParser({ recover: true });
    parser.entity.given = 'by the <script>';
    const source = withLastText(makeDocument(random), `&given;${random.pick(['', ' & '])}`);
    const root = ET.fromstring(source, { parser, preserve: true });
    const donor = ET.fromstring(makeDocument(random), { preserve: true });
    const edits = random.some(3, () => editAtRandom(ET, random, root, donor));
    const written = ET.tostring(root);
    const reader = new ET.XMLParser({ recover: true, remove_comments: false, remove_pis: false });
    reader.entity = parser.entity;
    const [ours, theirs] = [root, ET.fromstring(written, reader)].map(elementsOf);
    const index = random.below(ours.length);
    const options = { method: 'c14n', exclusive: random.chance(0.5) };
    same(
      ET.tostring(ours[index], options),
      ET.tostring(theirs[index], options),
      `${edits}\n${JSON.stringify(written)}`,
    );
  },

  'a reused parser gives what a new one gives'(ET, random) {
    const options = { recover: random.chance(0.5), remove_blank_text: random.chance(0.3) };
    const reused = new ET.XMLParser(options);
    for (let times = 3; times > 0; times--) {
      const bytes = random.chance(0.5) ? makeFile(random) : breakMarkup(random, makeFile(random));
      const read = random.pick([
        (parser) => ET.fromstring(bytes, parser),
        (parser) => ET.parse(bytes, { parser, preserve: true }).getroot(),
        (parser) => [...ET.iterparse(bytes, { parser })].at(-1)[1],
        (parser) => ET.iterparse(bytes, { parser, events: ['start'], prune: true }).next().value[1],
      ]);
      const resultWith = (parser) => [outcome(ET, () => read(parser)), parser.error_log.length];
      same(resultWith(reused), resultWith(new ET.XMLParser(options)), bytes.toString('latin1'));
    }
  },

  'pruned records can be gathered in other trees'(ET, random) {
    const bytes = makeFile(random);
    const [gathered, expected] = [0, 1].map(() =>
      ET.fromstring('<out xmlns:p="urn:out">\n</out>', { preserve: true }),
    );
    const whole = ET.fromstring(bytes);
    expected.extend(whole.splice(0));
    const loop = ET.iterparse(bytes, { events: [random.pick(['start', 'end'])], prune: true });
    for (const [, node] of loop) if (node.getparent() === loop.root) gathered.append(node);
    same([loop.root.length, shape(gathered)], [0, shape(expected)], bytes.toString('latin1'));
    same(outputsOf(ET, gathered), outputsOf(ET, expected), bytes.toString('latin1'));
  },
};

module.exports = { combinations };
