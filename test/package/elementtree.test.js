// What docs/porting.md says of the npm package elementtree, tried on both libraries.
const { join } = require('node:path');
const et = require('elementtree');
const fc = require('fast-check');
const ET = require('xml-etree');
const { PROJECT, readText } = require('../support/helpers');

const read = (text, options) => ET.XML(text, { resolve_namespaces: false, ...options });
const tagsOf = (nodes) => [...nodes].map(({ tag }) => tag);
const SOURCE = '<r xmlns="u"><a p:k="1">x<b/>y</a><c/><d/></r>';

function collected(walk) {
  const items = [];
  walk((item) => void items.push(item));
  return items;
}

test.each([
  [
    'parse',
    () => et.parse(SOURCE).find('a').attrib['p:k'],
    () => ET.ElementTree(read(SOURCE)).find('a').attrib['p:k'],
  ],
  ['XML', (old) => [old.tag, { ...old.attrib }], (el) => [el.tag, { ...el.attrib }]],
  [
    'Element',
    () => et.tostring(et.Element('p:name'), { xml_declaration: false }),
    (el) => ET.tostring(el.makeelement('p:name')),
  ],
  [
    'CData',
    (old) => (
      old.find('c').append(et.CData('<')),
      et.tostring(old.find('c'), { xml_declaration: false })
    ),
    (el) => (el[1].append(ET.CDATA('<')), ET.tostring(el[1])),
  ],
  ['itertext', (old) => collected((add) => old.itertext(add)), (el) => [...el.itertext()]],
  ['iter', (old) => tagsOf(collected((add) => old.iter('b', add))), (el) => tagsOf(el.iter('b'))],
  [
    'setItem',
    (old) => (old.setItem(0, et.Element('n')), tagsOf(old.getchildren())),
    (el) => ((el[0] = ET.Element('n')), tagsOf(el)),
  ],
  [
    'delItem',
    (old) => (old.delItem(0), tagsOf(old.getchildren())),
    (el) => (el.splice(0, 1), tagsOf(el)),
  ],
  ['getSlice', (old) => tagsOf(old.getSlice(1, 3)), (el) => tagsOf(el.slice(1, 3))],
  ['len and getItem', (old) => [old.len(), old.getItem(0).tag], (el) => [el.length, el[0].tag]],
  [
    'write',
    () => et.parse('<r><a/></r>').write({ indent: 4 }).trimEnd(),
    () => {
      const tree = ET.ElementTree(read('<r><a/></r>'));
      ET.indent(tree, '    ');
      return ET.tostring(tree, { xml_declaration: true });
    },
  ],
])('the row for %s gives the same', (_, there, here) => {
  expect(here(read(SOURCE))).toEqual(there(et.XML(SOURCE)));
});

const THROWS = Symbol('throws');
function outcome(work) {
  try {
    return work();
  } catch {
    return THROWS;
  }
}

// Each is one piece of code, and what it gives there and here.
test.each([
  ['a line break in a value', '<r k="1\n2"/>', (el) => el.get('k'), '1\n2', '1 2'],
  ['CR LF', '<r>1\r\n2</r>', (el) => el.text, '1\r\n2', '1\n2'],
  ['a default', '<!DOCTYPE r [<!ATTLIST r k CDATA "d">]><r/>', (el) => el.keys(), [], ['k']],
  ['an empty value', '<r><a k=""/></r>', (el) => el.findall('a[@k]').length, 0, 1],
  ['a position', '<r><a/><a/></r>', (el) => el.findall('a[1]').length, 0, 1],
  [
    'an absolute path',
    '<r><a/></r>',
    (el, lib) => new lib.ElementTree(el).find('/r/a'),
    THROWS,
    null,
  ],
  ['getchildren', '<r><a/></r>', (el) => (el.getchildren().pop(), el.getchildren().length), 0, 1],
  ['a last slash', '<r><a/></r>', (el) => el.find('./').tag, 'r', 'a'],
  [
    'a missing value',
    '<r/>',
    (el) => [el.get('k'), el.findtext('a'), el.text],
    [undefined, undefined, ''],
    [null, null, null],
  ],
  [
    'tostring',
    '<r z="1" a="2"> <a/>t</r>',
    (el, lib) => lib.tostring(el),
    `<?xml version='1.0' encoding='utf-8'?>\n<r a="2" z="1"><a /></r>`,
    '<r z="1" a="2"> <a />t</r>',
  ],
  [
    'an encoding',
    '<r/>',
    (el, lib) => typeof lib.tostring(el, { encoding: 'utf-8' }),
    'string',
    'object',
  ],
  ["a comment's tag", '<r/>', (_, lib) => lib.Comment('c').tag === lib.Comment, true, false],
  ['_children', '<r/>', (el) => el._children, [], null],
  [
    'a built prefix outside its tree',
    '<r/>',
    (el, lib) => {
      const child = lib.SubElement(el, 'p:a');
      el.remove(child);
      return lib.tostring(child, { xml_declaration: false });
    },
    '<p:a />',
    THROWS,
  ],
  [
    'an undefined attribute',
    '<r/>',
    (el, lib) => ((el.attrib.k = undefined), lib.tostring(el, { xml_declaration: false })),
    '<r k="undefined" />',
    THROWS,
  ],
  [
    'a number as text',
    '<r/>',
    (el, lib) => ((el.text = 1), lib.tostring(el, { xml_declaration: false })),
    '<r>1</r>',
    THROWS,
  ],
  ['a number in set', '<r/>', (el) => (el.set('k', 1), el.get('k')), 1, '1'],
  ['removing a stranger', '<r/>', (el, lib) => el.remove(lib.Element('a')), undefined, THROWS],
  ['hasOwnProperty', '<r/>', (el) => typeof el.attrib.hasOwnProperty, 'function', 'undefined'],
])('%s differs as the page says', (_, source, code, there, here) => {
  expect([outcome(() => code(et.XML(source), et)), outcome(() => code(read(source), ET))]).toEqual([
    there,
    here,
  ]);
});

test.each(['\n<?xml version="1.0"?><r/>', '<r>&nbsp;</r>', '<r k="1" k="2"/>', '<r k="<"/>'])(
  '%j needs recover',
  (source) => {
    const fieldsOf = (el) => [el.text || '', el.get('k') ?? null];
    expect(() => read(source)).toThrow(ET.ParseError);
    expect(fieldsOf(read(source, { recover: true }))).toEqual(fieldsOf(et.XML(source)));
  },
);

test("the page's function gives the old output", () => {
  const [code] = /^function oldString[^]*?^}/m.exec(readText(join(PROJECT, 'docs/porting.md')));
  const oldString = new Function('ET', `return ${code}`)(ET);
  const text = fc.string({ unit: fc.constantFrom(...'<>&"\' \t\r\n\u00a0xé'), maxLength: 4 });
  const name = fc.constantFrom('a', 'B', 'a-b', 'a:b', 'ab');
  const { tree } = fc.letrec((again) => ({
    tree: fc.oneof(
      { maxDepth: 4 },
      fc.tuple(fc.constantFrom('Comment', 'CDATA', 'ProcessingInstruction'), text),
      fc.tuple(
        name,
        text,
        fc.dictionary(name, text, { noNullPrototype: true }),
        fc.array(again('tree'), { maxLength: 3 }),
      ),
    ),
  }));
  const build = (lib, [kind, content, attributes, children]) => {
    if (kind === 'ProcessingInstruction') return lib[kind]('p', content);
    if (!children) return (lib[kind] ?? lib.CData)(`${content}x`); // There, an empty one says "null".
    const el = Object.assign(lib.Element(kind, { ...attributes }), { text: content, tail: 't' });
    for (const child of children) el.append(build(lib, child));
    return el;
  };
  const options = fc.constantFrom({}, { indent: 4 }, { indent: 0 }, { xml_declaration: false });
  const property = fc.property(tree, options, (inner, given) => {
    const model = ['r', '', {}, [inner]];
    expect(oldString(build(ET, model), given)).toBe(et.tostring(build(et, model), { ...given }));
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});
