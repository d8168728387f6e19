// A loop may change the tree under it.
const ET = require('xml-etree');
const { Random } = require('../support/random');

const LOOPS = {
  'for…of': (root) => root,
  iterchildren: (root) => root.iterchildren('a'),
  iter: (root) => root.iter('a'),
  iterdescendants: (root) => root.iterdescendants('a'),
  'iterfind of children': (root) => root.iterfind('a'),
  'iterfind of descendants': (root) => root.iterfind('.//a'),
  *itersiblings(root) {
    const first = root[0];
    yield* first.itersiblings('a');
    yield first;
  },
};

const CHANGES = {
  nothing: () => {},
  remove: (node) => node.getparent().remove(node),
  'add before': (node) => node.addprevious(ET.Element('a')),
  'add after': (node) => node.addnext(ET.Element('a')),
  replace: (node) => node.getparent().replace(node, ET.Element('a')),
  'move to the end': (node) => node.getparent()[-1].addnext(node),
  'move to the start': (node) => node.getparent()[0].addprevious(node),
  wrap(node) {
    const wrapper = ET.Element('w');
    node.getparent().replace(node, wrapper);
    wrapper.append(node);
  },
};

describe.each(Object.keys(LOOPS))('%s', (name) => {
  test.each([...Object.keys(CHANGES), 'any'])(
    'sees each node once when the loop does this: %s',
    (change) => {
      const random = new Random(1);
      for (const count of [1, 2, 7, 1500]) {
        const root = ET.fromstring(
          `<r>${Array.from({ length: count }, (_, id) => `<a id="${id}"/>`).join('')}</r>`,
        );
        const seen = [];
        for (const node of LOOPS[name](root)) {
          if (seen.push(node.get('id', 'new')) > count) break;
          CHANGES[change === 'any' ? random.pick(Object.keys(CHANGES)) : change](node);
        }
        expect(seen.sort()).toEqual(Array.from({ length: count }, (_, id) => String(id)).sort());
      }
    },
  );
});

const after = (source, change) => {
  const root = ET.fromstring(source);
  change(root);
  return ET.tostring(root);
};

test('nested wrappers are all unwrapped', () => {
  const unwrap = (root) => {
    for (const wrapper of root.iter('w')) {
      for (const child of wrapper) wrapper.addprevious(child);
      wrapper.getparent().remove(wrapper);
    }
  };
  expect(after('<r><w><w><a/><w/></w><b><w><c/></w></b></w><w/></r>', unwrap)).toBe(
    '<r><a /><b><c /></b></r>',
  );
});

test('a node may go together with the next one', () => {
  const dropPairs = (root) => {
    for (const key of root.iter('k')) [key.getnext(), key].forEach(root.remove, root);
  };
  expect(after('<r><k/><v/><k/><v/><z/></r>', dropPairs)).toBe('<r><z /></r>');
});

test('a node that is moved further on is not met again', () => {
  const archive = (root) => {
    for (const a of root.iter('a')) {
      a.set('n', Number(a.get('n', 0)) + 1);
      a.getparent().remove(a);
      root.find('z').append(a);
    }
  };
  expect(after('<r><g><a/></g><a/><z/></r>', archive)).toBe(
    '<r><g /><z><a n="1" /><a n="1" /></z></r>',
  );
});

test('what is appended further on is visited, and what was removed is not', () => {
  const root = ET.fromstring('<r><a><x/></a><b/></r>');
  const seen = [];
  for (const node of root.iter()) {
    seen.push(node.tag);
    if (node.tag !== 'a') continue;
    node.clear();
    root.append(ET.Element('c'));
  }
  expect(seen).toEqual(['r', 'a', 'b', 'c']);
});

test('iterancestors goes on from one that was removed', () => {
  const root = ET.fromstring('<r><a><b><c/></b></a></r>');
  const seen = [];
  for (const node of root.find('.//c').iterancestors()) {
    seen.push(node.tag);
    node.getparent()?.remove(node);
  }
  expect(seen).toEqual(['b', 'a', 'r']);
});

test('a long list of children behaves as an array does', () => {
  const random = new Random(2);
  const model = Array.from({ length: 700 }, () => ET.Element('a'));
  const root = ET.Element('r');
  root.extend(model);
  for (let step = 0; step < 3000; step++) {
    const args = [
      random.below(model.length),
      random.below(3),
      ...random.some(3, () => ET.Element('n')),
    ];
    const removed = model.splice(...args);
    expect(root.splice(...args).every((node, index) => node === removed[index])).toBe(true);
    if (random.chance(0.1)) model.push(ET.SubElement(root, 'z'));
    const index = random.below(model.length);
    expect([root.length, root.index(model[index]), root[index] === model[index]]).toEqual([
      model.length,
      index,
      true,
    ]);
    expect(model[index].getnext() === (model[index + 1] ?? null)).toBe(true);
    if (random.chance(0.02))
      expect(root.slice().every((node, at) => node === model[at])).toBe(true);
  }
});

describe.each(Object.keys(LOOPS).filter((name) => name !== 'itersiblings'))('%s', (name) => {
  const a = (id) => ET.Element('a', { id });
  test.each([
    ['appended', (root) => root.append(a(4)), '1234'],
    ['inserted', (root) => root.insert(1, a(4)), '1423'],
    ['replaced', (root) => root.replace(root[1], a(4)), '143'],
    ['reordered', (root) => root.splice(1, 2, root[2], root[1]), '132'],
  ])('visits what is %s ahead of it', (_, change, expected) => {
    const root = ET.Element('r');
    root.extend([1, 2, 3].map(a));
    let seen = '';
    for (const node of LOOPS[name](root)) if ((seen += node.get('id')) === '1') change(root);
    expect(seen).toBe(expected);
  });
});

test.each([
  ['itertext', (root) => root.itertext()],
  ['iterchildren, reversed', (root) => root.iterchildren({ reversed: true })],
  ['itersiblings, preceding', (root) => root[-1].itersiblings({ preceding: true })],
])('%s skips nothing when each node is removed', (_, loop) => {
  const root = ET.fromstring('<r><a>1</a><a>2</a><a>3</a><a>4</a></r>');
  const expected = [...loop(root)];
  const seen = [];
  for (const item of loop(root)) {
    seen.push(item);
    root.remove(root.find(`a[.='${item.text ?? item}']`));
  }
  expect(seen).toEqual(expected);
});

test('none of the nodes that are spliced in place of the current one is visited', () => {
  const root = ET.fromstring('<r><g><a/><b/><c/></g><d/></r>');
  const seen = [];
  for (const node of root.iter()) {
    seen.push(node.tag);
    if (node.tag === 'g') root.splice(root.index(node), 1, ...node);
  }
  expect(seen).toEqual(['r', 'g', 'a', 'b', 'c', 'd']);
});

test('a loop can be ended as a generator can, and shows nothing of itself', () => {
  const root = ET.fromstring('<r><a/></r>');
  const [returned, thrown] = [root.iter(), root.iterchildren()];
  expect(JSON.stringify(returned)).toBe('{}');
  expect(returned.return(5)).toEqual({ value: 5, done: true });
  expect(() => thrown.throw(new Error('mine'))).toThrow('mine');
  expect([...returned, ...thrown]).toEqual([]);
});
