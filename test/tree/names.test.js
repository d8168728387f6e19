const ET = require('xml-etree');
const { cases, preserved } = require('../support/cases');
const { tags } = require('../support/helpers');

const WORD =
  '<w:p xmlns:w="urn:w" w:id="1" k="2"><w:r><w:t/></w:r><x xmlns:w="urn:x"><w:t/></x></w:p>';

describe.each([false, true])('with preserve: %p', (preserve) => {
  const read = (source) => ET.fromstring(source, { preserve });

  test('a filter takes the prefix as it is where the query starts', () => {
    const root = read(WORD);
    expect([
      tags(root.iter('w:t')),
      tags(root.iter('w:*')),
      tags(root[0][0].iterancestors('w:p')),
      tags(root.iter('no:t')),
    ]).toEqual(['{urn:w}t', '{urn:w}p {urn:w}r {urn:w}t', '{urn:w}p', '']);
  });

  test('a prefix that is declared only further down is read at each node', () => {
    const root = read('<r><p:a xmlns:p="1"/><p:a xmlns:p="2"/><q:a xmlns:q="3"/></r>');
    expect([tags(root.iter('p:a')), tags(root.findall('p:a'))]).toEqual(['{1}a {2}a', '{1}a {2}a']);
  });

  test('a new prefixed tag is found both ways, and counts among its like', () => {
    const root = read(WORD);
    const added = ET.SubElement(root, 'w:r');
    const found = [
      root.find('{urn:w}r[2]'),
      root.find('w:r[last()]'),
      root.findall('{*}r')[1],
      root.xpath('w:r[2]')[0],
    ];
    expect([
      found.every((each) => each === added),
      added.tag,
      root.getroottree().getpath(added),
    ]).toEqual([true, 'w:r', '/w:p/w:r[2]']);
  });

  test('an attribute under two keys is one, with the value that was given last', () => {
    const root = read(WORD);
    root.attrib['w:id'] = 'new';
    expect([
      root.get('{urn:w}id'),
      root.xpath('@w:id'),
      root.findall(".[@w:id='new']").length,
    ]).toEqual(['new', ['new'], 1]);
    root.set('{urn:w}id', 'newer');
    expect(ET.fromstring(ET.tostring(root)).items()).toEqual([
      ['{urn:w}id', 'newer'],
      ['k', '2'],
    ]);
    expect([root.unset('w:id'), root.unset('w:id'), root.keys()]).toEqual([true, false, ['k']]);
  });

  test('a new plain tag is found where it will be when written', () => {
    const root = read('<r xmlns="d"/>');
    ET.SubElement(root, 'a');
    const counts = [
      root.findall('a'),
      root.xpath('a'),
      root.findall('{d}a'),
      root.xpath('a', { namespaces: root.nsmap }),
    ].map((each) => each.length);
    expect(counts).toEqual(preserve ? [1, 1, 1, 1] : [1, 1, 0, 0]);
  });

  test('declarations are edited, and descendants see that', () => {
    const root = read('<r xmlns:old="o"><a/></r>');
    root.declare('t', 'urn:t');
    root.undeclare('old');
    root[0].set('t:k', 1);
    expect([root[0].nsmap, root[0].keys()]).toEqual([{ t: 'urn:t' }, ['{urn:t}k']]);
    expect(ET.tostring(root)).toMatch(/^<r xmlns:t="urn:t"><a t:k="1" ?\/><\/r>$/);
  });

  test.each([
    [(r) => r.undeclare('w'), /used by the tag w:p/],
    [(r) => r[0].undeclare('w'), /has no xmlns:w. It is on <\{urn:w\}p>/],
    [(r) => r.declare('w', 'other'), /replace_namespace/],
    [(r) => r[0].declare('w', 'other'), /used by the tag w:r/],
    [(r) => r.declare('a b', 'u'), /not a valid prefix/],
    [(r) => ET.replace_namespace(r, 'urn:w', ''), /has both \{urn:w\}id and id/],
  ])('%s throws, and changes nothing', (change, message) => {
    const root = read(WORD.replace('k=', 'id='));
    const before = ET.tostring(root);
    expect(() => change(root)).toThrow(message);
    expect(ET.tostring(root)).toBe(before);
  });

  test('replace_namespace moves names and QName values, and the prefix follows', () => {
    const root = read(WORD);
    root.set('type', ET.QName('urn:w', 'T'));
    ET.replace_namespace(root, 'urn:w', 'urn:v');
    expect([root[0].tag, root.keys(), root.get('w:id'), root.get('type'), root[1][0].tag]).toEqual([
      '{urn:v}r',
      ['{urn:v}id', 'k', 'type'],
      '1',
      '{urn:v}T',
      '{urn:x}t',
    ]);
  });
});

test('iterparse and the pull parser take prefixes', () => {
  const parser = new ET.XMLPullParser({ tag: ['w:r', 'x'] });
  parser.feed(WORD);
  expect(tags([...parser.read_events()].map(([, each]) => each))).toBe('{urn:w}r x');
});

test('in a built tree, xmlns attributes and nsmap both count', () => {
  const root = ET.Element(
    'r',
    { xmlns: 'd', 'xmlns:p': 'u', 'xmlns:no': 'n' },
    { nsmap: { q: 'v' } },
  );
  ET.SubElement(root, 'p:a', { 'p:k': 1 });
  expect([root.find('{u}a').get('{u}k'), tags(root.iter('{d}r'))]).toEqual(['1', 'r']);
  ET.cleanup_namespaces(root);
  ET.replace_namespace(root, 'u', 'w');
  expect(ET.tostring(root)).toBe('<r xmlns="d" xmlns:p="w"><p:a p:k="1" /></r>');
});

cases('declarations', [
  [
    'the first goes first, in the style of the attributes',
    "<r a='1'\n   b='2'/>",
    (r) => r.declare('p', 'u'),
    "<r xmlns:p='u'\n   a='1'\n   b='2'/>",
  ],
  [
    'a default takes the plain tags in',
    '<r><a/></r>',
    (r) => r.declare('', 'd'),
    '<r xmlns="d"><a/></r>',
  ],
  [
    'cleanup keeps what values, lists and texts use, and drops a repeat',
    '<r xmlns:a="1" xmlns:b="2" xmlns:c="3" xmlns:d="4" xmlns:e="5" ignorable="b c"><a:x xmlns:a="1">d:y</a:x></r>',
    (r) => ET.cleanup_namespaces(r),
    '<r xmlns:a="1" xmlns:b="2" xmlns:c="3" xmlns:d="4" ignorable="b c"><a:x>d:y</a:x></r>',
  ],
  [
    'cleanup keeps a default that a value may use',
    '<p:r xmlns:p="1" xmlns="2"><p:a type="T"/><p:b xmlns="3"/></p:r>',
    (r) => ET.cleanup_namespaces(r),
    '<p:r xmlns:p="1" xmlns="2"><p:a type="T"/><p:b/></p:r>',
  ],
  [
    'cleanup can gather them at the top',
    '<r><p:a xmlns:p="1"/></r>',
    (r) => ET.cleanup_namespaces(r, { top_nsmap: { p: '1' } }),
    '<r xmlns:p="1"><p:a/></r>',
  ],
  [
    'only the declaration changes',
    "<p:r xmlns:p = '1'\n p:a='&#49;' b=''><p:c  p:a=''></p:c ></p:r>",
    (r) => ET.replace_namespace(r, '1', '2'),
    "<p:r xmlns:p = '2'\n p:a='&#49;' b=''><p:c  p:a=''></p:c ></p:r>",
  ],
  [
    'out of a prefixed namespace',
    '<p:r xmlns:p="1" p:a="1" b="2"><p:c/></p:r>',
    (r) => ET.replace_namespace(r, '1', ''),
    '<r a="1" b="2"><c/></r>',
  ],
  [
    'into a namespace',
    '<r k="1"><a/></r>',
    (r) => ET.replace_namespace(r, '', 'd'),
    '<r xmlns="d" k="1"><a/></r>',
  ],
  [
    'a part moves',
    '<r xmlns="1"><a><b/></a><c><d/></c></r>',
    (r) => [ET.replace_namespace(r[0], '1', '2'), ET.replace_namespace(r[1], '1', '')],
    '<r xmlns="1"><a xmlns="2"><b/></a><c xmlns=""><d/></c></r>',
  ],
]);

const tree = (root) => root.getroottree();
cases('around the root', [
  [
    'a new node gets a line',
    '<?xml version="1.0"?><a/><!--z-->',
    (r) => [r.addprevious(ET.Comment('1')), r.addnext(ET.PI('p'))],
    '<?xml version="1.0"?>\n<!--1-->\n<a/>\n<?p?>\n<!--z-->',
  ],
  [
    'the DOCTYPE stays in place',
    '<!--1-->\r\n<!DOCTYPE a [<!--in-->]>\r\n<a/>',
    (r) => [tree(r).prolog.unshift(ET.Comment('0\n')), r.addprevious(ET.Comment('2'))],
    '<!--0\r\n-->\r\n<!--1-->\r\n<!DOCTYPE a [<!--in-->]>\r\n<!--2-->\r\n<a/>',
  ],
  [
    'a replacement takes the place, and the others keep their spelling',
    '<!--old-->\n\n<?p   d?>\n<!DOCTYPE a>\n<a/>',
    (r) => (tree(r).prolog[0] = ET.Comment('new')),
    '<!--new-->\n\n<?p   d?>\n<!DOCTYPE a>\n<a/>',
  ],
  [
    'all can go',
    '<?xml version="1.0"?> <!--1-->\n<a/>\n<!--2-->\n',
    (r) => Object.assign(tree(r), { prolog: [], epilog: [] }),
    '<?xml version="1.0"?>\n<a/>\n',
  ],
  [
    'a node changes sides',
    '<?p  d?>\n<a/>\n',
    (r) => r.addnext(tree(r).prolog[0]),
    '<a/>\n<?p  d?>\n',
  ],
]);

test('a copy of a root has a prolog of its own', () => {
  const root = preserved('<!--1-->\n<a/>');
  const copy = root.deepcopy();
  tree(copy).prolog[0].text = '2';
  expect([root, copy].map((each) => ET.tostring(each))).toEqual([
    '<!--1-->\n<a/>',
    '<!--2-->\n<a/>',
  ]);
});

test('a plain parse shows the prolog, and writes what the script added or changed', () => {
  const parsed = ET.parse(Buffer.from('<!--1--><!--2--><a/><!--3-->'));
  expect([parsed.prolog.length, parsed.epilog.length, ET.tostring(parsed)]).toEqual([
    2,
    1,
    '<a />',
  ]);
  parsed.prolog[1].text = 'two';
  parsed.getroot().addnext(ET.PI('p'));
  expect(ET.tostring(parsed)).toBe('<!--two-->\n<a />\n<?p?>');
  parsed.prolog.push(ET.Element('b'));
  expect(() => ET.tostring(parsed)).toThrow(/Comment or a PI/);
});

test('a tree around a part of a preserved document writes its own prolog', () => {
  const part = ET.ElementTree(preserved('<!--top--><a><b  /></a>')[0]);
  part.prolog.push(ET.Comment('mine'));
  expect(ET.tostring(part)).toBe('<!--mine-->\n<b  />');
});

test('a key takes the nearest prefix that is not hidden, however far up and however often', () => {
  const source = (inB, inD, inF) =>
    `<a xmlns:far="u"><b xmlns:x="x"${inB}><c xmlns:near="u"><d xmlns:y="y"${inD}>` +
    `<e xmlns:near="other"><f xmlns:z="z"${inF}/></e></d></c></b></a>`;
  const root = ET.fromstring(source('', '', ''), { preserve: true });
  for (const element of [...root.iter('b', 'd', 'f')]) element.set('{u}k', '1');
  expect(ET.tostring(root)).toBe(source(' far:k="1"', ' near:k="1"', ' far:k="1"'));
});

describe('a prefix that the writer brings back for a {uri} name', () => {
  const cleaned = () => {
    const root = ET.fromstring('<a xmlns:p="u"><b/><c/></a>', { preserve: true });
    ET.cleanup_namespaces(root);
    return root;
  };

  test.each([
    ['a tag', (element) => (element.tag = '{u}b')],
    ['a key', (element) => element.set('{u}k', '1')],
  ])('for %s, means to a query what it will in the file', (_, useNamespace) => {
    const root = cleaned();
    useNamespace(root[0]);
    ET.SubElement(root[0], 'p:n', { 'p:l': '2' });
    for (const each of [root, ET.fromstring(ET.tostring(root))])
      expect([
        each.find('.//{u}n')?.get('{u}l'),
        each.xpath('count(//*[namespace-uri(@*) = "u" and local-name() = "n"])'),
      ]).toEqual(['2', 1]);
  });

  test('does not reach a sibling', () => {
    const root = cleaned();
    root[0].set('{u}k', '1');
    ET.SubElement(root[1], 'p:n');
    expect(root.find('.//{u}n')).toBeNull();
    expect(() => ET.tostring(root)).toThrow(/is not declared/);
  });
});

test('a query finds a shared element by the name that it has in the tree that is asked', () => {
  const roots = ['urn:a', 'urn:b'].map((uri) =>
    ET.fromstring(`<r xmlns="${uri}" xmlns:p="${uri}:p"><x/></r>`, { preserve: true }),
  );
  const shared = ET.xml`<n><p:m/></n>`;
  for (const root of roots) root.append(shared);
  const [first, second] = roots;
  expect(first.findall('{urn:a}n/{urn:a:p}m')).toHaveLength(1);
  expect(first.findall('{urn:b}n')).toEqual([]);
  expect([...first.iter('{urn:a}n')]).toHaveLength(1);
  expect(first.xpath('count(//p:m)')).toBe(1);
  expect(second.findall('{urn:b}n/{urn:b:p}m')).toHaveLength(1);
  expect(ET.ElementTree(first).getpath(shared[0])).toBe('/*/*[2]/p:m');
});
