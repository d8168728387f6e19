// After an edit among children that stand on lines, every line that it did not concern is unchanged.
const ET = require('xml-etree');
const { preserved } = require('../support/cases');
const { Random } = require('../support/random');

const SEEDS = 1500;
// Few tags, so that each holds text in one place and children in another.
const TAGS = ['a', 'b', 'c'];

/** The lines of a document, and the first and last line of each element that starts one, by its id. */
function makeLines(random) {
  const lines = [];
  const spans = new Map();
  const addElement = (indent, depth) => {
    const [tag, id, first] = [random.pick(TAGS), `e${lines.length}`, lines.length];
    const [start, end] = [`${indent}<${tag} id="${id}"`, `</${tag}>`];
    const isParent = depth === 0 || (depth < 3 && random.chance(0.4));
    if (isParent) {
      lines.push(`${start}>`);
      const inner = indent + random.pick(['  ', '    ', '\t', '']);
      for (let count = 1 + random.below(4); count > 0; count--) {
        if (random.chance(0.2)) lines.push('');
        if (random.chance(0.2)) lines.push(`${inner}<!-- ${lines.length} -->`);
        addElement(inner, depth + 1);
      }
      lines.push(indent + end);
    } else {
      const contents = ['', 'text', `a <${random.pick(TAGS)}/> b`, '<![CDATA[<]]>'];
      lines.push(start + random.pick(['/>', ' />', ...contents.map((each) => `>${each}${end}`)]));
    }
    spans.set(id, { first, last: lines.length - 1, isParent });
  };
  addElement('', 0);
  return { lines, spans };
}

function makeSubtree(random) {
  const top = ET.Element(random.pick(TAGS));
  for (let count = random.below(4); count > 0; count--)
    ET.SubElement(random.pick([...top.iter()]), random.pick(TAGS));
  for (const each of top.iter()) if (each.length === 0) each.text = random.pick([null, 'new']);
  return top;
}

/** Edits the children of an element, and gives the range of old lines that may go. */
function editAtRandom(random, parent, spans) {
  const child = parent[random.below(parent.length)];
  const kind = random.pick(['insert', 'copy', 'remove', 'replace']);
  if (kind === 'insert' || kind === 'copy') {
    const added = kind === 'copy' ? child.deepcopy() : makeSubtree(random);
    parent.insert(random.below(parent.length + 1), added);
    return { kind, first: 0, last: -1 };
  }
  if (kind === 'remove') parent.remove(child);
  else parent.replace(child, makeSubtree(random));
  // An emptied element may close in another way.
  return { kind, ...spans.get((parent.length === 0 ? parent : child).get('id')) };
}

/** The old lines that stand in the output, in their order, up to the first that does not. */
function keptLines(old, written) {
  let count = 0;
  for (const line of written) if (line === old[count]) count++;
  return old.slice(0, count);
}

test('an edit among children on lines leaves every other line as it was', () => {
  for (let seed = 1; seed <= SEEDS; seed++) {
    const random = new Random(seed);
    const { lines, spans } = makeLines(random);
    const newline = random.pick(['\n', '\r\n']);
    const root = preserved(lines.join(newline));
    const parents = [...root.iter()].filter((each) => spans.get(each.get('id'))?.isParent);
    const edit = editAtRandom(random, random.pick(parents), spans);
    const written = ET.tostring(root).split(newline);

    // A removed element may take a blank line with it, so only additions are held to those.
    const isAddition = edit.last < edit.first;
    const counts = (line) => isAddition || line !== '';
    const [before, after] = [lines.filter(counts), written.filter(counts)];
    const mustStay = lines.filter(
      (line, at) => counts(line) && (at < edit.first || at > edit.last),
    );
    expect({ seed, lines: keptLines(mustStay, after) }).toEqual({ seed, lines: mustStay });
    if (edit.kind === 'remove') expect(after.length).toBeLessThan(before.length);
  }
});
