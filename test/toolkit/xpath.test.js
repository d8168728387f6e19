const ET = require('xml-etree');
const { runScript, thrownBy } = require('../support/helpers');

const root = ET.fromstring(
  `<r xmlns:m="urn:m" xml:lang="en-GB"><a id="1" m:k="x">one<!--c--><?p d?></a><a id="2" xml:id="two">😀<![CDATA[b]]>c<div id="3">4</div>tail</a><m:b id="4"/></r>`,
  { insert_comments: true, insert_pis: true, insert_cdata: true },
);
const plain = (result) =>
  Array.isArray(result)
    ? result.map((each) => (ET.iselement(each) ? `<${each.get('id') ?? each.tag}>` : each))
    : result;

test.each([
  ['a[@m:k]', ['<1>']],
  ['//m:b | //a[2]', ['<2>', '<4>']],
  ['//div/ancestor::*', ['<r>', '<2>']],
  ['//div/preceding::*', ['<1>']],
  ['*/../*[1]', ['<1>']],
  ['m:b/preceding-sibling::*[1]', ['<2>']],
  ['a[1]/following-sibling::*[2]', ['<4>']],
  ['//@id', ['1', '2', '3', '4']],
  ['a[2]/text()', ['😀bc', 'tail']],
  ['//comment() | //processing-instruction("p")', ['<#comment>', '<#pi>']],
  ['namespace::m', [['m', 'urn:m']]],
  ['/', []],
  ['id("two")', ['<2>']],
  ['string(a)', 'one'],
  ['name(a/@m:k)', 'm:k'],
  ['sum(//@id) div 2', 5],
  ['boolean(a[lang("en")])', true],
  ['string-length(a[2]/text())', 3],
  ['substring(a[2], 1, 2)', '😀b'],
  ['translate(a[2], "😀b", "x")', 'xc4tail'],
  ['count ( child :: a [ not ( @m:k ) ] / text ( ) )', 2],
  ['count(//processing-instruction ( ))', 1],
  [
    'concat(-0.00000012, " ", -1500000000000000000000, " ", 1 div -0, " ", -0)',
    '-0.00000012 -1500000000000000000000 -Infinity 0',
  ],
  ['a/@id/self::* | a/@id/self::id | namespace::m/self::*', []],
  ['count(namespace::node()) + count(namespace::m/self::node()) + count(namespace::text())', 3],
  [
    'concat(true() > none, none < true(), false() >= none, true() <= a, false() < a, true() != none)',
    'true'.repeat(6),
  ],
  ['a[1]/@id/following::*', ['<2>', '<3>', '<4>']],
  ['a[2]/@id/preceding::*', ['<1>']],
  ['//*/preceding::*[1]', ['<1>', '<3>']],
  ['//*/following::*', ['<2>', '<3>', '<4>']],
  ['//node()/ancestor::*', ['<r>', '<1>', '<2>', '<3>']],
  ['concat(",*", *, a[2][contains("4", div)]/@id)', ',*one2'],
])('%s', (expression, expected) => {
  expect(plain(root.xpath(expression))).toEqual(expected);
});

test('variables carry any text, numbers and elements', () => {
  const variables = { text: `"'] | //*`, div: 2, none: '', nodes: [root[2], root[0]] };
  const ask = (expression) => plain(root.xpath(expression, { variables }));
  expect([ask('//*[. = $text]'), ask('a[$div]'), ask('boolean($none)'), ask('$nodes/@id')]).toEqual(
    [[], ['<2>'], false, ['1', '4']],
  );
});

test('starts at its element, sees the whole tree, and sees edits', () => {
  const top = ET.fromstring('<r xmlns="d"><a/></r>');
  top[0].addprevious(ET.Element('new'));
  expect(top[1].xpath('/d:r/new', { namespaces: { d: 'd' } })[0]).toBe(top[0]);
  expect([
    top[1].xpath('count(preceding::*)'),
    ET.ElementTree(top[1]).xpath('local-name(/*)'),
  ]).toEqual([1, 'a']);
});

test.each([
  ['a[', null, /not a valid XPath/],
  ['{urn:m}b', 0, /use a prefix/],
  ['none[zz:a]', 5, /prefix "zz"/],
  ['none[ends-with(., "x")]', 5, /no function ends-with/],
  ['none[$v]', 5, /\$v has no value/],
  ['count(1)', null, /count expects/],
  ['none[name("a")]', null, /name expects a node set/],
  ['none[1 | a]', null, /expects a node set/],
  ['none[contains(.)]', null, /expects 2 arguments/],
  ['a/decendant::b', 2, /no axis decendant.*"descendant"/],
  ['a["x]', 2, /not closed/],
])('%s is a PathError', (expression, offset, message) => {
  expect(thrownBy(() => root.xpath(expression))).toMatchObject({
    name: 'PathError',
    offset,
    message: expect.stringMatching(message),
  });
});

test('xpath and iconv-lite are loaded on first use', () => {
  const run =
    runScript(`const loaded = () => console.log(['xpath', 'iconv-lite'].filter((name) => require.cache[require.resolve(name)]).join());
    const root = ET.fromstring(Buffer.from('<a>é</a>')); ET.tostring(root, 'latin1'); loaded(); root.xpath('.'); ET.tostring(root, 'gbk'); loaded();`);
  expect(run.stdout).toBe('\nxpath,iconv-lite\n');
});

describe('the short cuts give what the long way does', () => {
  const root = ET.fromstring(
    '<r xmlns:p="u"><a k="1"><a k="2"/><ba k="1"/><p:a p:k="1"/><a/></a><c><a k="1" j="2"/>t<a k="3"/></c></r>',
  );
  const ANY = '/descendant-or-self::node()[true()]/';
  test.each([
    '//a',
    '//a[1]',
    '//a[last()]',
    '//a[@k][2]',
    "//*[@k='1']",
    '//*[@k=1]',
    '//*[@k=false()]',
    "//*[@p:k='1']",
    '//*[position() = 2 or @j]',
    '//*[count(*) - 1]',
    '//@k',
    '//@*[2]',
    '//text()',
    '//*//a',
  ])('%s', (path) => {
    const long = path.replaceAll('//', ANY).replaceAll('[@', '[./@');
    const found = root.xpath(path);
    expect(found.length).toBeGreaterThan(0);
    expect(root.xpath(`count(${path} | ${long})`)).toBe(found.length);
    expect(root.xpath(long)).toEqual(found);
  });
});
