// Random edits that mix the spellings of names, and queries that must not depend on the spelling.
const URIS = ['urn:one', 'urn:two', 'urn:new'];
const TAGS = ['n', 'n', 'b', 'p:n', 'q:b', ...URIS.map((uri) => `{${uri}}n`)];
const KEYS = ['k', 'p:k', 'q:k', 'xml:lang', ...URIS.map((uri) => `{${uri}}k`)];

/** Makes one edit, and says what it did. One that the API refuses changes nothing. */
function editNames(ET, random, root) {
  const elements = () => [...root.iter('{*}*')];
  const element = random.pick(elements());
  const [tag, key, uri] = [TAGS, KEYS, URIS].map((choices) => random.pick(choices));
  const prefix = random.pick(['', 'p', 'r', 's']);
  const [from, to] = [0, 1].map(() => random.pick(['', ...URIS]));
  const edits = {
    add: () => ET.SubElement(ET.SubElement(element, tag), random.pick(TAGS)),
    append: () => element.append(ET.Element(tag, { [key]: 'built' })),
    rename: () => (element.tag = tag),
    set: () => element.set(key, 'set'),
    assign: () => (element.attrib[key] = 'assigned'),
    unset: () => element.unset(key),
    declare: () => element.declare(prefix, uri),
    undeclare: () => element.undeclare(prefix),
    cleanup: () => ET.cleanup_namespaces(element),
    replace: () => ET.replace_namespace(element, from, to),
    move() {
      if (element === root) return;
      element.getparent().remove(element);
      random.pick(elements()).append(element);
    },
  };
  const name = random.pick(Object.keys(edits));
  const description = `${name} #${elements().indexOf(element)} ${[tag, key, prefix, uri, from, to]}`;
  try {
    edits[name]();
  } catch (error) {
    if (!/^Cannot (declare|change|remove|replace)|has no xmlns/.test(error.message)) throw error;
  }
  return description;
}

/** What each query by namespace finds, as places in the document and values. */
function answersOf(root) {
  const elements = [...root.iter()];
  const places = (found) => [...found].map((each) => elements.indexOf(each));
  return URIS.map((uri) => {
    const namespaces = { x: uri };
    return [
      places(root.iter(`{${uri}}n`)),
      places(root.findall(`.//{${uri}}*`)),
      places(root.findall('.//n[last()]', { '': uri })),
      places(root.findall('.//*[x:b]', namespaces)),
      places(root.findall(".//*[@x:k='assigned']", namespaces)),
      places(root.xpath('//x:*', { namespaces })),
      root.xpath('//@x:k', { namespaces }),
      elements.map((each) => each.get(`{${uri}}k`)),
    ];
  });
}

module.exports = { answersOf, editNames };
