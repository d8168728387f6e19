// Random changes ahead of a loop or inside its current node, where we promise CPython's result.
const ET = require('xml-etree');

const LOOPS = [
  ['iter'],
  ['iter', 'a'],
  ['itertext'],
  ...['*', 'a', '*/*', './/*', './/a', 'a//b'].map((path) => ['iterfind', path]),
];

function ask(random) {
  // Each element's text is a number of its own, by which both sides name it.
  let count = 0;
  const element = (depth) => {
    const [tag, text] = [random.pick(['a', 'b']), count++];
    const children = depth > 0 ? random.some(4, () => element(depth - 1)) : [];
    return `<${tag}>${text}${children.join('')}</${tag}>`;
  };
  const change = () => ({
    up: random.below(3),
    skip: random.below(3),
    count: random.below(4),
    added: random.some(2, () => element(random.below(2))),
    reverses: random.chance(0.5),
  });
  return [element(3), random.pick(LOOPS), random.some(12, change)];
}

function answer(source, [method, ...args], changes) {
  const root = ET.fromstring(source);
  const seen = [];
  for (const item of root[method](...args)) {
    const change = changes[seen.push(item.text ?? item) - 1];
    if (!change) continue;
    let target = [...root.iter()].find((each) => each.text === seen.at(-1));
    let start = change.skip;
    for (let up = 0; up < change.up && target !== root; up++) {
      start = target.getparent().index(target) + 1 + change.skip;
      target = target.getparent();
    }
    const added = change.added.map((each) => ET.fromstring(each));
    const kept = change.reverses ? target.slice(start, start + change.count).reverse() : [];
    if (start >= target.length) target.extend(added);
    else target.splice(start, change.count, ...added, ...kept);
  }
  return [seen, ET.tostring(root)];
}

module.exports = { ask, answer };
