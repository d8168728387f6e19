const ET = require('xml-etree');
const { scratchFile, tags } = require('../support/helpers');

describe.each([false, true])('with preserve: %p', (preserve) => {
  const read = (source) =>
    ET.fromstring(source, { preserve, insert_comments: true, insert_pis: true });

  test('parents and siblings', () => {
    const root = read('<r><a/><b><x/></b><c/><d/></r>');
    const [a, b, , d] = root;
    expect([b.getparent() === root, b.getnext().tag, b.getprevious().tag]).toEqual([
      true,
      'c',
      'a',
    ]);
    expect([root.getparent(), root.getnext(), a.getprevious(), d.getnext()]).toEqual([
      null,
      null,
      null,
      null,
    ]);
    expect([
      tags(b[0].iterancestors()),
      tags(b[0].iterancestors('r')),
      tags(root.iterdescendants('r', 'x')),
    ]).toEqual(['b r', 'r', 'x']);
    expect([
      tags(b.itersiblings()),
      tags(b.itersiblings('d')),
      tags(d.itersiblings({ preceding: true })),
    ]).toEqual(['c d', 'd', 'c b a']);
    expect([root.index(d), b[0].getroottree().getroot() === root]).toEqual([3, true]);
    expect([tags(root.getchildren()), tags(root.getiterator('x'))]).toEqual(['a b c d', 'x']);
  });

  test('addnext, addprevious and replace move an element, with its tail', () => {
    const root = read('<r><a>.</a>1<b>.</b>2<c>.</c>3</r>');
    const [a, b, c] = root;
    b.addnext(a);
    b.addprevious(c);
    expect(ET.tostring(root)).toBe('<r><c>.</c>3<b>.</b>2<a>.</a>1</r>');
    root.replace(c, a);
    expect([ET.tostring(root), c.getparent()]).toEqual(['<r><a>.</a>1<b>.</b>2</r>', null]);
    expect(() => root.addnext(c)).toThrow(/no parent/);
    expect(() => a.addnext(root)).toThrow(/inside itself/);
  });

  test('lines, prefixes and namespaces', () => {
    const root = read('<r xmlns="d" xmlns:p="u">\r\n<p:a\r xmlns:p="v"/>\n<b/></r>');
    expect([...root.iter()].map((each) => [each.sourceline, each.prefix, each.nsmap])).toEqual([
      [1, null, { '': 'd', p: 'u' }],
      [3, 'p', { '': 'd', p: 'v' }],
      [4, null, { '': 'd', p: 'u' }],
    ]);
    const added = ET.SubElement(root, '{u}new');
    expect([added.sourceline, added.prefix]).toEqual([null, 'p']);
  });

  test('getpath selects exactly its element', () => {
    const root = read('<r xmlns:p="u"><a/><a><p:b/><!--c--><?t?></a><c xmlns="d"/></r>');
    const tree = root.getroottree();
    const paths = [...root.iter()].map((each) => tree.getpath(each));
    expect(paths).toEqual([
      '/r',
      '/r/a[1]',
      '/r/a[2]',
      '/r/a[2]/p:b',
      '/r/a[2]/comment()',
      "/r/a[2]/processing-instruction('t')",
      '/r/*[3]',
    ]);
    [...root.iter()].forEach((each, index) => expect(tree.xpath(paths[index])[0]).toBe(each));
    expect(() => tree.getpath(ET.Element('x'))).toThrow(/not in this tree/);
  });

  test('docinfo', () => {
    const path = scratchFile(
      '<?xml version="1.0" encoding="latin1" standalone="no"?><!DOCTYPE r PUBLIC "-//x" \'r.dtd\'><r/>',
    );
    expect(ET.parse(path, { preserve }).getroot().getroottree().docinfo).toEqual({
      xml_version: '1.0',
      encoding: 'latin1',
      standalone: false,
      doctype: '<!DOCTYPE r PUBLIC "-//x" "r.dtd">',
      root_name: 'r',
      public_id: '-//x',
      system_url: 'r.dtd',
      URL: path,
    });
  });
});

test('an element in several places has the last that still holds it as its parent', () => {
  const [first, second, child] = ['first', 'second', 'child'].map((tag) => ET.Element(tag));
  first.append(child);
  second.append(child);
  expect([child.getparent().tag, first.length]).toEqual(['second', 1]);
  second.remove(child);
  expect(child.getparent()).toBe(first);
  first.clear();
  expect(child.getparent()).toBeNull();
});

test('a walk with getnext ends, even over an element that stands twice', () => {
  const root = ET.fromstring('<r><a/><b/></r>');
  root.extend([root[0], ET.Element('c')]);
  expect(root[1].getnext().getnext().tag).toBe('c');
});

test('siblings are right after edits that shift them far', () => {
  const root = ET.fromstring('<r><a/><b/><c/></r>');
  const [a, b] = root;
  root.splice(0, 0, ...Array.from({ length: 100 }, () => ET.Element('n')));
  expect([b.getprevious() === a, root.index(b)]).toEqual([true, 101]);
  for (const sibling of root[0].itersiblings()) root.remove(sibling);
  expect(tags(root)).toBe('n');
});
