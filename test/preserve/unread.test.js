// References to entities that are declared in a file that we do not read.
const ET = require('xml-etree');
const { cases, preserved } = require('../support/cases');

const DOCTYPE = '<!DOCTYPE r SYSTEM "r.dtd">\n';
const doc = (...lines) => `${DOCTYPE}<r>\n${lines.map((line) => `  ${line}\n`).join('')}</r>`;
const replaceIn = (element, field, from, to) => (element[field] = element[field].replace(from, to));
const SENTENCE = '<p id="&base;/1">Buy &product; now</p>';

describe('reading', () => {
  test("a name that the file declares is never HTML's", () => {
    const dtd = '<!DOCTYPE r [<!ENTITY % p SYSTEM "p">%p;<!ENTITY prod "Acme">]>';
    expect(preserved(`${dtd}<r>&prod;</r>`).text).toBe('&prod;');
  });

  test('a reference stands as typed, and a name of HTML is expanded', () => {
    const [p] = preserved(doc('<p id="&base;">&copy; &product;</p>'));
    expect([p.get('id'), p.text]).toEqual(['&base;', '© &product;']);
  });

  test.each([
    ['an external DTD', `${DOCTYPE}<r>&e;</r>`, 'undefined-entity'],
    ['an external entity', '<!DOCTYPE r [<!ENTITY e SYSTEM "e">]><r>&e;</r>', 'external-entity'],
    [
      'a parameter entity',
      '<!DOCTYPE r [<!ENTITY % p SYSTEM "p">%p;]><r>&e;</r>',
      'undefined-entity',
    ],
  ])('with %s, only preserve opens it', (_, source, code) => {
    expect(ET.tostring(preserved(source))).toBe(source);
    expect(() => ET.fromstring(source)).toThrow(
      expect.objectContaining({ code, message: expect.stringContaining('preserve') }),
    );
  });

  test.each([
    ['no DTD', '<r>&e;</r>'],
    ['a DTD that is all there', '<!DOCTYPE r []><r>&e;</r>'],
    ['standalone', `<?xml version="1.0" standalone="yes"?>${DOCTYPE}<r>&e;</r>`],
    ['an external entity in a value', '<!DOCTYPE r [<!ENTITY e SYSTEM "e">]><r a="&e;"/>'],
  ])('%s is still an error', (_, source) => {
    expect(() => preserved(source)).toThrow(ET.ParseError);
  });
});

cases('in a text or a value', [
  [
    'edits on both sides',
    doc(SENTENCE),
    ([p]) => (p.text = p.text.replace('Buy', 'Get').replace('now', 'soon')),
    doc('<p id="&base;/1">Get &product; soon</p>'),
  ],
  [
    'moved within the text',
    doc('<p>&a; comes before all of this</p>'),
    ([p]) => (p.text = 'all of this comes before &a;'),
    doc('<p>all of this comes before &a;</p>'),
  ],
  [
    'a second one is text',
    doc('<p>&a;</p>'),
    ([p]) => (p.text += ' &a;'),
    doc('<p>&a; &amp;a;</p>'),
  ],
  [
    'escaped text stays escaped',
    doc('<p>x &amp;a; y &a; z</p>'),
    ([p]) => replaceIn(p, 'text', /[xyz]/g, '-'),
    doc('<p>- &amp;a; - &a; -</p>'),
  ],
  [
    'a value',
    doc(SENTENCE),
    ([p]) => p.set('id', `x${p.get('id')}0`),
    doc('<p id="x&base;/10">Buy &product; now</p>'),
  ],
  [
    'a renamed attribute',
    doc('<p a="&v; x"/>'),
    ([p]) => (p.attrib = { b: p.get('a') }),
    doc('<p b="&v; x"/>'),
  ],
  [
    'a tail that is only a reference',
    doc('<p><b/> &x;</p>', '<p>a</p>'),
    (r) => r[1].append(r[0][0].deepcopy()),
    doc('<p><b/> &x;</p>', '<p>a<b/> &x;</p>'),
  ],
  ['a copy', doc(SENTENCE), (r) => r.append(r[0].deepcopy()), doc(SENTENCE, SENTENCE)],
  [
    'a tail that moves',
    doc('<p>a <b/> &x; c</p>', '<p>d </p>'),
    (r) => r[1].append(r[0].splice(0, 1)[0]),
    doc('<p>a </p>', '<p>d <b/> &x; c</p>'),
  ],
  [
    'a tail that is kept',
    doc('<p>a <b/> &x; c</p>'),
    ([p]) => p.remove(p[0], { keep_tail: true }),
    doc('<p>a  &x; c</p>'),
  ],
  [
    'stripped tags',
    doc('<p>a <b>&x;</b> c</p>'),
    (r) => ET.strip_tags(r, 'b'),
    doc('<p>a &x; c</p>'),
  ],
]);

const WITH_INCLUDE = doc('<a/>', '&inc;', '<b/>');
cases('between elements', [
  ['a removal before it', WITH_INCLUDE, (r) => r.remove(r[0]), doc('&inc;', '<b/>')],
  ['a removal after it', WITH_INCLUDE, (r) => r.remove(r[1]), doc('<a/>', '&inc;')],
  ['all are removed', WITH_INCLUDE, (r) => r.splice(0), doc('&inc;')],
  ['an append', WITH_INCLUDE, (r) => ET.SubElement(r, 'b'), doc('<a/>', '&inc;', '<b/>', '<b/>')],
  [
    'addnext',
    WITH_INCLUDE,
    (r) => r[0].addnext(ET.Element('n')),
    doc('<a/>', '<n/>', '&inc;', '<b/>'),
  ],
  [
    'addprevious',
    WITH_INCLUDE,
    (r) => r[1].addprevious(ET.Element('n')),
    doc('<a/>', '&inc;', '<n/>', '<b/>'),
  ],
  ['a move', WITH_INCLUDE, (r) => r[1].addnext(r[0]), doc('&inc;', '<b/>', '<a/>')],
  ['a copy', WITH_INCLUDE, (r) => r.append(r[0].deepcopy()), doc('<a/>', '&inc;', '<b/>', '<a/>')],
  ['a replacement', WITH_INCLUDE, (r) => (r[0] = ET.Element('n')), doc('<n/>', '&inc;', '<b/>')],
  [
    'drop and ensure',
    doc('<a/>', '&inc;'),
    (r) => (r.drop('a'), r.ensure('n')),
    doc('<n/>', '&inc;'),
  ],
  ['clear', WITH_INCLUDE, (r) => r[0].clear(), WITH_INCLUDE],
  ['a first child', doc('&inc;'), (r) => ET.SubElement(r, 'n'), doc('&inc;', '<n/>')],
  ['an overwritten tail', WITH_INCLUDE, (r) => (r[0].tail = '\n  '), doc('<a/>', '<b/>')],
]);

describe('where it cannot be kept', () => {
  const root = () => preserved(doc('<p>Buy &product;</p>'));
  const under = (parent) => (parent.append(root()[0]), ET.tostring(parent));

  test.each([
    ['C14N', () => ET.tostring(root(), { method: 'c14n' })],
    ['HTML', () => ET.tostring(root(), { method: 'html' })],
    ['standalone', () => ET.tostring(root(), { standalone: true })],
    ['a DOM', () => ET.toDOM(root())],
    ['another DOCTYPE', () => ET.tostring(root(), { doctype: '<!DOCTYPE r>' })],
    ['another document', () => under(preserved('<!DOCTYPE r SYSTEM "other.dtd"><r/>'))],
    ['a built document', () => under(ET.Element('r'))],
  ])('%s names it', (_, write) => expect(write).toThrow('&product;'));

  test('a document with the same DTD takes it', () => {
    expect(under(preserved(`${DOCTYPE}<r/>`))).toContain('<p>Buy &product;</p>');
  });

  test('an excerpt shows it', () => {
    expect(ET.tostring(preserved(doc('<p><b>&x;</b> &y;</p>'))[0][0])).toBe('<b>&x;</b> &y;');
  });
});
