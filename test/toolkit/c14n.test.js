const ET = require('xml-etree');
const { filesBeside, readText, scratchFile } = require('../support/helpers');

test.each([
  [
    "<?xml version='1.0'?><!DOCTYPE a><a z='\t&#9;>' b='1'><![CDATA[>]]>&#13;<e/></a>",
    {},
    '<a b="1" z=" &#x9;>">&gt;&#xD;<e></e></a>',
  ],
  [
    '<a xmlns:p="u" xmlns:no="n"><p:b/><p:b/></a>',
    {},
    '<a><p:b xmlns:p="u"></p:b><p:b xmlns:p="u"></p:b></a>',
  ],
  ['<?p?><!--1--><a><!--2--></a><!--3-->', {}, '<?p?>\n<a></a>'],
  [
    '<!--1--><a><!--2--></a><!--3-->',
    { with_comments: true },
    '<!--1-->\n<a><!--2--></a>\n<!--3-->',
  ],
  [
    '<a> x <b xml:space="preserve"> y </b> </a>',
    { strip_text: true },
    '<a>x<b xml:space="preserve"> y </b></a>',
  ],
  [
    '<z:a xmlns:z="v" xmlns:y="u" y:k="1"/>',
    { rewrite_prefixes: true },
    '<n1:a xmlns:n0="u" xmlns:n1="v" n0:k="1"></n1:a>',
  ],
  ['<a xmlns:p="u" t="p:x"/>', { qname_aware_attrs: ['t'] }, '<a xmlns:p="u" t="p:x"></a>'],
  ['<a xmlns:p="u"><t>p:x</t></a>', { qname_aware_tags: ['t'] }, '<a><t xmlns:p="u">p:x</t></a>'],
  [
    '<a k="1" l="2">x<b><c/></b>y</a>',
    { exclude_attrs: ['k'], exclude_tags: new Set(['b']) },
    '<a l="2">xy</a>',
  ],
  // From here on, CPython departs from the standard.
  [
    '<!DOCTYPE a [<!--d--><?d?>]><a><!--<&--><?p >?></a>',
    { with_comments: true },
    '<a><!--<&--><?p >?></a>',
  ],
  ['<a>\u00A0x </a>', { strip_text: true }, '<a>\u00A0x</a>'],
  [
    '<a xmlns:p="u" xmlns:q="u/v" q:a="1" p:z="2" é="3"/>',
    {},
    '<a xmlns:p="u" xmlns:q="u/v" é="3" p:z="2" q:a="1"></a>',
  ],
  [
    '<p:a xmlns:p="u" xmlns:q="u"><q:b p:k="1" q:l="2"/></p:a>',
    {},
    '<p:a xmlns:p="u"><q:b xmlns:q="u" p:k="1" q:l="2"></q:b></p:a>',
  ],
  [
    '<p:a xmlns:p="u"><p:b xmlns:p="v"><p:c xmlns:p="u"/></p:b></p:a>',
    {},
    '<p:a xmlns:p="u"><p:b xmlns:p="v"><p:c xmlns:p="u"></p:c></p:b></p:a>',
  ],
  [
    '<p:a xmlns:p="u" xmlns="d" xmlns:x-y="v" s="x-y:z.1" t="z"/>',
    { qname_aware_attrs: ['s', 't'] },
    '<p:a xmlns="d" xmlns:p="u" xmlns:x-y="v" s="x-y:z.1" t="z"></p:a>',
  ],
  [
    '<t xmlns:p="u" xmlns:q="v">child::p:a[. = "q:b"]</t>',
    { xpath_aware_tags: ['t'] },
    '<t xmlns:p="u">child::p:a[. = "q:b"]</t>',
  ],
  ['<a xmlns="u" xmlns:p="u" p:k="1"/>', {}, '<a xmlns="u" xmlns:p="u" p:k="1"></a>'],
  ['<a><t/></a>', { qname_aware_tags: ['t'] }, '<a><t></t></a>'],
])('%s with %j', (source, options, expected) => {
  expect(ET.canonicalize(source, options)).toBe(expected);
  let written = '';
  ET.fromstring(
    source,
    new ET.XMLParser({ target: new ET.C14NWriterTarget((text) => (written += text), options) }),
  );
  expect(written).toBe(expected);
});

test('reads a file, and writes a path whole or not at all', () => {
  const out = scratchFile('old');
  expect(() => ET.canonicalize('<a>', { out })).toThrow(ET.ParseError);
  expect([readText(out), filesBeside(out)]).toEqual(['old', ['file.xml']]);
  expect([ET.canonicalize({ from_file: scratchFile('<é/>'), out }), readText(out)]).toEqual([
    null,
    '<é></é>',
  ]);
});

test('needs a document, and declared prefixes', () => {
  expect(() => ET.canonicalize({})).toThrow(/from_file/);
  expect(() => ET.canonicalize('<a t="zz:x"/>', { qname_aware_attrs: ['t'] })).toThrow(
    /"zz:x" is not declared/,
  );
});
