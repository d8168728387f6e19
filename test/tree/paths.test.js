const ET = require('xml-etree');
const { thrownBy } = require('../support/helpers');

const root = ET.fromstring(
  `<r id="r" xmlns:n="urn:n">
     <a id="1" k="x"><b id="2">t</b><b id="3">u<i id="4">v</i></b></a>
     <n:a id="5" n:k="y"><b id="6"/></n:a>
     <a id="7" k="z"/>
     <c id="8" xmlns="urn:d" xmlns:deep="urn:deep"><b id="9"/><deep:b id="10"/><b id="11"/></c>
   </r>`,
);
const ids = (elements) => [...elements].map((element) => element.get('id')).join(' ');

test.each([
  ['a', '1 7'],
  ['*', '1 5 7 8'],
  ['.', 'r'],
  ['..', ''],
  ['', ''],
  ['a/', '2 3'],
  ['./a/b', '2 3'],
  ['.//b', '2 3 6'],
  ['*//i/../..', '1'],
  ['.//b/..', '1 5'],
  ['{urn:n}a', '5'],
  ['{*}a', '1 5 7'],
  ['{}*', '1 7'],
  ['{}a', '1 7'],
  ['*/{urn:d}*', '9 11'],
  ['m:a', '5'],
  ['m:*', '5'],
  ['n:a', '5'],
  ['.//deep:b', '10'],
  ['*[@k]', '1 7'],
  ['*[@m:k="y"]', '5'],
  ["*[@k!='x']", '7'],
  ["a[ @k = 'z' ]", '7'],
  ['*[b]', '1 5'],
  ["*[b='uv']", '1'],
  ["*[b!='t']", '1 5'],
  [".//b[.='t']", '2'],
  [".//b[.!='t']", '3 6'],
  ['a[2]', '7'],
  ['*[1]', '1 5 8'],
  ['.//b[last()]', '3 6'],
  ['a[last()-1]', '1'],
  ['a[@k][2]', '7'],
  ['.[a]', 'r'],
])('%j finds %j', (path, expected) => {
  const namespaces = { m: 'urn:n' };
  expect(ids(root.findall(path, namespaces))).toBe(expected);
  expect(ids(root.iterfind(path, namespaces))).toBe(expected);
  expect(root.find(path, namespaces)?.get('id') ?? '').toBe(expected.split(' ')[0]);
});

test('a default namespace applies to tags and positions, but not to attributes', () => {
  expect(ids(root.findall('c[@id]/b[2]', new Map([['', 'urn:d']])))).toBe('11');
});

test("the caller's prefix wins over the document's", () => {
  expect(ids(root.findall('n:c', { n: 'urn:d' }))).toBe('8');
});

test('a tag that was built with a literal prefix is found by it', () => {
  const built = ET.Element('r');
  const child = ET.SubElement(built, 'p:a');
  expect(built.find('p:a')).toBe(child);
});

test('findtext tells no text from no element', () => {
  expect([
    root.findtext('a/b'),
    root.findtext('a[2]'),
    root.findtext('z'),
    root.findtext('z', 0),
  ]).toEqual(['t', '', null, 0]);
});

test('on a tree, a path may start with a slash', () => {
  const tree = ET.ElementTree(root);
  expect([
    ids(tree.findall('//i')),
    tree.findtext('/a/b'),
    ids(tree.iterfind('/a')),
    tree.find('a').tag,
  ]).toEqual(['4', 't', '1 7', 'a']);
});

test.each(['.//a', 'a[1]', "*[@k='1']"])('find(%j) stops at the first match', (path) => {
  const top = ET.fromstring('<r><a k="1"/><a/></r>');
  Object.defineProperty(top[1], 'tag', {
    get: () => {
      throw new Error('Looked too far.');
    },
  });
  expect(top.find(path) === top[0]).toBe(true);
});

test.each([
  ['/a', 0, /"\.\/a"/],
  ['a[', 2, /path ends/],
  ['a[0]', 2, /from 1/],
  ['a[@k=1]', 5, /quotes/],
  ['a b', 1, /found " "/],
  ['zz:a', 0, /prefix "zz"/],
  ['{urn:n', 0, /not closed/],
  ['a//..', 3, /followed by a tag/],
  ['a/text()', 2, /xpath/],
  ['a/@k', 2, /xpath/],
  ['a|b', 1, /xpath/],
  ['a[@k and b]', 5, /xpath/],
  ['child::a', 0, /xpath/],
  ['a[b>1]', 3, /xpath/],
  ['*:a', 0, /\{\*\}a/],
])('%j is an error at %i', (path, offset, message) => {
  const error = thrownBy(() => ET.Element('empty').iterfind(path));
  expect(error).toBeInstanceOf(SyntaxError);
  expect(error).toMatchObject({
    name: 'PathError',
    path,
    offset,
    message: expect.stringMatching(message),
  });
  expect(error.message.endsWith(`\n  ${path}\n  ${' '.repeat(offset)}^`)).toBe(true);
});
