const ET = require('xml-etree');
const { cases, preserved } = require('../support/cases');
const { thrownBy } = require('../support/helpers');

const CREATE = { create: true };
const plist = (pairs) => `<plist><dict>${pairs}</dict></plist>`;
const ensuring = (path) => (root) => root.ensure(path);

cases('making by path', [
  [
    "a plist's new key goes last",
    plist('<key>a</key><true/>'),
    ensuring("dict/key[.='b']"),
    plist('<key>a</key><true/><key>b</key>'),
  ],
  [
    'a dict of another format is no plist',
    '<r><dict><key>a</key><v/></dict></r>',
    ensuring("dict/key[.='b']"),
    '<r><dict><key>a</key><key>b</key><v/></dict></r>',
  ],
  ['not', '<r><a k="1"/></r>', ensuring('a[not(@k)]'), '<r><a k="1"/><a/></r>'],
  [
    "a child's attribute",
    '<r><b/></r>',
    ensuring("b/a[c/@k='1']"),
    '<r><b><a><c k="1"/></a></b></r>',
  ],
  [
    'normalize-space',
    '<r><a/></r>',
    ensuring("a[normalize-space()='x y']"),
    '<r><a/><a>x y</a></r>',
  ],
  [
    'predicates on one child make one',
    '<r><a/></r>',
    ensuring("a[c/@k='1'][c='x' and c/@n='2']"),
    '<r><a/><a><c k="1" n="2">x</c></a></r>',
  ],
  [
    'and two if they conflict',
    '<r><a/></r>',
    ensuring("a[c/@k='1'][c/@k='2']"),
    '<r><a/><a><c k="1"/><c k="2"/></a></r>',
  ],
  [
    'a text that ends in a space is another text',
    '<r><a>x </a></r>',
    ensuring("a[.='x']"),
    '<r><a>x </a><a>x</a></r>',
  ],
]);

test.each([
  [plist('<key>a</key><true/>'), 'dict/true', /the tag is the value/],
  [plist('<key>a</key>'), 'dict/false', /the tag is the value/],
  ['<r><id>\n  a\n</id></r>', "id[.='a']/@k", /compare with normalize-space/],
  ['<r/>', 'a[not(@k)]/@k', /a\[not\(@k\)\]/],
  ['<r/>', "a[normalize-space(b)=' x']/c", /normalize-space/],
  ['<r><p><id>\n  a\n</id></p></r>', "p[id='a']/v", /compare with normalize-space/],
])('in %j, put refuses to make %s', (source, path, message) => {
  const root = preserved(source);
  expect(() => root.put(path, 'v', CREATE)).toThrow(message);
  expect(ET.tostring(root)).toBe(source);
});

test.each([
  ['a/k', /attribute of that name.*"@k"/],
  ['a/@c', /child element of that name.*"c"/],
  ["a[k='1']/c", /attribute of that name.*"@k"/],
])('%s names the node of the other kind', (path, message) => {
  expect(thrownBy(() => preserved('<r><a k="1"><c/></a></r>').textof(path)).message).toMatch(
    message,
  );
});

test.each(['a[3]/b', '//x', '@x | x'])(
  'put does not advise create for %s, which cannot be made',
  (path) => {
    expect(thrownBy(() => preserved('<r><a/></r>').put(path, 'v')).message).not.toMatch(/create/);
  },
);

const lines = (...inside) =>
  ['<r>', ...inside.map((each) => each && `  ${each}`), '</r>'].join('\n');
const dropping = (root) => root.drop('b', { with_comments: true });

for (const insert_comments of [false, true]) {
  const options = { insert_comments };
  cases(`with_comments, where insert_comments is ${insert_comments}`, [
    [
      'those above and on its line go',
      lines('<a/>', '<!--1-->', '<!--2-->', '<b/> <!--3-->', '<!--4-->', '<c/>'),
      dropping,
      lines('<a/>', '<!--4-->', '<c/>'),
      options,
    ],
    [
      'a blank line ends them',
      lines('<!--1-->', '', '<!--2-->', '<b/>', '<c/>'),
      dropping,
      lines('<!--1-->', '', '<c/>'),
      options,
    ],
    [
      "one on another element's line stays",
      lines('<a/> <!--1-->', '<b/>'),
      dropping,
      lines('<a/> <!--1-->'),
      options,
    ],
    [
      'whitespace counts however it is spelt',
      '<r>x\n<!--1-->&#10;<b/><![CDATA[ ]]><!--2-->y</r>',
      dropping,
      '<r>x\n&#10;<![CDATA[ ]]>y</r>',
      options,
    ],
    [
      'a PI among them stays',
      lines('<a/>', '<!--1--><?p?><b/>', '<c/>'),
      dropping,
      lines('<a/>', '<?p?>', '<c/>'),
      options,
    ],
    [
      'an unread entity is a text that ends them',
      '<!DOCTYPE r SYSTEM "r.dtd"><r>x<!--1-->&e;<b/></r>',
      dropping,
      '<!DOCTYPE r SYSTEM "r.dtd"><r>x<!--1-->&e;</r>',
      options,
    ],
    ['prose keeps its spaces', '<r>x <!--1--> <b/> y</r>', dropping, '<r>x   y</r>', options],
  ]);
}

test('drop sees a tail that was assigned since the last call', () => {
  const root = preserved(lines('<a/>', '<b/>', '<c/>'));
  root[0].drop('.');
  root[1].tail = ' text';
  root[0].drop('.');
  expect(ET.tostring(root)).toBe('<r>\n  \n  <c/> text</r>');
});

test('with_prolog: false writes the root as a child is written', () => {
  const root = preserved(
    '\ufeff<?xml version="1.0"?><!DOCTYPE r [<!ENTITY e "x">]><!--c--><r k=\'1\'>&e;</r><?p?>\n',
  );
  expect(ET.tostring(root, { with_prolog: false })).toBe("<r k='1'>x</r>");
  expect(ET.tostring(root.getroottree(), { with_prolog: false, method: 'c14n' })).toBe(
    '<r k="1">x</r>',
  );
});

test('a template refuses a backslash that JavaScript drops, and a boolean in an array', () => {
  expect(() => ET.xml`<c include="..\Shared"/>`).toThrow(/backslash of \\S.*Double/);
  expect(ET.xml`<c>\`\${a\}\/\"\\\t</c>`.text).toBe('`${a}/"\\\t');
  expect(() => ET.xml`<c>${[false]}</c>`).toThrow(/null/);
  expect(ET.xml`<c>${false}</c>`.text).toBe('false');
});

test('ElementTree takes the options that its errors advise', () => {
  const file = Buffer.from('<!DOCTYPE r SYSTEM "r.dtd"><r>&a;</r>');
  expect(() => ET.ElementTree({ file })).toThrow(/preserve/);
  expect(ET.tostring(ET.ElementTree({ file, preserve: true }))).toBe(String(file));
  expect(() => ET.ElementTree({ element: ET.Element('r'), recover: true })).toThrow(/needs a file/);
});

test.each([
  ['b', 'b'],
  ['{u}b', 'p:b'],
])('a tag that was assigned as QName(%j) is found', (name, path) => {
  const root = ET.fromstring('<r xmlns:p="u"><a/></r>');
  root[0].tag = ET.QName(name);
  const found = [
    root.findall(name),
    root.findall(`./${name}`),
    root.findall('{*}b'),
    [...root.iter(name)],
    root.xpath(`//${path}`),
    root.all(path),
    [root.find(name)],
  ];
  expect(found.map(([first]) => first === root[0])).not.toContain(false);
});

const strip = (root) => {
  for (const element of root.iter()) element.tag = element.tag.replace(/.*}/, '');
  ET.cleanup_namespaces(root);
};

cases('namespaces', [
  ["lxml's recipe strips a default", '<r xmlns="u"><a k="T"/></r>', strip, '<r><a k="T"/></r>'],
  [
    'but not one that the script declared',
    '<r><a/></r>',
    (root) => (root.declare('', 'u'), strip(root)),
    '<r xmlns="u"><a/></r>',
  ],
]);

test("without namespaces, a template's declaration is an attribute at once", () => {
  const root = preserved('<r/>', { resolve_namespaces: false });
  root.append(ET.xml`<a xmlns:p="u" type="p:T"/>`);
  expect(root[0].get('xmlns:p')).toBe('u');
});

test.each([true, false])("the writer's ns0 captures no guest, with preserve: %s", (preserve) => {
  const root = ET.fromstring('<r/>', { preserve });
  ET.SubElement(root, '{u}a').append(ET.fromstring('<ns0:b/>', { resolve_namespaces: false }));
  expect(() => ET.tostring(root)).toThrow(/ns0/);
});
