// Editing by path: one, textof, ensure, put and drop.
const ET = require('xml-etree');
const { cases, preserved } = require('../support/cases');

const lines = (...each) => each.join('\n');
const item = (id) => `    <item><id>${id}</id><size>1</size></item>`;
const SHOP = lines(
  '<shop xmlns="urn:s">',
  '  <name>A</name>',
  '  <items>',
  item('a'),
  item('b'),
  '  </items>',
  '</shop>',
);
const create = { create: true };

function errorOf(work, source = SHOP) {
  const root = preserved(source);
  try {
    work(root);
  } catch (error) {
    expect(ET.tostring(root)).toBe(source);
    return error;
  }
  throw new Error('It did not throw.');
}

describe('names', () => {
  const root = () =>
    ET.fromstring('<r xmlns="u" xmlns:p="u"><a>1</a><p:a>2</p:a><a xmlns="v">3</a></r>');

  test('a plain name matches what is written without a prefix', () => {
    expect([root().textof('a[1]'), root().textof('a[2]')]).toEqual(['1', '3']);
  });

  test('a map with an empty key overrides that', () => {
    expect(root().textof('a', { namespaces: { '': 'v' } })).toBe('3');
  });

  test('a tag that will get a prefix does not match', () => {
    const built = ET.Element('r');
    ET.SubElement(built, '{w}a');
    expect(() => built.one('a')).toThrow('ns0:a');
  });

  test('a tree has the calls too', () => {
    const tree = ET.ElementTree(ET.fromstring(SHOP));
    tree.ensure('/shop/owner').text = 'x';
    expect([tree.put('name', 1), tree.drop('//size'), tree.textof('owner')]).toEqual([1, 2, 'x']);
    expect(tree.one('owner').tag).toBe('{urn:s}owner');
  });
});

cases('put', [
  ['CDATA stays', '<r><![CDATA[a]]></r>', (r) => r.put('.', '<'), '<r><![CDATA[<]]></r>'],
  [
    'a CDATA node',
    '<r><![CDATA[a]]></r>',
    (r) => r.put('text()', '<'),
    '<r><![CDATA[<]]></r>',
    { insert_cdata: true },
  ],
  [
    'beside a comment node',
    '<r><!--c-->1</r>',
    (r) => r.put('.', 2),
    '<r><!--c-->2</r>',
    { insert_comments: true },
  ],
  [
    'a comment',
    '<r><!--c--></r>',
    (r) => r.put('comment()', 'd'),
    '<r><!--d--></r>',
    { insert_comments: true },
  ],
  ['the same value', '<r><a/></r>', (r) => r.put('a', ''), '<r><a/></r>'],
  [
    'a function of nothing',
    '<r/>',
    (r) => r.put('a', (old) => `${old}x`, create),
    '<r>\n  <a>x</a>\n</r>',
  ],
  ['a missing text', '<r><a/></r>', (r) => r.put('a/text()', 'x', create), '<r><a>x</a></r>'],
  ['an own attribute', '<r/>', (r) => r.put('@a', 1, create), '<r a="1"/>'],
  [
    'an attribute on every element',
    '<r><a x="0"/><a/></r>',
    (r) => expect(r.put('a/@x', 1, create)).toBe(2),
    '<r><a x="1"/><a x="1"/></r>',
  ],
  [
    'a prefix from the map is declared',
    '<r/>',
    (r) => r.put('@t:a', 1, { ...create, namespaces: { t: 'urn:t' } }),
    '<r xmlns:t="urn:t" t:a="1"/>',
  ],
]);

cases('ensure', [
  [
    'another default namespace',
    '<r xmlns="u"><z/></r>',
    (r) => r.ensure('c', { namespaces: { '': 'v' } }),
    '<r xmlns="u"><z/><c xmlns="v"/></r>',
  ],
  [
    'a text, and an equation the other way round',
    '<r><m>a</m><z/></r>',
    (r) => ['b', 'b'].forEach((v) => r.ensure('m[$v = .]', { variables: { v } })),
    '<r><m>a</m><m>b</m><z/></r>',
  ],
  [
    'a child that a predicate has made',
    '<r><z/></r>',
    (r) => r.ensure("d[id='1'][@k=2.0]/id"),
    '<r><z/><d k="2.0"><id>1</id></d></r>',
  ],
  [
    'after any XPath',
    '<r><a/><a/></r>',
    (r) => r.ensure('(//a)[last()]/b'),
    '<r><a/><a><b/></a></r>',
  ],
  [
    'a prefix of the file',
    '<r xmlns:p="u"><z/></r>',
    (r) => r.ensure('p:a'),
    '<r xmlns:p="u"><z/><p:a/></r>',
  ],
]);

cases('drop', [
  ['nested matches', '<r><a><a/></a><b/></r>', (r) => expect(r.drop('//a')).toBe(2), '<r><b/></r>'],
  [
    'a text and its neighbour',
    '<r>1<a/>2<b/>3</r>',
    (r) => r.drop('a | text()[2]'),
    '<r>1<b/>3</r>',
  ],
  [
    'a space between words',
    '<p><b>a</b><br/> <i>c</i></p>',
    (r) => r.drop('br'),
    '<p><b>a</b> <i>c</i></p>',
  ],
  ['the last line', '<r>\n  <a/>\n  <b/>\n</r>', (r) => r.drop('b'), '<r>\n  <a/>\n</r>'],
]);

test('drop leaves tidy lines without preserve too', () => {
  const root = ET.fromstring('<r>\n  <a/>\n  <b/>\n  <c/>\n</r>');
  root.drop('a | c');
  expect(ET.tostring(root)).toBe('<r>\n  <b />\n</r>');
});

describe('a miss', () => {
  test.each([
    ['Name', 'Did you mean "name" on line 2?'],
    ['items/itme/id', 'step "itme", in <items> on line 3. Did you mean "item" on lines 4, 5?'],
    ["items/item[id='c']", 'The values of id are "a", "b".'],
    ['size', 'The names there are name, items. The name stands elsewhere on lines 4, 5.'],
    ['shop/name', 'leave that step out'],
    ['/store/name', 'The names there are shop.'],
    ['//comment()', 'insert_comments'],
    ['x | y', 'Nothing matches "x | y".'],
  ])('%s', (path, words) => {
    const error = errorOf((r) => r.one(path));
    expect(error).toBeInstanceOf(ET.MatchError);
    expect(error).toMatchObject({
      code: 'no-match',
      path,
      message: expect.stringContaining(words),
    });
  });

  test('several matches are given by line', () => {
    expect(errorOf((r) => r.textof('//id'))).toMatchObject({
      code: 'many-matches',
      message: expect.stringContaining('2 matches on lines 4, 5'),
      position: [4, 10],
    });
  });
});

describe('a call that throws changes nothing', () => {
  test.each([
    ['null', (r) => r.put('name', null), 'TypeError'],
    ['NaN', (r) => r.put('name', NaN), 'TypeError'],
    ['a late undefined', (r) => r.put('//id', (old) => ({ a: 'x' })[old]), 'TypeError'],
    ['undefined for a new element', (r) => r.put('a/b', () => undefined, create), 'TypeError'],
    [
      'an unset variable',
      (r) => r.ensure('a[@b=$v]', { variables: { v: undefined } }),
      'TypeError',
    ],
    ['the root', (r) => r.drop('name | /shop'), 'TypeError'],
    ['a descendant step', (r) => r.ensure('a//b'), 'PathError'],
    ['a contradiction', (r) => r.ensure("a/b[@x='1' and @x='2']"), 'PathError'],
    ['a path that its own result breaks', (r) => r.ensure('items[not(x)]/x'), 'PathError'],
    ['ensure of an attribute', (r) => r.ensure('name/@x'), 'PathError'],
    ['the name of the root', (r) => r.put('shop/name', 1, create), 'MatchError'],
    ['a value that the path would not find', (r) => r.put("a[.='x']", 'y', create), 'PathError'],
    ['another root', (r) => r.ensure('/store/a'), 'MatchError'],
    ['a number', (r) => r.put('count(*)', 1), 'PathError'],
  ])('%s', (_, work, name) => expect(errorOf(work).name).toBe(name));
});

test('put empties no branch between PIs', () => {
  const root = preserved('<v><?if?>1<?else?>2<?endif?></v>', { insert_pis: true });
  expect(() => root.put('.', 9)).toThrow('text()[1]');
});

test('all and put are strict, unless missing_ok', () => {
  const tree = ET.ElementTree(ET.fromstring('<r xmlns="urn:r"><a k="1"/><a/></r>'));
  expect(tree.all('a')).toEqual(tree.getroot().slice());
  expect(() => tree.all('b')).toThrow(ET.MatchError);
  expect(() => tree.all('a/@k')).toThrow(ET.PathError);
  expect(tree.all('b', { missing_ok: true })).toEqual([]);
  expect(tree.put('b', 'v', { missing_ok: true })).toBe(0);
});
