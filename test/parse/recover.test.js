const fs = require('node:fs');
const { Readable } = require('node:stream');
const ET = require('xml-etree');
const { scratchFile, thrownBy } = require('../support/helpers');
const { shape } = require('../support/shape');

const latin1 = (text) => Buffer.from(text, 'latin1');
const RECOVER = { recover: true, insert_comments: true, insert_pis: true };
const codes = ({ error_log }) => error_log.map(({ code }) => code).join(' ');

describe.each(
  [
    ['<r>R&D &#xZ; &amp</r>', '<r>R&amp;D &amp;#xZ; &amp;amp</r>', 'invalid-reference'],
    [
      '<r k="&euro;">&NotEqualTilde;&constructor;</r>',
      '<r k="€">\u2242\u0338&amp;constructor;</r>',
      'undefined-entity',
    ],
    ['<!DOCTYPE r [<!ENTITY e SYSTEM "e.txt">]><r>&e;</r>', '<r>&amp;e;</r>', 'external-entity'],
    ['<!DOCTYPE r [<!ENTITY e "&e;">]><r k="&e;"/>', '<r k="&amp;e;"/>', 'recursive-entity'],
    ['<r>x<y + 1 > z</r>', '<r>x&lt;y + 1 > z</r>', 'syntax'],
    ['<r>if x<y then</r>', '<r>if x&lt;y then</r>', 'syntax'],
    [
      '<r>Ann <ann@example.com> </3 <?></r>',
      '<r>Ann &lt;ann@example.com> &lt;/3 &lt;?></r>',
      'syntax',
    ],
    ['<r k="<b>x</b>"/>', '<r k="&lt;b>x&lt;/b>"/>', 'syntax'],
    ['<r a=x/y b c = 1/>', '<r a="x/y" b="" c="1"/>', 'syntax'],
    ['<r><a k="1>one</a><a k="2">two</a></r>', '<r><a k="1">one</a><a k="2">two</a></r>', 'syntax'],
    ['<r k="1" <a/></r x>', '<r k="1"><a/></r>', 'syntax'],
    ['<r><!-- a --- b ---></r>', '<r><!-- a - - - b - --></r>', 'syntax'],
    ['<r 1k="2" k="3"/>', '<r k="3"/>', 'invalid-name'],
    [
      '<r xmlns:a="u" xmlns:b="u" a:k="1" b:k="2"/>',
      '<r xmlns:a="u" a:k="1"/>',
      'duplicate-attribute',
    ],
    ['<r xmlns:p=""/>', '<r/>', 'invalid-namespace'],
    ['<r k="\0"><![CDATA[\x0b]]></r>', '<r k="\ufffd">\ufffd</r>', 'invalid-character'],
    ['<r><b><i>x</b>y</i>z</r>', '<r><b><i>x</i></b>yz</r>', 'mismatched-tag'],
    ['<r>a\r</x>\nb</r>', '<r>a\n\nb</r>', 'mismatched-tag'],
    ['<r><a k="1', '<r><a k="1"/></r>', 'unexpected-end'],
    ['<r><![CDATA[a<b', '<r>a&lt;b</r>', 'unexpected-end'],
    ['<r>a <!-- b</r><!-- c -->', '<r>a &lt;!-- b</r><!-- c -->', 'syntax'],
    ['<r><a>1 <!-- x</a><a>2</a></r>', '<r><a>1 &lt;!-- x</a><a>2</a></r>', 'syntax'],
    ['<r><a><?php x</a><?y z</r>', '<r><a>&lt;?php x</a>&lt;?y z</r>', 'syntax'],
    ['<r><aB>1</Ab><c/></R>', '<r><aB>1</aB><c/></r>', 'mismatched-tag'],
    ['<r k="&#xD83D;&#56832;">&#55357;&#56832;</r>', '<r k="😀">😀</r>', 'invalid-reference'],
    [`<r a="a "b" c" d='it's'/>`, `<r a='a "b" c' d="it's"/>`, 'syntax'],
    ['<br>\n<b>Notice</b>: x<br />\n<?xml version="1.0"?><r/>', '<r/>', 'invalid-declaration'],
    ['<br />\n<b>Warning</b>: x in <b>a.php</b><br />\n<r>a</r>', '<r>a</r>', 'outside-root'],
    ['<b>Notice</b>: x<!DOCTYPE r><r>a</r>', '<r>a</r>', 'outside-root'],
    [
      latin1('<!--\xcc--><?xml version="1.0" encoding="windows-1251"?><r>\xcc</r>'),
      '<r>М</r>',
      'invalid-declaration',
    ],
    ['<r><!-- a', '<r><!-- a--></r>', 'unexpected-end'],
    ['<r><?p a', '<r><?p a?></r>', 'unexpected-end'],
    ['<r>a</r', '<r>a</r>', 'unexpected-end'],
    ['<!doctype html><r/><s/>', '<r/>', 'outside-root'],
    ['<!DOCTYPE r [<!oops>]><r/>', '<r/>', 'invalid-doctype'],
    ['<!DOCTYPE r "><r>a</r>', '<r>a</r>', 'invalid-doctype'],
    [latin1('\n<?xml encoding=koi8-r><r>\xc4\xc1</r>'), '<r>да</r>', 'invalid-declaration'],
    [latin1('<r>\xc3\xa9\xe9\x93</r>'), '<r>éé“</r>', 'wrong-encoding'],
    [Buffer.from('<?xml version="1.0" encoding="ascii"?><r>中</r>'), '<r>中</r>', 'wrong-encoding'],
    [
      latin1('<?xml version="1.0" encoding="gbk"?><r>\xd6\xd0\xd6</r>'),
      '<r>中\ufffd</r>',
      'wrong-encoding',
    ],
    [
      Buffer.from('\ufeff<?xml version="1.0" encoding="utf-8"?><r>é</r>', 'utf16le'),
      '<r>é</r>',
      'wrong-encoding',
    ],
    [Buffer.from('<?xml version="1.0" encoding="nope"?><r>é</r>'), '<r>é</r>', 'unknown-encoding'],
  ].map(([broken, ...rest]) => [
    JSON.stringify(broken.toString('latin1')),
    Buffer.from(broken),
    ...rest,
  ]),
)('%s', (_, bytes, mended, code) => {
  test('is repaired and reported, however it is cut', () => {
    const expected = shape(ET.fromstring(mended, { ...RECOVER, recover: false }));
    for (const pieces of [[bytes], [...bytes].map((byte) => Buffer.of(byte))]) {
      const root = ET.fromstringlist(pieces, RECOVER);
      expect(shape(root)).toEqual(expected);
      expect(new Set(codes(root.getroottree()).split(' '))).toEqual(new Set([code]));
    }
  });

  test('comes back byte for byte with preserve', () => {
    const path = scratchFile('');
    ET.parse(bytes, { recover: true, preserve: true }).write(path);
    expect(fs.readFileSync(path)).toEqual(bytes);
  });
});

test('lines and places are those of the source, and each undeclared prefix is reported', () => {
  const tree = ET.parse(Buffer.from('junk\n<r></x\n>\n&nbsp; &<p:a/>\n<p:a/></r>'), RECOVER);
  expect(tree.error_log.map(({ position }) => position.join(':')).join(' ')).toBe(
    '1:0 2:3 4:0 4:7 4:8 5:0',
  );
  expect(
    tree
      .getroot()
      .slice()
      .map(({ tag, sourceline }) => [tag, sourceline]),
  ).toEqual([
    ['p:a', 4],
    ['p:a', 5],
  ]);
});

test('every reader has the log', async () => {
  const source = '<r>&</r>';
  const events = ET.iterparse(Buffer.from(source), { recover: true });
  expect([...events]).toHaveLength(1);
  const pull = new ET.XMLPullParser({ recover: true });
  pull.feed(source);
  const parser = new ET.XMLParser({ recover: true });
  ET.fromstring('<r>', parser);
  ET.fromstring(source, parser);
  const tree = await ET.parseAsync(Readable.from([source]), { recover: true });
  expect([events, pull, parser, tree].map(codes)).toEqual(Array(4).fill('invalid-reference'));
  expect(ET.parse(Buffer.from('<r/>')).error_log).toEqual([]);
});

test('the log is bounded, and a guess past its end still stops edit', () => {
  const path = scratchFile(`<r>${'& '.repeat(3000)}<a></r>`);
  const tree = ET.parse(path, { recover: true });
  expect([tree.error_log.length, tree.getroot().text.length]).toEqual([1001, 6000]);
  const error = thrownBy(() => ET.edit(path, (root) => root.set('k', 1), { recover: true }));
  expect([error.code, error.message]).toEqual(['mismatched-tag', expect.stringMatching(/guessed/)]);
});

test('neither harmless repairs nor guesses hide that a file was cut off', () => {
  const tree = ET.parse(Buffer.from(`<r>${'& </x>'.repeat(3000)}<a>&`), { recover: true });
  const count = (wanted) => tree.error_log.filter(({ code }) => code === wanted).length;
  expect(['invalid-reference', 'mismatched-tag', 'unexpected-end'].map(count)).toEqual([
    1000, 1000, 1,
  ]);
});

test('the advice for an entity that is not read fits the call', () => {
  const bytes = Buffer.from('<!DOCTYPE r SYSTEM "r.dtd"><r>&nbsp;</r>');
  const advised = (read) => thrownBy(read).message.match(/preserve|recover/g);
  expect(advised(() => ET.parse(bytes))).toEqual(['preserve']);
  expect(advised(() => [...ET.iterparse(bytes)])).toEqual(['recover']);
  expect(advised(() => new ET.XMLParser().feed(bytes))).toEqual(['recover']);
  expect(advised(() => ET.canonicalize(bytes.toString()))).toBeNull();
});

test('limits hold, and long markup that is cut off is read', () => {
  const limits = { token_size: 20 };
  for (const source of [`<r>${'< '.repeat(20)}</r>`, `<r k="${'x'.repeat(30)}`]) {
    expect(thrownBy(() => ET.fromstring(source, { recover: true, limits })).code).toBe('limit');
  }
  expect(ET.fromstring(`<r><![CDATA[${'x'.repeat(12e6)}`, RECOVER).text).toHaveLength(12e6);
});

describe('with preserve', () => {
  test.each([
    [
      'another attribute',
      '<r a="1" spec="<8" on p:k=2/>',
      (r) => r.set('a', 2),
      '<r a="2" spec="<8" on p:k=2/>',
    ],
    ['the faulty value', '<r p:k="R&D"/>', (r) => r.set('p:k', 'R&D 2'), '<r p:k="R&amp;D 2"/>'],
    ['the faulty text', '<r>a & b</r>', (r) => (r.text += '!'), '<r>a &amp; b!</r>'],
    [
      'a new sibling',
      '<r>\n <!-- a -- b -->\n <a>&</a>\n</r>',
      (r) => (ET.SubElement(r, 'a').text = '&'),
      '<r>\n <!-- a -- b -->\n <a>&</a>\n <a>&amp;</a>\n</r>',
    ],
    [
      'a copy',
      '<r><a k=1>&</a></r>',
      (r) => r.append(r[0].deepcopy()),
      '<r><a k=1>&</a><a k="1">&amp;</a></r>',
    ],
    ['an undeclared tag', '<p:r></p:r>', (r) => r.set('k', 1), '<p:r k="1"></p:r>'],
    [
      'a value, in a file that is cut off',
      '<r k="1"><a>cut',
      (r) => r.set('k', 2),
      '<r k="2"><a>cut',
    ],
    [
      'a sibling after a missing end tag',
      '<r><a>&</r>',
      (r) => ET.SubElement(r, 'b'),
      '<r><a>&</a><b/></r>',
    ],
    ['a comment after the cut', '<r>&', (r) => r.addnext(ET.Comment('c')), '<r>&</r>\n<!--c-->'],
  ])('an edit to %s keeps the other faults where that is safe', (_, source, change, expected) => {
    const root = ET.fromstring(source, { recover: true, preserve: true });
    change(root);
    expect(ET.tostring(root)).toBe(expected);
  });

  test('edit keeps stray bytes, and another encoding mends them', () => {
    const path = scratchFile(latin1('<r k="1">caf\xe9</r>'));
    ET.edit(path, (root) => root.set('k', 'é'), { recover: true });
    expect(fs.readFileSync(path, 'latin1')).toBe('<r k="\xc3\xa9">caf\xe9</r>');
    const root = ET.parse(path, { recover: true, preserve: true }).getroot();
    expect(ET.tostring(root)).toBe('<r k="é">café</r>');
    expect(ET.fromstring(ET.tostring(root, 'utf-16')).text).toBe('café');
  });
});

test('a DOCTYPE with a lost quote is kept, or replaced, as a whole', () => {
  const source = latin1('<!DOCTYPE a [<!ELEMENT b ("é)><!ENTITY n "]">]>"><a/>');
  const root = ET.fromstring(source, { recover: true, preserve: true });
  const chunks = [];
  root.getroottree().write({ write: (chunk) => chunks.push(chunk) });
  expect(Buffer.concat(chunks).toString('latin1')).toBe(source.toString('latin1'));
  expect(ET.tostring(root, { doctype: '<!DOCTYPE a>' })).toBe('<!DOCTYPE a><a/>');
});
