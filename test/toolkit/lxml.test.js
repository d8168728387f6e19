// What lxml scripts and builders of documents use.
const ET = require('xml-etree');

const [read, write] = [ET.fromstring, ET.tostring];

describe('parser options', () => {
  test.each([
    ['<r>  <a/>   <b>  </b>  </r>', '<r><a /><b>  </b></r>'],
    ['<r>\n <p><b>a</b> <i>b</i></p>\n</r>', '<r><p><b>a</b> <i>b</i></p></r>'],
    ['<p><b><i/>\n<u/></b> text</p>', '<p><b><i />\n<u /></b> text</p>'],
    ['<r xml:space="preserve">\n<a>\n<b/></a></r>', '<r xml:space="preserve">\n<a>\n<b /></a></r>'],
  ])('remove_blank_text on %j', (source, expected) => {
    expect(write(read(source, { remove_blank_text: true }))).toBe(expected);
  });

  test('remove_blank_text works in a stream, and with preserve', () => {
    const source = '<r>\n <a>\n  <b/>\n </a>\n</r>';
    const [[, a]] = ET.iterparse(Buffer.from(source), { tag: 'a', remove_blank_text: true });
    expect(write(a)).toBe('<a><b /></a>');
    expect(write(read(source, { remove_blank_text: true, preserve: true }))).toBe(
      '<r><a><b/></a></r>',
    );
  });

  test('one parser serves many documents', () => {
    const parser = new ET.XMLParser({ remove_comments: false, remove_pis: true });
    expect(
      ['<a><!--1--><?p?></a>', '<b><!--2--></b>'].map((each) => write(read(each, parser))),
    ).toEqual(['<a><!--1--></a>', '<b><!--2--></b>']);
  });

  test('strip_cdata: false keeps a section until its text changes', () => {
    const root = read('<r>a<![CDATA[<]]><b><![CDATA[1]]></b><![CDATA[&]]></r>', {
      strip_cdata: false,
    });
    root[0].text = '2';
    expect([root.text, write(root)]).toEqual(['a<', '<r>a<![CDATA[<]]><b>2</b><![CDATA[&]]></r>']);
  });

  test('huge_tree lifts the limit on depth', () => {
    const deep = '<a>'.repeat(20_001) + '</a>'.repeat(20_001);
    expect(() => read(deep)).toThrow(ET.XMLSyntaxError);
    expect(read(deep, { huge_tree: true }).tag).toBe('a');
  });

  test.each([
    [{ resolve_entities: true }, /external entities/],
    [{ load_dtd: true }, /external DTD/],
    [{ no_network: false }, /network/],
    [{ remove_comments: true, preserve: true }, /strip_tags/],
  ])('%j is refused', (options, reason) => expect(() => read('<a/>', options)).toThrow(reason));
});

describe('stripping', () => {
  const after = (change) => {
    const root = read('<b xmlns:p="u" k="1">1<b p:k="2">2<!--c--><b>3<i p:l="3"/></b>4</b>5</b>', {
      insert_comments: true,
    });
    change(root);
    return write(root).replaceAll('ns0', 'p').replace(' xmlns:p="u"', '');
  };
  test.each([
    [(root) => ET.strip_tags(root, 'b', ET.Comment), '<b k="1">123<i p:l="3" />45</b>'],
    [(root) => ET.strip_elements(root.getroottree(), 'b'), '<b k="1">1</b>'],
    [(root) => ET.strip_attributes(root, '{u}*'), '<b k="1">1<b>2<!--c--><b>3<i /></b>4</b>5</b>'],
    [
      (root) => ET.strip_attributes(root, 'k', 'p:l'),
      '<b>1<b p:k="2">2<!--c--><b>3<i /></b>4</b>5</b>',
    ],
  ])('%#', (change, expected) => expect(after(change)).toBe(expected));
});

test('an XPath object is checked at once, and takes trees and variables', () => {
  expect(() => new ET.XPath('a[')).toThrow(ET.PathError);
  const query = new ET.XPath('/a/*[@k = $namespaces]/@k');
  expect(query(read('<a><b k="1"/></a>').getroottree(), { namespaces: 1 })).toEqual(['1']);
});

test("a PI's target can be changed, and an element may have a field of that name", () => {
  const [instruction, element] = [ET.PI('a', 'x y'), ET.Element('e')];
  instruction.target = element.target = 'b';
  expect([write(instruction), element.target]).toEqual(['<?b x y?>', 'b']);
});

describe('writing', () => {
  test.each([
    [
      '<div><b>a</b><i>b</i><p><i>c</i></p></div>',
      '<div>\n  <b>a</b><i>b</i>\n  <p><i>c</i></p>\n</div>\n',
    ],
    ['<div><pre><p>a</p></pre></div>', '<div>\n  <pre><p>a</p></pre>\n</div>\n'],
    ['<head><script></script></head>', '<head>\n  <script></script>\n</head>\n'],
  ])('pretty HTML of %s', (source, expected) =>
    expect(write(read(source), { method: 'html', pretty_print: true })).toBe(expected),
  );

  test.each([false, true])('errors covers every kind of text, with preserve: %s', (preserve) => {
    const root = read('<a k="">]]</a>', { preserve });
    root.set('k', '\uD800');
    root.text += '\0>';
    root.extend([ET.Comment('\x1b'), ET.CDATA('\x01é')]);
    expect(() => write(root)).toThrow(/errors: 'replace'/);
    expect(write(root, { errors: 'ignore' })).toBe('<a k="">]]&gt;<!----><![CDATA[é]]></a>');
  });

  test('the spelling options win over a preserved source', () => {
    const root = read("<?xml version='1.0'?><a><b /><c/></a>", { preserve: true });
    expect(write(root, { declaration_quote: '"', empty_tag_space: false })).toBe(
      '<?xml version="1.0"?><a><b/><c/></a>',
    );
  });

  test('xmlfile takes them too', async () => {
    let text = '';
    const options = {
      encoding: 'unicode',
      declaration_quote: '"',
      empty_tag_space: false,
      errors: 'replace',
    };
    await ET.xmlfile({ write: (chunk) => (text += chunk) }, options, (file) => {
      file.write_declaration();
      file.write(ET.Element('a', { k: '\0' }));
    });
    expect(text).toBe('<?xml version="1.0" encoding="utf-8"?>\n<a k="\uFFFD"/>');
  });
});

describe('C14N 1.0', () => {
  const source =
    '<?p?><r xmlns="d" xmlns:u="u" xml:base="b">\n <u:s z="&#9;" u:a="1"><!--c--><t xmlns=""/></u:s>\n</r><!--e-->';
  const canonical = (node, options) => write(node, { method: 'c14n', ...options });

  test('covers what a preserved document will be written with', () => {
    const root = read(source, { preserve: true });
    ET.SubElement(root, 'n');
    expect(canonical(root.getroottree())).toBe(
      '<?p?>\n<r xmlns="d" xmlns:u="u" xml:base="b">\n <u:s z="&#x9;" u:a="1"><!--c--><t xmlns=""></t></u:s>\n <n></n>\n</r>\n<!--e-->',
    );
    expect(canonical(root[0], { with_comments: false })).toBe(
      '<u:s xmlns="d" xmlns:u="u" z="&#x9;" xml:base="b" u:a="1"><t xmlns=""></t></u:s>',
    );
  });

  test('the exclusive form declares what is used or listed', () => {
    const [part] = read(source);
    expect(canonical(part, { exclusive: true })).toBe(
      '<u:s xmlns:u="u" z="&#x9;" u:a="1"><t></t></u:s>',
    );
    expect(canonical(part, { exclusive: true, inclusive_ns_prefixes: ['#default'] })).toContain(
      '<u:s xmlns="d"',
    );
  });

  test('options that do not fit are refused', () => {
    expect(() => canonical(read('<a/>'), { pretty_print: true })).toThrow(/one spelling/);
    expect(() => write(read('<a/>'), { exclusive: true })).toThrow(/needs \{ method/);
  });
});

test('xmlfile writes an element with pretty_print, but not into a text', async () => {
  let written = '';
  const record = ET.fromstring('<a><b/></a>');
  await ET.xmlfile({ write: (piece) => void (written += piece) }, (file) =>
    file.element('r', () => {
      file.write(record, { pretty_print: true });
      file.write('text', record, { pretty_print: true });
    }),
  );
  expect(written).toBe('<r><a>\n  <b />\n</a>\ntext<a><b /></a></r>');
});
