// The laws of docs/editing.md, on generated documents and sequences of calls.
const assert = require('node:assert/strict');
const { shape } = require('../support/shape');
const { makeCall, makePath, makeReading, makeSource, SVG } = require('./law-inputs');
const { same } = require('./tools');

const isElement = ({ tag }) => tag[0] !== '#';
const isBlank = (text) => !/[^ \t\r\n]/.test(text);
const elementsOf = (root) => [...root.iter()].filter(isElement);

/** A name with its namespace, also if a script gave it as `p:a`, or as a plain tag that joins a default. */
function expanded(element, name, isTag) {
  if (name[0] === '{' || (!isTag && !name.includes(':'))) return name;
  const uri = element.xpath(`namespace-uri(${isTag ? '.' : `@*[name() = '${name}']`})`);
  return uri ? `{${uri}}${name.replace(/.*:/, '')}` : name;
}

/** All the text that stands directly in an element. */
function ownText(element) {
  const parts = [...element].flatMap(({ tag, text, tail }) => [tag === '#cdata' ? text : '', tail]);
  return [element.text, ...parts].join('');
}

/** That text, without what may be layout: blank text among children, or before an end tag's line. */
function saidBy(element) {
  const text = ownText(element);
  return isBlank(text) && (element.length > 0 || text.includes('\n')) ? '' : text;
}

const attributesOf = (element) =>
  element.items().map(([key, value]) => [expanded(element, key, false), value]);
const contentOf = (element) => [
  expanded(element, element.tag, true),
  attributesOf(element).sort(),
  saidBy(element),
];

/** The elements that an edit's path matches, or whose attributes, texts or comments it matches. */
function targetsOf(ET, root, path) {
  const owners = path.replace(/\/(@[^/]*|[\w-]+\(\))$/, '');
  const marked = root.deepcopy();
  try {
    marked.put(`${owners}/@target`, '', { create: true });
  } catch (error) {
    if (!isRefusal(ET, error)) throw error;
  }
  const marks = elementsOf(marked);
  if (marks.length !== elementsOf(root).length) return [];
  return elementsOf(root).filter((_, index) => marks[index].get('target') !== null);
}

/** For each element, all its texts if it is prose, and else only those that are not blank. */
function textsToKeep(root) {
  const isVerbatim = (element) =>
    !isBlank(ownText(element)) ||
    element.xpath('boolean(ancestor-or-self::*[@xml:space][1][@xml:space="preserve"])') ||
    [element, ...element.iterancestors()].some(({ tag }) => tag === `{${SVG}}text`);
  return elementsOf(root).map((element) =>
    isVerbatim(element)
      ? [element.text, ...element.slice().map(({ tail }) => tail)]
      : saidBy(element),
  );
}

/** A refusal is an error of ours, as opposed to a crash. */
function isRefusal(ET, error) {
  if (error instanceof ET.MatchError || error instanceof ET.PathError) return true;
  return error.name === 'TypeError' && !/is not a function|Cannot read prop/.test(error.message);
}

/** Law 3, in the tree or in the file. */
function expectResult(root, { name, path, rest: [value] }, context) {
  if (name === 'ensure') return root.one(path);
  // The layout of a new element is text once the file is read again.
  const withoutLayout = path.replace('text()', 'text()[normalize-space()]');
  if (name === 'drop') return same(root.drop(withoutLayout, { missing_ok: true }), 0, context);
  // XPath has no empty text node.
  if (value === '' && path.endsWith('text()')) return;
  const values = new Set();
  root.put(path, (old) => (values.add(old), old));
  // A new element may have lines inside, and so may an empty one that takes after others.
  const mayBeLayout = path.endsWith('text()') || value === '';
  const isLayout = (text) => mayBeLayout && text !== value && /^\n\s*$/.test(text);
  for (const text of values) if (!isLayout(text)) same(text, value, context);
}

/** Makes one call, and checks laws 2 to 7. */
function checkCall(ET, root, call, reading) {
  const { name, path, rest } = call;
  const before = { written: ET.tostring(root), shape: shape(root) };
  const context = `${JSON.stringify([call, reading])} on ${JSON.stringify(before.written)}`;
  const targets = new Set(targetsOf(ET, root, path));
  const dropsElements = name === 'drop' && !/(@[^/]*|\))$/.test(path.replace(/\[.*?\]/g, ''));
  const isTarget = (element) =>
    [element, ...(dropsElements ? element.iterancestors() : [])].some((each) => targets.has(each));
  const others = elementsOf(root).filter((element) => !isTarget(element));
  const othersBefore = others.map((element) => [ownText(element), contentOf(element)]);
  try {
    root[name](path, ...rest);
  } catch (error) {
    assert.ok(isRefusal(ET, error), `${context}\n${error.stack}`);
    return same({ written: ET.tostring(root), shape: shape(root) }, before, `Law 5: ${context}`);
  }

  const left = new Set(elementsOf(root));
  others.forEach((element, index) => {
    const [text, [tag, attributes, said]] = othersBefore[index];
    assert.ok(left.has(element), `Law 6: ${context}`);
    const expected = [tag, attributes, ownText(element) === text ? saidBy(element) : said];
    same(contentOf(element), expected, `Law 6: ${context}`);
  });

  const written = ET.tostring(root);
  const reread = ET.fromstring(written, reading);
  same(elementsOf(reread).map(contentOf), elementsOf(root).map(contentOf), `Law 2: ${context}`);

  // Python's spelling gives other prefixes, so the path fits only a file that keeps its own.
  for (const tree of reading.preserve || !reading.resolve_namespaces ? [root, reread] : [root]) {
    expectResult(tree, call, `Law 3: ${context}`);
    // An empty text is no node, and new layout is text once the file is read again.
    const isEmptying = rest[0] === '';
    const selectsByChange = path.endsWith('text()')
      ? isEmptying || tree === reread
      : isEmptying && tree === reread;
    if (name !== 'drop' && !selectsByChange) tree[name](path, ...rest);
    same(ET.tostring(tree), written, `Law 4: ${context}`);
  }
}

const laws = {
  'reading changes nothing, and depends on no other tree'(ET, random) {
    const tree = ET.parse(Buffer.from(makeSource(random)), makeReading(random));
    const root = tree.getroot();
    const paths = random.some(3, () => makePath(random, root, ['', '/..', '/@k', '/text()']));
    const answers = () => [
      ET.tostring(tree),
      ET.tostring(tree, { pretty_print: true }),
      ET.tostring(tree, { method: 'c14n' }),
      paths.map((path) => tree.xpath(path).map((each) => each.tag ?? each)),
      elementsOf(root).map((element) => tree.getpath(element)),
    ];
    const before = [shape(root), answers()];
    root.deepcopy().clear();
    ET.Element('other', { xmlns: 'urn:other', 'xml:space': 'preserve' }).extend([root, ...root]);
    same([answers(), shape(root)].reverse(), before);
  },

  'getpath selects its element and no other'(ET, random) {
    const tree = ET.parse(Buffer.from(makeSource(random)), makeReading(random));
    for (const element of elementsOf(tree.getroot())) {
      const found = tree.xpath(tree.getpath(element));
      assert.ok(found.length === 1 && found[0] === element, tree.getpath(element));
    }
  },

  'formatting changes no text, and a second run changes nothing'(ET, random) {
    const reading = makeReading(random);
    delete reading.preserve;
    const options = { space: random.pick(['  ', '\t']), keep_blank_lines: random.chance(0.5) };
    const format = (text) => ET.rewrite(text, (root) => ET.indent(root, options), reading);
    const source = makeSource(random);
    const once = format(source);
    same(
      textsToKeep(ET.fromstring(once)),
      textsToKeep(ET.fromstring(source)),
      `Law 7: ${JSON.stringify(source)}`,
    );
    same(format(once), once, `Law 4: ${JSON.stringify(source)}`);
  },

  'format changes no text, and nothing on a second run, whatever its options'(ET, random) {
    const reading = makeReading(random);
    delete reading.preserve;
    const options = {
      space: random.pick([null, ' ', '\t']),
      expand: random.pick([null, null, true, false]),
      width: random.pick([null, 20]),
      keep: random.pick([null, '//b']),
    };
    const format = (text) => ET.rewrite(text, (root) => ET.format(root, options), reading);
    const source = makeSource(random);
    const [once, context] = [format(source), JSON.stringify([source, options, reading])];
    same(textsToKeep(ET.fromstring(once)), textsToKeep(ET.fromstring(source)), `Law 7: ${context}`);
    same(format(once), once, `Law 4: ${context}`);
    const withoutIndentation = (text) => text.replace(/[ \t]*[\r\n]\s*/g, '\n');
    if (options.expand === false && !options.width)
      same(withoutIndentation(once), withoutIndentation(source), context);
  },

  'put, ensure and drop keep the laws'(ET, random) {
    const reading = makeReading(random);
    const root = ET.fromstring(makeSource(random), reading);
    for (let count = 0; count < 6; count++) checkCall(ET, root, makeCall(random, root), reading);
  },

  'a subtree that moves to another document keeps its names, and what its values mean'(ET, random) {
    const sources = [makeSource(random), makeSource(random).replace('p="urn:p"', 'p="urn:other"')];
    const [from, to] = sources.map((source) => ET.fromstring(source, { preserve: true }));
    const moved = random.pick(elementsOf(from));
    const context = JSON.stringify([sources, moved.getroottree().getpath(moved)]);
    const meaningOf = (element) => [contentOf(element), element.get('type') && element.nsmap.q];
    const before = elementsOf(moved).map(meaningOf);
    const parent = random.pick(elementsOf(to));
    moved.getparent()?.remove(moved);
    parent.append(random.chance(0.3) ? moved.deepcopy() : moved);
    const place = elementsOf(to).indexOf(parent[-1]);

    const reread = elementsOf(ET.fromstring(ET.tostring(to)));
    same(elementsOf(reread[place]).map(meaningOf), before, `Law 2: ${context}`);
  },

  'name() knows the prefix that a new element will get'(ET, random) {
    const preserve = random.chance(0.7);
    const root = ET.fromstring(makeSource(random), { preserve });
    // Without preserve, name() gives a file's own prefixes, which Python's spelling then drops.
    const namespaces = ['urn:new', 'urn:newer', ...(preserve ? ['urn:p', 'urn:d'] : [])];
    random.some(4, () =>
      ET.SubElement(random.pick(elementsOf(root)), `{${random.pick(namespaces)}}new`),
    );
    const written = ET.tostring(root);
    const namesIn = (tree) =>
      tree
        .all("//*[local-name() = 'new']", { missing_ok: true })
        .map((element) =>
          written
            .match(/(?<=<)[\w:]*new\b/g)
            .find(
              (name) => element.all(`self::*[name() = '${name}']`, { missing_ok: true }).length,
            ),
        );
    same(namesIn(root), written.match(/(?<=<)[\w:]*new\b/g) ?? [], JSON.stringify(written));
  },

  'with_comments takes the same comments, whether or not the tree shows them'(ET, random) {
    const source = makeSource(random);
    const tag = random.pick(['a', 'b', 'c']);
    const commentsLeft = (insert_comments) => {
      const root = ET.fromstring(source, { preserve: true, insert_comments });
      root.drop(`//${tag}`, { with_comments: true, missing_ok: true });
      return ET.tostring(root).match(/<!--[^]*?-->/g);
    };
    same(commentsLeft(true), commentsLeft(false), JSON.stringify([source, tag]));
  },
};

module.exports = { laws };
