const ET = require('xml-etree');
const { runScript } = require('../support/helpers');

const element = (tag, properties, ...children) => {
  const result = Object.assign(ET.Element(tag), properties);
  result.extend(children);
  return result;
};

describe('spelling', () => {
  test('escapes as Python does, and keeps a carriage return', () => {
    const text = '<>&"\'\t\n\r';
    expect(ET.tostring(element('a', { attrib: { k: text }, text, tail: '&' }))).toBe(
      `<a k="&lt;&gt;&amp;&quot;'&#09;&#10;&#13;">&lt;&gt;&amp;"'\t\n&#13;</a>&amp;`,
    );
  });

  test.each([
    [{ short_empty_elements: false }, '<a><b></b>é</a>'],
    [{ xml_declaration: true }, "<?xml version='1.0' encoding='utf-8'?>\n<a><b />é</a>"],
    [
      { standalone: false, doctype: '<!DOCTYPE a>' },
      "<?xml version='1.0' encoding='utf-8' standalone='no'?>\n<!DOCTYPE a>\n<a><b />é</a>",
    ],
    [{ method: 'text' }, 'é'],
    [{ encoding: 'us-ascii' }, Buffer.from('<a><b />&#233;</a>')],
    [{ encoding: 'UTF-8' }, Buffer.from('<a><b />é</a>')],
    [
      { encoding: 'latin-1' },
      Buffer.from("<?xml version='1.0' encoding='latin-1'?>\n<a><b />é</a>", 'latin1'),
    ],
    [{ encoding: 'utf-16', xml_declaration: false }, Buffer.from('\uFEFF<a><b />é</a>', 'utf16le')],
  ])('%j', (options, expected) => {
    const root = ET.fromstring('<a><b/>é</a>');
    expect(ET.tostring(root, options)).toEqual(expected);
    const pieces = ET.tostringlist(root, options);
    expect(typeof expected === 'string' ? pieces.join('') : Buffer.concat(pieces)).toEqual(
      expected,
    );
  });

  test('pretty_print leaves the tree alone', () => {
    const root = ET.fromstring('<a><b>x</b></a>');
    expect([ET.tostring(root, { pretty_print: true }), root.text]).toEqual([
      '<a>\n  <b>x</b>\n</a>\n',
      null,
    ]);
  });

  test('what a CDATA section cannot hold goes between sections', () => {
    const root = element('a', {}, ET.CDATA('<]]>é\r.'), ET.CDATA(''));
    expect(String(ET.tostring(root, 'us-ascii'))).toBe(
      '<a><![CDATA[<]]]]><![CDATA[>]]>&#233;&#13;<![CDATA[.]]><![CDATA[]]></a>',
    );
  });

  test('a look-alike in a legacy encoding does not pass for the character', () => {
    expect(ET.fromstring(ET.tostring(element('a', { text: '¥表😀' }), 'shift_jis')).text).toBe(
      '¥表😀',
    );
  });

  test('html', () => {
    const root = ET.fromstring('<p k="&lt;&amp;"><BR/><i/><script>1 &lt; 2</script>&lt;</p>');
    root.set('v-on:click', 'go');
    expect(ET.tostring(root, 'unicode', 'html')).toBe(
      '<p k="<&amp;" v-on:click="go"><BR><i></i><script>1 < 2</script>&lt;</p>',
    );
    root[2].text = '</SCRIPT><img>';
    expect(() => ET.tostring(root, { method: 'html' })).toThrow(/<script>.*contains "<\/script"/);
  });
});

describe('namespaces', () => {
  const XSI = 'http://www.w3.org/2001/XMLSchema-instance';

  test('get well-known or numbered prefixes, declared on the root', () => {
    const root = element('{b}r', {}, ET.Element('{a}c', { [`{${XSI}}type`]: ET.QName('c', 't') }));
    expect(ET.tostring(root)).toBe(
      `<ns0:r xmlns:ns0="b" xmlns:ns1="a" xmlns:ns3="c" xmlns:xsi="${XSI}"><ns1:c xsi:type="ns3:t" /></ns0:r>`,
    );
  });

  test('register_namespace chooses a prefix, or the default', () => {
    const run =
      runScript(`ET.register_namespace('p', 'old'); ET.register_namespace('p', 'u'); ET.register_namespace('', 'd');
      const root = ET.Element('{d}a'); for (const tag of ['{u}b', '{old}c', 'p:literal', 'plain']) ET.SubElement(root, tag); ET.dump(root);`);
    expect(run.stdout).toBe(
      '<a xmlns="d" xmlns:ns2="old" xmlns:p="u"><p:b /><ns2:c /><p:literal /><plain /></a>\n',
    );
    for (const prefix of ['ns1', 'a b', 'xmlns'])
      expect(() => ET.register_namespace(prefix, 'u')).toThrow(/Cannot register/);
  });

  test('default_namespace takes plain attributes, but no plain tag', () => {
    const root = ET.Element('{u}a', { k: 1 });
    expect(ET.tostring(root, { default_namespace: 'u' })).toBe('<a xmlns="u" k="1" />');
    ET.SubElement(root, 'b');
    expect(() => ET.tostring(root, { default_namespace: 'u' })).toThrow(
      /<b> in .*needs a namespace/,
    );
  });

  test('declarations set as attributes are written as they are, and never twice', () => {
    const root = ET.Element('p:a', {
      'xmlns:p': 'u',
      'xmlns:xsi': XSI,
      'xmlns:ns1': 'taken',
      [`{${XSI}}nil`]: true,
      '{v}k': 1,
    });
    expect(ET.tostring(root)).toBe(
      `<p:a xmlns:ns2="v" xmlns:p="u" xmlns:xsi="${XSI}" xmlns:ns1="taken" xsi:nil="true" ns2:k="1" />`,
    );
  });

  test('nsmap declares where it is given', () => {
    const root = ET.Element('{d}a', null, { nsmap: { null: 'd', p: 'u' } });
    const inner = ET.SubElement(root, '{v}b', { nsmap: { p: 'v', '': 'd' } });
    ET.SubElement(inner, '{u}c', { '{d}k': 1 });
    ET.SubElement(root, '{u}c');
    expect(ET.tostring(root)).toBe(
      '<a xmlns:ns0="u" xmlns:ns1="d" xmlns="d" xmlns:p="u"><p:b xmlns:p="v"><ns0:c ns1:k="1" /></p:b><p:c /></a>',
    );
    expect(ET.tostring(root[1])).toBe('<p:c xmlns="d" xmlns:p="u" />');
  });
});

describe.each([false, true])('with preserve: %p, ill-formed output is refused', (preserve) => {
  test.each([
    ['a control character', (b) => (b.text = 'x\0'), /U\+0000 at index 1/],
    ['half a pair', (b) => b.set('k', '\uD800'), /attribute k has the character U\+D800/],
    ['a number', (b) => (b.text = 1), /not the number 1.*String\(value\)/],
    ['CDATA as text', (b) => (b.text = ET.CDATA('x')), /Append a CDATA/],
    ['a missing value', (b) => (b.attrib.k = undefined), /attribute k must be a string/],
    ['a bad name', (b) => b.set('k="" l', ''), /not a valid name/],
    ['a prefix beside a namespace', (b) => b.set('{u}p:k', ''), /not a valid name/],
    ['an undeclared prefix', (b) => b.set('zz:k', ''), /zz:k is not declared/],
    ['a reserved namespace', (b) => b.set('{http://www.w3.org/2000/xmlns/}p', 'u'), /reserved/],
    ['a bad comment', (b) => b.append(ET.Comment('x-')), /cannot contain "--"/],
    ['a bad PI', (b) => b.append(ET.PI('p', '?><x/>')), /cannot contain "\?>"/],
    ['a second declaration', (b) => b.append(ET.PI('xml', 'version="1.0"')), /other than "xml"/],
    ['a name that the encoding lacks', (b) => b.set('é', ''), /lacks "é".*utf-8/],
    ['a comment that the encoding lacks', (b) => b.append(ET.Comment('é')), /lacks "é"/],
  ])('%s', (_, spoil, message) => {
    const root = ET.fromstring('<a><b/></a>', { preserve });
    spoil(root[0]);
    expect(() => ET.tostring(root, 'us-ascii')).toThrow(message);
    expect(() => ET.tostring(root, 'us-ascii')).toThrow(/^Cannot write .*<b>/);
  });

  test('text after the root, and a doctype that is more than one', () => {
    const root = ET.fromstring('<a><b/>tail</a>', { preserve });
    expect(() => ET.ElementTree(root[0]).write({ write() {} })).toThrow(/text after the root/);
    for (const doctype of ['html', '<!DOCTYPE a><x/>', '<?xml version="1.0"?>'])
      expect(() => ET.tostring(root, { doctype })).toThrow(/well-formed/);
  });
});

test('wrong options name the cure', () => {
  const root = ET.Element('a');
  expect(() => ET.tostring(root, { prettyPrint: true })).toThrow(/Did you mean "pretty_print"/);
  expect(() => ET.tostring(root, { method: 'c14n2' })).toThrow(/canonicalize/);
  expect(() => ET.tostring(root, 'klingon')).toThrow(/Unknown encoding/);
  expect(() => ET.ElementTree().write('unused.xml')).toThrow(/no root/);
});
