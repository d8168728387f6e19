const { inspect } = require('node:util');
const ET = require('xml-etree');
const { runScript, tags } = require('../support/helpers');

const abc = () => ET.fromstring('<r><a/><b/><c/></r>');

describe('children', () => {
  test('are indexed from either end', () => {
    const root = abc();
    expect([root.length, root[0].tag, root[-1].tag, root[3], root[-4]]).toEqual([
      3,
      'a',
      'c',
      undefined,
      undefined,
    ]);
    root[-2] = ET.Element('z');
    expect(tags(root)).toBe('a z c');
    expect(() => (root[3] = ET.Element('y'))).toThrow(/3 children.*append/);
  });

  test.each([
    [0, 'n a b c'],
    [-1, 'a b n c'],
    [9, 'a b c n'],
    [-9, 'n a b c'],
  ])('insert at %i clamps as a list does', (index, expected) => {
    const root = abc();
    root.insert(index, ET.Element('n'));
    expect(tags(root)).toBe(expected);
  });

  test('slice and splice stand for slices and del', () => {
    const root = abc();
    expect(tags(root.slice(-2))).toBe('b c');
    expect(tags(root.splice(1, 1, ET.Element('x'), ET.Element('y')))).toBe('b');
    expect(tags(root.splice(2))).toBe('y c');
    expect(tags(root)).toBe('a x');
  });

  test('extend takes any iterable, even the element itself or a very long one', () => {
    const root = abc();
    root.extend(root);
    expect(tags(root)).toBe('a b c a b c');
    root.extend(Array.from({ length: 200_000 }, () => ET.Element('n')));
    expect(root.length).toBe(200_006);
  });

  test('must be elements, and a bad one changes nothing', () => {
    const root = abc();
    expect(() => root.extend([ET.Element('n'), 'text'])).toThrow(
      /must be an Element, not the string/,
    );
    expect(() => root.append(ET.ElementTree(abc()))).toThrow(/getroot/);
    expect(() => ET.SubElement(root, 'n', { k: undefined })).toThrow(/attribute k/);
    expect(tags(root)).toBe('a b c');
  });

  test('remove takes the tail, unless it is to be kept', () => {
    const root = ET.fromstring('<p>1<a/>2<b/>3<c/>4</p>');
    root.remove(root[1], { keep_tail: true });
    root.remove(root[0], { keep_tail: true });
    root.remove(root[0]);
    expect(ET.tostring(root)).toBe('<p>123</p>');
    expect(() => root.remove(abc()[0])).toThrow(/<a> in <r>.* is not a child of <p>.*getparent/);
  });

  test('a loop that removes each child leaves none', () => {
    const root = abc();
    for (const child of root) root.remove(child);
    expect(tags(root)).toBe('');
  });

  test('clear leaves only the tag', () => {
    const root = ET.fromstring('<r><a k="1">t<b/></a>tail</r>');
    root[0].clear();
    expect(ET.tostring(root)).toBe('<r><a /></r>');
  });
});

describe('attributes', () => {
  test('values become strings, and names may be QNames', () => {
    const element = ET.Element('e', { n: 1 }, { yes: true });
    element.set(ET.QName('u', 'big'), 2n ** 64n);
    expect(element.items()).toEqual([
      ['n', '1'],
      ['yes', 'true'],
      ['{u}big', '18446744073709551616'],
    ]);
    expect([element.get('no'), element.get('no', 0)]).toEqual([null, 0]);
    expect(() => element.set('k', null)).toThrow(/delete it from attrib/);
  });

  test.each(['__proto__', 'constructor', 'toString'])('%s is a name like any other', (key) => {
    const [ours, replaced] = [ET.Element('e'), Object.assign(ET.Element('e'), { attrib: {} })];
    expect([ours.attrib[key], replaced.get(key)]).toEqual([undefined, null]);
    ours.attrib[key] = '1';
    replaced.set(key, '1');
    for (const each of [ours, replaced, ours.deepcopy()])
      expect(ET.tostring(each)).toBe(`<e ${key}="1" />`);
  });

  test('attrib= and nsmap= are keywords, unless their value is text', () => {
    expect(ET.tostring(ET.Element('e', { attrib: { a: 1 }, nsmap: 'x' }))).toBe(
      '<e a="1" nsmap="x" />',
    );
  });

  test("get and set take the document's prefixes", () => {
    const root = ET.fromstring('<r xmlns:p="u"><a p:k="1" xml:lang="en"/></r>');
    const child = ET.SubElement(root, 'b', { 'p:k': 2 });
    expect([root[0].get('p:k'), root[0].get('xml:lang'), child.keys()]).toEqual([
      '1',
      'en',
      ['{u}k'],
    ]);
  });
});

describe('copies', () => {
  test('a shallow copy shares the children, and a deep one shares nothing', () => {
    const root = ET.fromstring('<r k="1"><a>t</a>tail</r>');
    const [shallow, deep] = [root.copy(), root.deepcopy()];
    root[0].text = 'new';
    root.set('k', 2);
    expect(ET.tostring(shallow)).toBe('<r k="1"><a>new</a>tail</r>');
    expect(ET.tostring(deep)).toBe('<r k="1"><a>t</a>tail</r>');
    expect(shallow[0].getparent()).toBe(root);
  });
});

describe('iteration', () => {
  const root = ET.fromstring('<r>1<a>2<!--c--></a>3<b xmlns="u"><a xmlns=""/></b>4</r>', {
    insert_comments: true,
  });

  test.each([
    [[], 'r a #comment {u}b a'],
    [['*'], 'r a #comment {u}b a'],
    [['a'], 'a a'],
    [[ET.Comment], '#comment'],
    [['{*}b', 'r'], 'r {u}b'],
  ])('iter(%p)', (filters, expected) => {
    expect(tags(root.iter(...filters))).toBe(expected);
  });

  test('itertext leaves out comments', () => {
    expect([...root.itertext()]).toEqual(['1', '2', '3', '4']);
  });

  test('a cycle is an error, not a hang', () => {
    const loop = abc();
    ET.SubElement(loop[1], 'd').append(loop);
    for (const walk of [
      () => [...loop.iter()],
      () => loop.deepcopy(),
      () => loop.findall('.//z'),
      () => loop.getroottree(),
      () => ET.indent(loop),
      () => loop.xpath('//z'),
      () => ET.tostring(loop),
    ]) {
      expect(walk).toThrow(/cycle/);
    }
  });

  test('no operation recurses over a deep tree', () => {
    const source = `${'<a>'.repeat(19_000)}x${'</a>'.repeat(19_000)}`;
    const deep = ET.fromstring(source, { preserve: true });
    expect(ET.tostring(deep.deepcopy())).toBe(source);
    expect(ET.tostring(ET.fromDOM(ET.toDOM(deep)), { method: 'html' })).toBe(source);
    expect([deep.xpath('string()'), deep.findall('.//a').length, ET.canonicalize(source)]).toEqual([
      'x',
      18_999,
      source,
    ]);
  });
});

describe('classes', () => {
  test('work without new, and can be extended', () => {
    class Mine extends ET.Element {
      get size() {
        return this.length;
      }
    }
    const mine = new Mine('m');
    ET.SubElement(mine, 'a');
    expect([mine.size, mine[0].tag, ET.iselement(mine), ET.iselement({ tag: 'a' })]).toEqual([
      1,
      'a',
      true,
      false,
    ]);
    expect(ET.Element('a').constructor).toBe(ET.Element);
    expect(new (class extends ET.ElementTree {})(mine).getroot()).toBe(mine);
  });

  test('QName has its parts', () => {
    const name = ET.QName(ET.Element('{u}a'));
    expect([`${name}`, name.namespace, name.localname, ET.QName('a').namespace]).toEqual([
      '{u}a',
      'u',
      'a',
      null,
    ]);
  });

  test('JSON has the fields and the children, and no internals', () => {
    const child = { tag: 'a', attrib: {}, text: null, children: [], tail: '2' };
    expect(
      JSON.parse(JSON.stringify(ET.fromstring('<r k="v">1<a/>2</r>', { preserve: true }))),
    ).toEqual({ tag: 'r', attrib: { k: 'v' }, text: '1', children: [child], tail: null });
  });

  test('printing is short', () => {
    const root = ET.fromstring('<r k="1">hi<a/></r>');
    expect(inspect([root, root.attrib])).toBe(
      `[ <Element r k="1" text: "hi" children: 1>, { k: '1' } ]`,
    );
    expect(runScript("ET.dump(ET.Element('a'))").stdout).toBe('<a />\n');
  });
});

describe('indent', () => {
  const indented = (source, ...args) => {
    const root = ET.fromstring(source);
    ET.indent(root, ...args);
    return ET.tostring(root);
  };

  test('takes its arguments by position or by name', () => {
    expect(indented('<a><b><c/></b></a>')).toBe('<a>\n  <b>\n    <c />\n  </b>\n</a>');
    expect(indented('<a><b/></a>', '\t', 1)).toBe('<a>\n\t\t<b />\n\t</a>');
    expect(() => indented('<a/>', { level: -1 })).toThrow(/level/);
  });

  test.each([
    '<p>x<b><i /></b></p>',
    '<p><b />\u00A0</p>',
    '<p xml:space="preserve"><b><i /></b></p>',
  ])('leaves %s alone', (source) => {
    expect(indented(source)).toBe(source);
  });
});
