// Hidden PIs stay where they are. A source is written as its lines: "?x" is a PI and "#x" a comment.
const ET = require('xml-etree');

const markupOf = (word) =>
  ({ '?': `<${word}?>`, '#': `<!--${word.slice(1)}-->` })[word[0]] ?? `<${word}/>`;
const onLines = (words) =>
  `<r>\n${words
    .split(' ')
    .map((word) => `  ${markupOf(word)}\n`)
    .join('')}</r>`;
const compact = (words) => `<r>${words.split(' ').map(markupOf).join('')}</r>`;
const make = (tag = 'n') => ET.Element(tag);
const byTag = (r) => r.splice(0, r.length, ...[...r].sort((a, b) => a.tag.localeCompare(b.tag)));

function edited(source, edit) {
  const root = ET.fromstring(source, { preserve: true });
  edit(root);
  return ET.tostring(root);
}

const BRANCHES = '?if a ?else b ?end';

describe.each([
  ['on lines', onLines],
  ['without layout', compact],
])('%s', (_, spell) => {
  test.each([
    ['addprevious', BRANCHES, (r) => r[1].addprevious(make()), '?if a ?else n b ?end'],
    ['addprevious of the first', BRANCHES, (r) => r[0].addprevious(make()), '?if n a ?else b ?end'],
    ['addnext', BRANCHES, (r) => r[0].addnext(make()), '?if a n ?else b ?end'],
    ['addnext of the last', BRANCHES, (r) => r[1].addnext(make()), '?if a ?else b n ?end'],
    ['append', BRANCHES, (r) => r.append(make()), '?if a ?else b ?end n'],
    ['insert at the start', BRANCHES, (r) => r.insert(0, make()), 'n ?if a ?else b ?end'],
    ['a move that keeps the order', BRANCHES, (r) => r[0].addnext(r[1]), '?if a b ?else ?end'],
    ['a move forward', BRANCHES, (r) => r[1].addnext(r[0]), '?if ?else b a ?end'],
    ['a move back', BRANCHES, (r) => r[0].addprevious(r[1]), '?if b a ?else ?end'],
    ['a removal', BRANCHES, (r) => r.remove(r[0]), '?if ?else b ?end'],
    ['replace', BRANCHES, (r) => r.replace(r[1], make()), '?if a ?else n ?end'],
    ['replace by a sibling', BRANCHES, (r) => r.replace(r[1], r[0]), '?if ?else a ?end'],
    ['a swap', BRANCHES, (r) => ([r[0], r[1]] = [r[1], r[0]]), '?if b ?else a ?end'],
    ['a sort', 'z ?if b a ?end', byTag, '?if a b ?end z'],
    ['a copy', BRANCHES, (r) => r[1].addprevious(r[0].deepcopy()), '?if a ?else a b ?end'],
    ['remove and append', '?if a ?end b', (r) => r.append(r.splice(0, 1)[0]), '?if ?end b a'],
    [
      'a chain',
      BRANCHES,
      (r) => (r[1].addnext(make()), r[2].addnext(make('m'))),
      '?if a ?else b n m ?end',
    ],
    [
      'a neighbour that goes',
      BRANCHES,
      (r) => (r[1].addprevious(make()), r.remove(r[2])),
      '?if a ?else n ?end',
    ],
  ])('%s', (_, source, edit, expected) => {
    expect(edited(spell(source), edit)).toBe(spell(expected));
  });
});

test('a comment travels with its element, and one above a PI stays', () => {
  const output = edited(onLines('#p ?if #c a ?end b'), (r) => r[1].addnext(r[0]));
  expect(output).toBe(onLines('#p ?if ?end b #c a'));
});

test('a new element is indented like its neighbour, not like a PI', () => {
  const source = '<r>\n<?if?>\n    <a/>\n<?end?>\n</r>';
  expect(edited(source, (r) => (r[0].addprevious(make()), r.append(make('m'))))).toBe(
    '<r>\n<?if?>\n    <n/>\n    <a/>\n<?end?>\n    <m/>\n</r>',
  );
});

test('an element that holds only a PI opens up', () => {
  expect(edited('<r>\n  <a><?p?></a>\n</r>', (r) => r[0].append(make()))).toBe(
    '<r>\n  <a><?p?>\n    <n/>\n  </a>\n</r>',
  );
});

test('a PI inside a tail stays in that text', () => {
  expect(edited('<p><a/>x<?p?>y</p>', (r) => r[0].addnext(make()))).toBe('<p><a/>x<?p?>y<n/></p>');
});

test('a deep copy keeps the side that an element was put on', () => {
  const root = ET.fromstring(onLines(BRANCHES), { preserve: true });
  root[1].addprevious(make());
  expect(ET.tostring(root.deepcopy())).toBe(onLines('?if a ?else n b ?end'));
});
