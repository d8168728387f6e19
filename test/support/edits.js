// Random edits, of every kind that the API allows.
const TEXTS = [
  'new',
  'a<b&c',
  ']]>',
  '>',
  ']',
  'é中😀',
  '"\'',
  'two\nlines',
  '\r',
  '$&',
  ' ',
  '\n\t',
  '',
  null,
];
const TAGS = ['{urn:one}n', '{urn:two}n', '{urn:new}n'];
const KEYS = ['id', 'fresh', '__proto__', '{urn:one}k', '{urn:new}k'];

/**
 * Makes one edit, and says what it did. It may take an element from `other`, a second document.
 * What it removes or clears is added to `lost`, as markup.
 */
function editAtRandom(ET, random, root, other, lost = []) {
  const elements = (top) => [...top.iter('{*}*')];
  const element = random.pick(elements(root));
  const parent = element.getparent();
  const place = (target) => random.below(target.length + 1);
  const lose = (node) => lost.push(ET.tostring(node));
  const edits = {
    set: () => element.set(random.pick(KEYS), random.pick(TEXTS) ?? 1),
    unset: () => delete element.attrib[random.pick(element.keys())],
    text: () => (element.text = random.pick(TEXTS)),
    grow: () => (element.text = (element.text ?? '') + (random.pick(TEXTS) ?? '')),
    rename: () => (element.tag = random.pick(TAGS)),
    add: () =>
      (ET.SubElement(ET.SubElement(element, random.pick(TAGS)), TAGS[0]).text = random.pick(TEXTS)),
    insert: () => element.insert(place(element), ET.Element(random.pick(TAGS), { id: 1 })),
    splice: () => {
      const key = random.pick(element.keys());
      const changed = (text) =>
        text.replace(random.pick([/./su, /\w/g, /\s/, /.$/su]), random.pick(TEXTS) ?? '');
      if (key !== undefined) element.set(key, changed(element.get(key)));
      element.text &&= changed(element.text);
    },
    paste: () => {
      const value = random.pick(TEXTS) ?? 1;
      element.insert(
        place(element),
        ET.xml`
        <z:n xmlns:z="urn:new" id="${value}"
           fresh="1">
          <z:m>${value}</z:m><z:m/>
        </z:n>`,
      );
    },
    reverse: () => element.splice(0, element.length, ...[...element].reverse()),
    indent: () => ET.indent(element, random.pick(['  ', '\t'])),
    borrow: () => element.insert(place(element), random.pick(elements(other)).deepcopy()),
    copy: () => element.insert(place(element), random.pick(elements(root)).deepcopy()),
    clear: () => lose(element) && element.clear(),
    ...(parent && {
      tail: () => (element.tail = random.pick(TEXTS)),
      remove: () => lose(element) && parent.remove(element, { keep_tail: random.chance(0.5) }),
      replace: () => lose(element) && parent.replace(element, ET.Element(random.pick(TAGS))),
      move: () => {
        parent.remove(element);
        const target = random.pick(elements(root));
        target.insert(place(target), element);
      },
    }),
  };
  const name = random.pick(Object.keys(edits));
  const description = `${name} ${ET.ElementTree(root).getpath(element)}`;
  edits[name]();
  return description;
}

module.exports = { editAtRandom };
