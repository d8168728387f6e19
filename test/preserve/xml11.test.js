const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const ET = require('xml-etree');

const v11 = (body) => `<?xml version="1.1"?>${body}`;
const preserved = (source) => ET.fromstring(source, { preserve: true });

describe.each([{}, { recover: true }, { preserve: true }])('reading with %j', (options) => {
  test('references to controls, also in entities', () => {
    const dtd = `<!DOCTYPE r [<!ENTITY e "&#2;"><!ENTITY m "<b c='&#4;'>&#3;</b>">]>`;
    const root = ET.fromstring(v11(`${dtd}<r a="&#1;&e;">&#x1b;&e;&m;</r>`), options);
    const values = [root.get('a'), root.text, root[0].text, root[0].get('c')];
    expect(values).toEqual(['\x01\x02', '\x1b\x02', '\x03', '\x04']);
  });

  test('U+0085 and U+2028 end lines', () => {
    const root = ET.fromstring(v11('<r a="1\x852">a\r\x85b\u2028c&#133;</r>'), options);
    expect([root.get('a'), root.text]).toEqual(['1 2', 'a\nb\nc\x85']);
  });
});

test('a document that is fed in pieces is read the same', () => {
  const parser = new ET.XMLParser();
  for (const character of v11('<r>&#1;\r\x85</r>')) parser.feed(character);
  expect(parser.close().text).toBe('\x01\n');
});

test('U+0000 and literal controls are refused, and 1.0 is as strict as ever', () => {
  for (const source of [v11('<r>&#0;</r>'), v11('<r>\x01</r>'), '<r>&#1;</r>'])
    expect(() => ET.fromstring(source)).toThrow(ET.ParseError);
  expect(ET.fromstring('<r>\x85</r>').text).toBe('\x85');
});

test('texts, values and CDATA get references', () => {
  const root = preserved(v11('<r><a><![CDATA[x]]></a></r>'));
  root.text = '<\x1b\x7f';
  root.set('k', '\x85"\u2028');
  root[0].text = 'x\x01y';
  expect(ET.tostring(root)).toBe(
    v11('<r k="&#133;&quot;&#8232;">&lt;&#27;&#127;<a><![CDATA[x]]>&#1;<![CDATA[y]]></a></r>'),
  );
});

test.each([ET.Comment('\x85'), ET.PI('p', '\x01')])('a comment or PI cannot hold one', (node) => {
  const root = preserved(v11('<r/>'));
  root.append(node);
  expect(() => ET.tostring(root)).toThrow(
    /XML 1.1 takes U\+00(85|01) only as a character reference/,
  );
});

test('a literal line end stays one', () => {
  const source = v11('<r><a>x\x85y</a></r>');
  const root = preserved(source);
  expect(ET.tostring(root)).toBe(source);
  expect(ET.tostring(root[0])).toBe('<a>x\ny</a>');
  expect(ET.fromstring(ET.tostring(root, 'us-ascii'))[0].text).toBe('x\ny');
});

test('a part with a control needs the declaration', () => {
  const [part] = preserved(v11('<r><a>&#1;</a></r>'));
  expect(() => ET.tostring(part)).toThrow(/only XML 1.1 allows.*xml_declaration/);
  expect(ET.fromstring(ET.tostring(part, { xml_declaration: true })).text).toBe('\x01');
});

test('an element keeps its meaning in a document of the other version', () => {
  const part = '<a k="1\x852">x\x85<![CDATA[\u2028]]></a>';
  for (const [from, to] of [
    [part, v11('<r/>')],
    [v11(part), '<r/>'],
  ]) {
    const [element, root] = [preserved(from), preserved(to)];
    root.append(element);
    const [read] = ET.fromstring(ET.tostring(root));
    expect([read.text, read.get('k')]).toEqual([element.text, element.get('k')]);
  }
  const root = preserved('<r/>');
  root.append(preserved(v11('<a k="&#1;"/>')));
  expect(() => ET.tostring(root)).toThrow(/U\+0001/);
});

test('xmlfile can declare 1.1', () => {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'xml11-'));
  const name = path.join(folder, 'out.xml');
  ET.xmlfile(name, (file) => {
    file.write_declaration({ version: '1.1' });
    file.element('r', () => file.write('\x1b'));
  });
  const written = fs.readFileSync(name, 'utf8');
  fs.rmSync(folder, { recursive: true });
  expect(written).toBe("<?xml version='1.1' encoding='utf-8'?>\n<r>&#27;</r>");
});
