// What docs/porting.md says of lxml. `literal` is the line-for-line port, which must give another
// answer than lxml's, and `advised` is what the page says to write, which must give the same.
const ET = require('xml-etree');

const INSERTS = { insert_comments: true, insert_pis: true };
const textOf = (node, options) =>
  ET.tostring(node, { empty_tag_space: false, with_prolog: false, ...options });
const tagsOf = (nodes) => [...nodes].map(({ tag }) => tag);
const PAIR = '<r><a><x/></a><b><y/></b></r>';
const MIXED = '<r><!--c--><a/><?p d?></r>';
const PREFIXED = '<r xmlns:lx="urn:lxml-claims"><lx:a/></r>';

const moving = (says, python, add) => ({
  says: `${says} does not move`,
  source: PAIR,
  python: `x = root[0][0]\n${python}\ntext_of(root[0]).count('x')`,
  literal: (root) => (add(root[1], root[0][0]), textOf(root[0]).split('x').length - 1),
  advised: (root) => (add(root[1], root[0].splice(0, 1)[0]), textOf(root[0]).split('x').length - 1),
});

function setCdata(el, text) {
  el.text = null;
  el.splice(0, el[0]?.tag === '#cdata' ? 1 : 0, ET.CDATA(text));
}

const CLAIMS = [
  {
    says: 'the root is the whole document',
    source: '<?xml version="1.0"?><!--c--><r><a/></r>',
    python: 'text_of(root)',
    literal: (root) => ET.tostring(root),
    advised: (root) => textOf(root),
  },
  moving('append', 'root[1].append(x)', (parent, x) => parent.append(x)),
  moving('insert', 'root[1].insert(0, x)', (parent, x) => parent.insert(0, x)),
  moving('extend', 'root[1].extend([x])', (parent, x) => parent.extend([x])),
  moving('splice', 'root[1][0:1] = [x]', (parent, x) => parent.splice(0, 1, x)),
  moving('an index', 'root[1][0] = x', (parent, x) => (parent[0] = x)),
  {
    says: 'addnext moves, with the tail',
    source: '<r><a/>1<b/>2<c/></r>',
    python: 'root[2].addnext(root[0])\ntext_of(root)',
    advised: (root) => (root[2].addnext(root[0]), textOf(root)),
  },
  {
    says: 'copy shares',
    source: PAIR,
    python: 'copy.copy(root)[0] is root[0]',
    literal: (root) => root.copy()[0] === root[0],
    advised: (root) => root.deepcopy()[0] === root[0],
  },
  {
    says: 'find does not go up',
    source: PAIR,
    python: "root[0].find('..').tag",
    literal: (root) => root[0].find('..')?.tag,
    advised: (root) => root[0].getparent().tag,
  },
  {
    says: "a comment's tag is a string",
    source: MIXED,
    python: '[isinstance(el.tag, str) for el in root]',
    literal: (root) => [...root].map((el) => typeof el.tag === 'string'),
    advised: (root) => [...root].map((el) => !el.tag.startsWith('#')),
  },
  ...['iter', 'findall'].map((call) => ({
    says: `${call}('*') gives comments`,
    source: MIXED,
    python: `[el.tag for el in root.${call}('*')]`,
    literal: (root) => tagsOf(root[call]('*')),
    advised: (root) => tagsOf(root[call]('{*}*')),
  })),
  {
    says: 'a built root keeps no prefix',
    source: PREFIXED,
    python: "top = etree.Element('t')\ntop.append(root[0])\n'lx:a' in text_of(top)",
    literal: (root) => textOf(ET.xml`<t>${root[0]}</t>`).includes('lx:a'),
    advised(root) {
      const top = ET.Element('t', { nsmap: root.nsmap });
      top.append(root[0]);
      return textOf(top).includes('lx:a');
    },
  },
  {
    says: 'iterparse keeps no prefix',
    source: PREFIXED,
    python: 'text_of(next(etree.iterparse(io.BytesIO(source)))[1])',
    literal: (_, bytes) => textOf(ET.iterparse(bytes, INSERTS).next().value[1]),
    advised(_, bytes) {
      const [[, el]] = ET.iterparse(bytes, INSERTS);
      for (const [prefix, uri] of Object.entries(el.nsmap)) ET.register_namespace(prefix, uri);
      return textOf(el);
    },
  },
  {
    says: 'pretty_print indents again',
    source: '<r>\n<a><b/></a>\n</r>',
    python: 'text_of(root, pretty_print=True).strip()',
    literal: (root) => textOf(root, { pretty_print: true }).trim(),
    advised: (root) => textOf(root),
  },
  {
    says: 'CDATA is a node',
    source: '<r>old<a/></r>',
    python:
      "root.text = etree.CDATA('1')\nroot.text = etree.CDATA('<2')\n[text_of(root), root.text]",
    literal: (root) => (root.extend([ET.CDATA('1'), ET.CDATA('<2')]), [textOf(root), root.text]),
    advised: (root) => (
      setCdata(root, '1'),
      setCdata(root, '<2'),
      [textOf(root), root.textof('.')]
    ),
  },
  {
    says: 'a file keeps its quotes',
    source: "<r k='1' />",
    python: 'text_of(root)',
    literal: (root) => textOf(root),
  },
  {
    says: "a PI's text has its target",
    source: MIXED,
    python: 'root[2].text',
    literal: (root) => root[2].text,
  },
  {
    says: 'the root has no siblings',
    source: '<!--c--><r/>',
    python: 'root.getprevious().text',
    literal: (root) => root.getprevious()?.text,
    advised: (root) => root.getroottree().prolog[0].text,
  },
  {
    says: 'nsmap goes by name',
    source: '<r/>',
    python: "text_of(etree.Element('a', None, {'p': 'u'}))",
    literal: () => textOf(ET.Element('a', null, { p: 'u' })),
    advised: () => textOf(ET.Element('a', { nsmap: { p: 'u' } })),
  },
  {
    says: 'remove_blank_text keeps a space between words',
    source: '<p><b/> <i/></p>',
    python: 'etree.fromstring(source, etree.XMLParser(remove_blank_text=True))[0].tail',
    literal: (_, bytes) => ET.fromstring(bytes, { remove_blank_text: true })[0].tail,
  },
  {
    says: 'a parser of your own keeps no prefix',
    source: '<r xmlns:o="urn:own"> <o:a/></r>',
    python: 'text_of(etree.fromstring(source, etree.XMLParser(remove_blank_text=True)))',
    literal: (_, bytes) =>
      textOf(ET.fromstring(bytes, new ET.XMLParser({ remove_blank_text: true }))),
    advised: (_, bytes) =>
      textOf(ET.fromstring(bytes, { preserve: true, ...INSERTS, remove_blank_text: true })),
  },
  {
    says: 'tostring gives a string',
    source: '<r>é</r>',
    python: 'etree.tostring(root).decode()',
    literal: (root) => textOf(root),
    advised: (root) => String(textOf(root, { encoding: 'us-ascii' })),
  },
  {
    says: 'a new declaration has the quotes of the file',
    source: '<r k="1"/>',
    python: "etree.tostring(root, encoding='utf-8', xml_declaration=True).decode()",
    literal: (root) => String(textOf(root, { encoding: 'utf-8', xml_declaration: true })),
    advised: (root) =>
      String(textOf(root, { encoding: 'utf-8', xml_declaration: true, declaration_quote: "'" })),
  },
  {
    says: "the default has the key ''",
    source: '<r xmlns="u"/>',
    python: 'root.nsmap[None]',
    literal: (root) => root.nsmap.null,
    advised: (root) => root.nsmap[''],
  },
  {
    says: "a DTD's defaults appear",
    source: '<!DOCTYPE r [<!ATTLIST r k CDATA "1">]><r/>',
    python: 'root.keys()',
    literal: (root) => root.keys(),
  },
  {
    says: 'recover keeps a bare &',
    source: '<r/>',
    python: "etree.fromstring('<r>a & b</r>', etree.XMLParser(recover=True)).text",
    literal: () => ET.fromstring('<r>a & b</r>', { recover: true }).text,
  },
  {
    says: 'a child declares only what it uses',
    source: '<r xmlns:p="u"><a/></r>',
    python: 'text_of(root[0])',
    literal: (root) => textOf(root[0]),
  },
  {
    says: 'a value keeps its prefix',
    source: '<r xmlns:x="u" t="x:y"/>',
    python: 'etree.cleanup_namespaces(root)\ntext_of(root)',
    literal: (root) => (ET.cleanup_namespaces(root), textOf(root)),
  },
  {
    says: 'a keyword is a variable',
    source: '<r><a id="1"/></r>',
    python: "len(root.xpath('a[@id=$id]', id='1'))",
    advised: (root) => root.xpath('a[@id=$id]', { id: '1' }).length,
  },
];

function holds({ source, literal, advised }, fromLxml) {
  const bytes = Buffer.from(source);
  const agrees = (port) =>
    JSON.stringify(port(ET.fromstring(bytes, { preserve: true, ...INSERTS }), bytes) ?? null) ===
    JSON.stringify(fromLxml);
  return fromLxml !== undefined && (!literal || !agrees(literal)) && (!advised || agrees(advised));
}

module.exports = { CLAIMS, holds };
