// Each case is a source, an operation and the exact output.
const ET = require('xml-etree');

const { cases, preserved } = require('../support/cases');

const add = (parent, tag = 'n', attrib = null) => ET.SubElement(parent, tag, attrib);
const move = (element, parent) => {
  element.getparent().remove(element);
  parent.append(element);
};

cases('attributes', [
  [
    'a value keeps its quotes and spacing',
    `<r a = 'x' b="&#65;" />`,
    (r) => r.set('a', `'"`),
    `<r a = '&apos;"' b="&#65;" />`,
  ],
  [
    'a replaced attrib is written in its own order',
    '<r a="1" b="2" c="3"/>',
    (r) => (r.attrib = { d: '4', c: '3', a: '1' }),
    '<r d="4" c="3" a="1"/>',
  ],
  [
    'a new one copies the last',
    "<r\r\n\ta='1'\r\n/>",
    (r) => r.set('b', 2),
    "<r\r\n\ta='1'\r\n\tb='2'\r\n/>",
  ],
  [
    'a first one copies the quotes nearby',
    `<r a="1"><x b='1'/><y/></r>`,
    (r) => r[1].set('c', 1),
    `<r a="1"><x b='1'/><y c='1'/></r>`,
  ],
  [
    'a changed default is written out',
    '<!DOCTYPE r [<!ATTLIST r a CDATA "1" b CDATA "1">]><r/>',
    (r) => r.set('b', 2),
    '<!DOCTYPE r [<!ATTLIST r a CDATA "1" b CDATA "1">]><r b="2"/>',
  ],
  [
    'a renamed element keeps what the DTD gave it',
    '<!DOCTYPE r [<!ATTLIST r a CDATA "1">]><r></r >',
    (r) => (r.tag = 's'),
    '<!DOCTYPE r [<!ATTLIST r a CDATA "1">]><s a="1"></s >',
  ],
]);

cases('text', [
  [
    'comments on both sides stay',
    '<r><!--1-->old<?p?></r>',
    (r) => (r.text = 'new'),
    '<r><!--1-->new<?p?></r>',
  ],
  [
    'untouched pieces keep their references',
    '<r>&#49;<!--c-->2</r>',
    (r) => (r.text = '13'),
    '<r>&#49;<!--c-->3</r>',
  ],
  [
    'text that grows between two pieces',
    '<r>a<![CDATA[b]]></r>',
    (r) => (r.text = 'a-b'),
    '<r>a-<![CDATA[b]]></r>',
  ],
  [
    'CDATA keeps the whitespace around it',
    '<r>\n <![CDATA[a]]>\n</r>',
    (r) => (r.text = r.text.replace('a', '<')),
    '<r>\n <![CDATA[<]]>\n</r>',
  ],
  [
    'references at either end of an edit stay',
    '<r>&#169; 2025 A&#38;B</r>',
    (r) => (r.text = r.text.replace('2025', '2026')),
    '<r>&#169; 2026 A&#38;B</r>',
  ],
  [
    'an entity that is spelt out keeps its line end after a lone CR',
    '<!DOCTYPE r [<!ENTITY e "\n<a/>">]><r>x\r&e;</r>',
    (r) => r[0].set('k', 1),
    '<!DOCTYPE r [<!ENTITY e "\n<a/>">]><r>x\r\r\n<a k="1"/></r>',
  ],
  [
    'an empty CDATA section is filled',
    '<r><![CDATA[]]></r>',
    (r) => (r.text = '<'),
    '<r><![CDATA[<]]></r>',
  ],
  [
    'texts that come together do not spell ]]>',
    '<r>]]<a/>></r>',
    (r) => r.remove(r[0], { keep_tail: true }),
    '<r>]]&gt;</r>',
  ],
  ['no text leaves both tags', '<r><a>x</a></r>', (r) => (r[0].text = null), '<r><a></a></r>'],
  [
    'clear drops the comments inside, and keeps the line',
    '<r>\n <a k="1"><!--c--><b/></a>\n <z/>\n</r>',
    (r) => r[0].clear(),
    '<r>\n <a></a>\n <z/>\n</r>',
  ],
  [
    'a visible comment is edited',
    '<r>\n <!--a-->\n <b/>\n</r>',
    (r) => (r[0].text = 'z'),
    '<r>\n <!--z-->\n <b/>\n</r>',
    { insert_comments: true },
  ],
  [
    'a reference stays beside an appended element',
    '<!DOCTYPE r [<!ENTITY e "<a/>">]><r>\n &e;\n</r>',
    (r) => add(r),
    '<!DOCTYPE r [<!ENTITY e "<a/>">]><r>\n &e;\n <n/>\n</r>',
  ],
]);

cases('new elements', [
  [
    'with nothing to copy',
    '<r/>',
    (r) => add(add(r), 'm', { k: 1 }),
    '<r>\n  <n>\n    <m k="1"/>\n  </n>\n</r>',
  ],
  [
    'copy quotes and the end of an empty tag',
    "<r>\n\t<a k='1' />\n</r>",
    (r) => add(r, 'n', { k: 2 }),
    "<r>\n\t<a k='1' />\n\t<n k='2' />\n</r>",
  ],
  [
    'take the indentation of their own level',
    '<r>\n<a>\n\t<b/>\n</a>\n</r>',
    (r) => add(add(r[0]), 'm'),
    '<r>\n<a>\n\t<b/>\n\t<n>\n\t\t<m/>\n\t</n>\n</a>\n</r>',
  ],
  [
    'copy the nearest line end',
    '<r>\n <a/>\r\n <b/>\r\n</r>',
    (r) => add(r),
    '<r>\n <a/>\r\n <b/>\r\n <n/>\r\n</r>',
  ],
  [
    'stay above a closing blank line',
    '<r>\n\n <a/>\n\n</r>',
    (r) => add(r),
    '<r>\n\n <a/>\n\n <n/>\n\n</r>',
  ],
  [
    'follow the comments of an empty parent',
    '<r>\n    <!-- none yet -->\n</r>',
    (r) => add(r),
    '<r>\n    <!-- none yet -->\n    <n/>\n</r>',
  ],
  [
    "go above the first child's comment",
    '<r> <!-- r -->\n <!-- a -->\n <a/>\n</r>',
    (r) => r.insert(0, ET.Element('n')),
    '<r> <!-- r -->\n <n/>\n <!-- a -->\n <a/>\n</r>',
  ],
  [
    'addnext and addprevious',
    '<r>\n <a/>\n</r>',
    ([a]) => [a.addnext(ET.Element('n')), a.addprevious(ET.Element('m'))],
    '<r>\n <m/>\n <a/>\n <n/>\n</r>',
  ],
  [
    'may replace text',
    '<r>\n <a>text</a>\n</r>',
    ([a]) => [(a.text = null), add(a)],
    '<r>\n <a>\n  <n/>\n </a>\n</r>',
  ],
  [
    'from an indented fragment',
    '<r>\n\t<a/>\n</r>',
    (r) => r.append(ET.fromstring('<n>\n   <m>1</m>\n</n>')),
    '<r>\n\t<a/>\n\t<n>\n\t\t<m>1</m>\n\t</n>\n</r>',
  ],
  [
    'get no layout in prose',
    '<r>\n text\n <a/>\n</r>',
    (r) => add(r[0]),
    '<r>\n text\n <a><n/></a>\n</r>',
  ],
  [
    'get no layout under xml:space',
    '<r xml:space="preserve">\n <a/>\n</r>',
    (r) => add(r[0]),
    '<r xml:space="preserve">\n <a><n/></a>\n</r>',
  ],
  [
    'with CDATA get no layout',
    '<r>\n <a/>\n</r>',
    (r) => add(r).append(ET.CDATA('x')),
    '<r>\n <a/>\n <n><![CDATA[x]]></n>\n</r>',
  ],
]);

cases('removed elements', [
  [
    'leave the comment on their line',
    '<r>\n <a/> <!-- a -->\n <b/>\n</r>',
    (r) => r.remove(r[0]),
    '<r>\n <!-- a -->\n <b/>\n</r>',
  ],
  [
    'leave a shared line to the other',
    '<r>\n <k/><v/>\n <l/><w/>\n</r>',
    (r) => r.splice(1, 2),
    '<r>\n <k/>\n <w/>\n</r>',
  ],
  [
    'leave no blank line with keep_tail',
    '<r>\n <a/>\n <b/>\n</r>',
    (r) => r.remove(r[1], { keep_tail: true }),
    '<r>\n <a/>\n</r>',
  ],
  [
    'leave the comments of their tail in prose',
    '<r>1<a/>2<!--c--></r>',
    (r) => r.remove(r[0]),
    '<r>1<!--c--></r>',
  ],
]);

cases('whitespace that a script sets', [
  [
    'null joins two lines',
    '<r>\n <a/>\n <b/>\n</r>',
    (r) => (r[0].tail = null),
    '<r>\n <a/><b/>\n</r>',
  ],
  [
    'indent moves closing comments too',
    '<r>\n <a/> <!--a-->\n <!--z-->\n</r>',
    (r) => ET.indent(r, '\t'),
    '<r>\n\t<a/> <!--a-->\n\t<!--z-->\n</r>',
  ],
  [
    'indent on one line gives comments lines',
    '<r><!--a--><a/></r>',
    (r) => ET.indent(r),
    '<r>\n  <!--a-->\n  <a/>\n</r>',
  ],
]);

cases('moved elements', [
  [
    'take their comments along when sorted',
    '<r>\n <!-- b -->\n <b/>\n <a/> <!-- a -->\n</r>',
    (r) => move(r[0], r),
    '<r>\n <a/> <!-- a -->\n <!-- b -->\n <b/>\n</r>',
  ],
  [
    'are indented for their new depth',
    '<r>\n <a/>\n <b\n   k="1">\n  <!--c-->\n  <c>x\n y</c>\n </b>\n</r>',
    (r) => move(r[1], r[0]),
    '<r>\n <a>\n  <b\n    k="1">\n   <!--c-->\n   <c>x\n y</c>\n  </b>\n </a>\n</r>',
  ],
  [
    'a copy does not take the comment of its original',
    '<r>\n <!-- a -->\n <a/>\n</r>',
    (r) => r.insert(0, r[0].deepcopy()),
    '<r>\n <a/>\n <!-- a -->\n <a/>\n</r>',
  ],
  [
    'from another document',
    '<r>\r\n\t<a/>\r\n</r>',
    (r) =>
      r.append(
        preserved(
          `<!DOCTYPE o [<!ENTITY e "E"><!ATTLIST c d CDATA "1">]><o xmlns:p="u" xmlns:xs="x" xmlns:no="n">\n    <b t='xs:int'>\n        <!--c-->\n        <p:c/>\n        <c>&e;</c>\n    </b>\n</o>`,
        )[0],
      ),
    `<r>\r\n\t<a/>\r\n\t<b xmlns:xs='x' xmlns:p='u' t='xs:int'>\r\n\t\t<!--c-->\r\n\t\t<p:c/>\r\n\t\t<c d="1">E</c>\r\n\t</b>\r\n</r>`,
  ],
  [
    'stay out of a default namespace',
    '<r><a xmlns="u"/><b/></r>',
    (r) => move(r[1], r[0]),
    '<r><a xmlns="u"><b xmlns=""/></a></r>',
  ],
]);

cases('namespaces', [
  [
    'an unknown one is declared where it is used',
    '<r xmlns:ns0="x"><a/></r>',
    (r) => r[0].set('{u}k', 1),
    '<r xmlns:ns0="x"><a xmlns:ns1="u" ns1:k="1"/></r>',
  ],
  [
    'one that the file declares elsewhere is declared in the same way',
    '<r><a xmlns="d" xmlns:p="u"/></r>',
    (r) => add(r, '{d}n', { '{u}k': 1 }),
    '<r><a xmlns="d" xmlns:p="u"/><n xmlns="d" xmlns:p="u" p:k="1"/></r>',
  ],
  [
    'an attribute cannot use the default',
    '<r xmlns="u"/>',
    (r) => r.set('{u}k', 1),
    '<r xmlns="u" xmlns:ns0="u" ns0:k="1"/>',
  ],
  [
    'a new element may use a prefix before it is appended',
    '<r xmlns:p="u"><a/></r>',
    (r) => r.append(ET.Element('p:n', { 'p:k': 1 })),
    '<r xmlns:p="u"><a/><p:n p:k="1"/></r>',
  ],
  [
    'nsmap and fragments choose prefixes',
    '<r><a/></r>',
    (r) =>
      r.extend([ET.Element('{u}n', { nsmap: { p: 'u' } }), ET.fromstring('<q:m xmlns:q="v"/>')]),
    '<r><a/><p:n xmlns:p="u"/><q:m xmlns:q="v"/></r>',
  ],
  [
    'a declaration is added as an attribute',
    '<r><a/></r>',
    (r) => [r.set('xmlns', 'd'), r.set('xmlns:p', 'u'), r[0].set('{u}k', 1)],
    '<r xmlns="d" xmlns:p="u"><a p:k="1"/></r>',
  ],
]);

test('a child is written with its own spelling and the declarations it needs', () => {
  const root = preserved(
    `<!--top--><r xmlns="d" xmlns:p="u" xmlns:no="n"><a k='&#49;'><p:b /><!--c--></a></r>`,
  );
  expect(ET.tostring(root[0])).toBe(`<a xmlns='d' xmlns:p='u' k='&#49;'><p:b /><!--c--></a>`);
});

test('a new root keeps what stood around the old one', () => {
  const tree = ET.ElementTree(preserved('<!--top-->\n<a>\n  <b/>\n</a>\n'));
  const wrapper = ET.Element('w');
  wrapper.append(tree.getroot());
  tree._setroot(wrapper);
  expect(ET.tostring(tree)).toBe('<!--top-->\n<w>\n  <a>\n    <b/>\n  </a>\n</w>\n');
});
