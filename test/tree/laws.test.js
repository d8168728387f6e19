const ET = require('xml-etree');
const { cases, preserved } = require('../support/cases');
const { tags, thrownBy } = require('../support/helpers');

const create = { create: true };
const reread = (root) => preserved(ET.tostring(root));

describe('reading changes nothing', () => {
  test('a tree whose root also stands in another is written whole, again and again', () => {
    const tree = ET.parse(Buffer.from(`<list>${'<item/>'.repeat(900)}</list>`));
    const list = tree.getroot();
    ET.Element('wrapper').append(list);
    for (let count = 0; count < 100; count++) list.remove(list[0]);
    const outputs = [1, 2, 3].map(() => ET.tostring(tree));
    expect(new Set(outputs)).toEqual(new Set([`<list>${'<item />'.repeat(800)}</list>`]));
    expect(list.length).toBe(800);
  });

  test.each([true, false])(
    'an earlier write does not change a later one, resolving: %s',
    (resolves) => {
      const written = (writesEarlier) => {
        const source = '<r>\n <d xml:space="preserve">\n  <v/>\n </d>\n</r>';
        const root = preserved(source, { resolve_namespaces: resolves });
        ET.SubElement(ET.SubElement(root, 'd', { 'xml:space': 'preserve' }), 'v');
        if (writesEarlier) ET.tostring(root);
        root[0].unset('xml:space');
        return ET.tostring(root);
      };
      const expected = '<r>\n <d>\n  <v/>\n </d>\n <d xml:space="preserve">\n  <v/>\n </d>\n</r>';
      expect([written(false), written(true)]).toEqual([expected, expected]);
    },
  );

  test('a shallow copy answers for itself, and its original too', () => {
    const original = ET.fromstring('<r/>');
    ET.SubElement(original, 'shared');
    const copy = original.copy();
    copy.set('xmlns', 'urn:copy');
    expect([copy, original].map((r) => r.findall('{urn:copy}shared').length)).toEqual([1, 0]);
  });
});

describe('the tree and the file agree', () => {
  test('an element that was emptied is read back empty', () => {
    const root = preserved('<r>\n\t<list>\n\t\t<item/>\n\t</list>\n</r>');
    root.drop('list/item');
    root.put('list', '');
    expect(reread(root).textof('list')).toBe('');
  });

  test('a new element is found by the name that it is written with', () => {
    const root = preserved('<r xmlns="urn:outer"><inner xmlns="urn:inner"/></r>');
    ET.SubElement(root[0], '{urn:outer}new');
    expect([root, reread(root)].map((r) => r.one('inner/new').tag)).toEqual([
      '{urn:outer}new',
      '{urn:outer}new',
    ]);
  });

  test('getpath tells apart two meanings of one prefix', () => {
    const tree = ET.parse(Buffer.from('<r><x:e xmlns:x="urn:a"/><x:e xmlns:x="urn:b"/></r>'));
    for (const element of tree.getroot())
      expect(tags(tree.xpath(tree.getpath(element)))).toBe(element.tag);
  });

  test('the edit calls read the result of getpath as XPath does', () => {
    const tree = preserved('<r><a xmlns="urn:w">1</a><a>2</a><a>3</a></r>').getroottree();
    expect(tree.textof(tree.getpath(tree.getroot()[2]))).toBe('3');
  });

  test('XMLID leaves out a PI', () => {
    const [, ids] = ET.XMLID('<r><?note id="1"?><e id="2"/></r>', { insert_pis: true });
    expect(Object.keys(ids)).toEqual(['2']);
  });

  test('in XML 1.1, a CR and a NEL that come to meet stay two line ends', () => {
    const root = preserved('<?xml version="1.1"?><r>one\rgone\x85two</r>');
    root.text = 'one\n\ntwo';
    expect(reread(root).text).toBe('one\n\ntwo');
  });
});

cases('the tree and the file agree, in the spelling', [
  [
    'top_nsmap takes over an inner declaration that is kept',
    '<r><e xmlns:n="urn:n"/></r>',
    (r) => ET.cleanup_namespaces(r, { top_nsmap: { n: 'urn:n' }, keep_ns_prefixes: ['n'] }),
    '<r xmlns:n="urn:n"><e/></r>',
  ],
]);

cases('you get what you put', [
  [
    'a namespace that is the default and has a prefix',
    '<x:r xmlns:x="urn:a" xmlns="urn:a"><e/></x:r>',
    (r) => r.put('f/g', 'v', create),
    '<x:r xmlns:x="urn:a" xmlns="urn:a"><e/><f><g>v</g></f></x:r>',
  ],
  [
    'no namespace, on request',
    '<r xmlns="urn:a"><e/></r>',
    (r) => r.ensure('e', { namespaces: { '': '' } }),
    '<r xmlns="urn:a"><e/><e xmlns=""/></r>',
  ],
  [
    'a blank value, where a comment is all that is left',
    '<r>\n  <!--c-->\n  <a/>\n</r>',
    (r) => (r.drop('a'), r.put('.', ' ')),
    '<r> <!--c--></r>',
    { insert_comments: true },
  ],
  [
    'the space at the end of a PI',
    '<r><?go now?></r>',
    (r) => r.put('processing-instruction()', 'later  '),
    '<r><?go later  ?></r>',
    { insert_pis: true },
  ],
  [
    'a function that adds an element beside the texts',
    '<r>a<x/>b</r>',
    (r) => r.put('text()', (old) => (old === 'a' && r.insert(0, ET.Element('new')), old + old)),
    '<r>aa<new/><x/>bb</r>',
  ],
]);

describe('a value that would not be read back is refused', () => {
  test.each([
    ["e[key='1']", 'v', `"e[key='1']/value"`],
    ['comment()', 'a\rb', 'carriage return'],
    ['processing-instruction()', ' b', 'cannot start with whitespace'],
  ])('%s', (path, value, words) => {
    const source = '<r><!--c--><?p d?></r>';
    const root = preserved(source, { insert_comments: true, insert_pis: true });
    expect(thrownBy(() => root.put(path, value, create)).message).toContain(words);
    expect(ET.tostring(root)).toBe(source);
  });
});

cases('an edit changes only its target', [
  [
    'drop keeps the whitespace that xml:space asks for',
    '<r xml:space="preserve"><p><b/>\n<i/>  <b/></p></r>',
    (r) => r.drop('p/i'),
    '<r xml:space="preserve"><p><b/>\n  <b/></p></r>',
  ],
  [
    'and that inside a sentence',
    '<p>one<s>\n<x/></s>two</p>',
    (r) => r.drop('//x'),
    '<p>one<s>\n</s>two</p>',
  ],
  [
    'and that around a comment',
    '<v xml:space="preserve">\n <!--c-->\n</v>',
    (r) => r.drop('comment()'),
    '<v xml:space="preserve">\n \n</v>',
    { insert_comments: true },
  ],
  ['and that in references', '<v>\n<b/>&#32;</v>', (r) => r.drop('b'), '<v>\n&#32;</v>'],
  [
    'but takes the line of a child of a resx entry',
    '<data xml:space="preserve">\n  <value/>\n  <comment/>\n</data>',
    (r) => r.drop('comment'),
    '<data xml:space="preserve">\n  <value/>\n</data>',
  ],
  [
    'an element that stands twice is dropped where it matched',
    '<r><a/><b/></r>',
    (r) => (r.append(r[0]), r.drop('a[last()]')),
    '<r><a/><b/></r>',
  ],
  [
    'what looks like a comment in CDATA hides none',
    '<r><a><![CDATA[<!--x-->]]></a><b/></r>',
    (r) => r.drop('*[not(comment())][2]'),
    '<r><a><![CDATA[<!--x-->]]></a></r>',
  ],
]);

test.each([
  'a[not(comment())]',
  'a[not(node())]',
  'a/child::comment()',
  'descendant::processing-instruction()',
  "a[count(processing-instruction('p')) = 0]",
  'a/node()/self::comment()',
])('drop refuses %s, which would overlook what the tree hides', (path) => {
  const root = preserved('<r><a><!--c--><?p?></a></r>');
  expect(() => root.drop(path, { missing_ok: true })).toThrow(/does not show/);
});

test('a text past the bound of the diff keeps its comment and its unread reference', () => {
  const words = (step) => Array.from({ length: 40_000 }, (_, i) => (i * step) % 9973).join(', ');
  const source = `<!DOCTYPE r SYSTEM "r.dtd"><r>${words(7)}<!--c-->&name;${words(5)}</r>`;
  const root = preserved(source);
  root.text = `${words(11)}&name;${words(13)}`;
  const output = ET.tostring(root);
  expect(output.match(/<!--c-->|&\w+;/g).sort()).toEqual(['&name;', '<!--c-->']);
  expect(preserved(output).text).toBe(root.text);
});
