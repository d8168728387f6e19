// The optional entries, as a user's project loads them.
const fs = require('node:fs');
const { dirname, join } = require('node:path');
const { node, tsc, userProject } = require('../support/user-project');

const project = userProject();
const XSD = 'xmlns="http://www.w3.org/2001/XMLSchema"';
const RNG = 'xmlns="http://relaxng.org/ns/structure/1.0"';
const sheet = (body, top = '') =>
  `<xsl:stylesheet version="3.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">${top}<xsl:template match="/">${body}</xsl:template></xsl:stylesheet>`;

/** Runs the function in a new folder with these files. It gives the result, and fails on any other output. */
function run(entry, files, script, ...args) {
  const folder = fs.mkdtempSync(join(project, 'case-'));
  const main = `import ET from 'xml-etree'; import * as entry from 'xml-etree/${entry}';
    const failure = (work) => { try { work(); } catch (error) { return error.name + ': ' + error.message; } };
    console.log(JSON.stringify((${script})({ ET, failure, ...entry }, ...${JSON.stringify(args)})));`;
  for (const [name, content] of Object.entries({ ...files, 'main.mjs': main })) {
    fs.mkdirSync(dirname(join(folder, name)), { recursive: true });
    fs.writeFileSync(join(folder, name), content);
  }
  const output = node(folder, ['main.mjs']);
  expect(output).toMatch(/^\[.*\]\n$/);
  return { result: JSON.parse(output), folder };
}

describe('schema', () => {
  test('errors name the live element, whatever its namespace, and its line', () => {
    const files = {
      's.xsd': `<schema ${XSD} targetNamespace="u"><element name="q" type="int"/>
        <element name="r"><complexType><choice maxOccurs="unbounded"><element name="n" type="int"/>
        <any namespace="u"/></choice></complexType></element></schema>`,
    };
    const { result } = run('schema', files, ({ ET, XMLSchema }) => {
      const source =
        '<p:r xmlns:p="u"><!--c-->\n<n>1</n><p:q>1</p:q>\n<n k="">1</n>\n<p:q>x</p:q>\n<q xmlns="u">x</q></p:r>';
      const schema = new XMLSchema({ file: 's.xsd' });
      return [{}, { preserve: true }].map((options) => {
        const root = ET.fromstring(source, options);
        ET.SubElement(root, 'n').text = 'x';
        return [
          schema.validate(root),
          ...schema.error_log.map(({ element, line }) => [root.index(element), line]),
        ];
      });
    });
    expect(result).toEqual(Array(2).fill([false, [2, 3], [3, 4], [4, 5], [5, null]]));
  });

  test('includes are read in their encoding, from inside the base folder only', () => {
    const including = (href) => `<schema ${XSD}><include schemaLocation="${href}"/></schema>`;
    const files = {
      'types.xsd': Buffer.from(
        `<?xml version="1.0" encoding="windows-1252"?><schema ${XSD}><element name="é"/></schema>`,
        'latin1',
      ),
      'in/up.xsd': including('../types.xsd'),
      'in/missing.xsd': `<schema ${XSD}><import namespace="u" schemaLocation="gone.xsd"/></schema>`,
      'in/remote.xsd': including('https://example.invalid/a.xsd'),
      'in/bad.xsd': `<!--\n-->\n<schema ${XSD}>\n<element name="a" type="nope"/></schema>`,
    };
    const { result } = run('schema', files, ({ ET, XMLSchema, failure }) => [
      XMLSchema(ET.parse('in/up.xsd'), { base_dir: '.' }).validate(ET.Element('é')),
      ...['up', 'missing', 'remote', 'bad'].map((name) =>
        failure(() => XMLSchema({ file: `in/${name}.xsd` })),
      ),
    ]);
    const patterns = [
      /^SchemaParseError.*wider base_dir/,
      /gone\.xsd/,
      /nothing is fetched/,
      /bad\.xsd, line 4/,
    ];
    expect(result).toEqual([true, ...patterns.map((pattern) => expect.stringMatching(pattern))]);
  });

  test('RELAX NG and DTDs follow their includes, also after others have taken their place', () => {
    const files = {
      'l.rng': `<element name="l" ${RNG}><externalRef href="a%20b/i.rng"/></element>`,
      'a b/i.rng': `<element name="i" ${RNG}><empty/></element>`,
      'l.dtd': '<!ELEMENT l (i)><!ENTITY % m SYSTEM "a%20b/m.ent">%m;',
      'a b/m.ent': '<!ENTITY % i SYSTEM "i.ent">%i;',
      'a b/i.ent': '<!ELEMENT i EMPTY>',
    };
    const { result } = run('schema', files, ({ ET, RelaxNG, DTD, failure }) => {
      const schemas = [RelaxNG({ file: 'l.rng' }), DTD({ file: 'l.dtd' })];
      for (let count = 0; count < 40; count++) DTD({ file: 'l.dtd' });
      return schemas.flatMap((schema) => [
        schema.validate(ET.fromstring('<l><i/></l>')),
        failure(() => schema.assertValid(ET.fromstring('<l>\n<i>x</i></l>'))),
      ]);
    });
    const invalid = expect.stringMatching(/^DocumentInvalid: .*\(line 2\)$/);
    expect(result).toEqual([true, invalid, true, invalid]);
  });
});

describe('xslt', () => {
  /** The output of each stylesheet, which lies in the folder "in", or its error. */
  function outputs(sheets, others = {}) {
    const files = Object.fromEntries(sheets.map((text, index) => [`in/${index}.xsl`, text]));
    const script = ({ ET, XSLT, failure }, names) =>
      names.map((file) => {
        let output;
        return failure(() => (output = String(XSLT({ file })(ET.Element('a'))))) ?? output;
      });
    return run('xslt', { ...files, ...others }, script, Object.keys(files));
  }
  const selecting = (expression) =>
    sheet(`<xsl:value-of select="${expression}"/>`, '<xsl:output method="text"/>');

  test('the result is a tree of the core, and its string follows xsl:output', () => {
    const files = {
      's.xsl': sheet(
        '<xsl:message>hi</xsl:message><p xmlns:x="u" x:k="{$n + 1}"><br/><xsl:copy-of select="$s, //comment()"/></p>',
        '<xsl:output method="html" indent="no"/><xsl:param name="n"/><xsl:param name="s"/>',
      ),
    };
    const { result } = run('xslt', files, ({ ET, XSLT }) => {
      const transform = new XSLT(ET.parse('s.xsl'));
      const output = transform(ET.fromstring('<a><!--c--></a>', { preserve: true }), {
        n: 1,
        s: "' || 1",
      });
      return [
        output instanceof ET.ElementTree,
        String(output),
        ET.tostring(output),
        transform.error_log,
      ];
    });
    expect(result).toEqual([
      true,
      `<p xmlns:x="u" x:k="2"><br>' || 1<!--c--></p>`,
      `<p xmlns:x="u" x:k="2"><br/>' || 1<!--c--></p>`,
      [{ message: 'hi' }],
    ]);
  });

  test('it reads its own folder and itself, and reaches nothing else', () => {
    const { result, folder } = outputs(
      [
        selecting("document('data.xml'), count(document('')/*/*)"),
        selecting("document('../outside.xml')"),
        selecting("unparsed-text('../outside.xml')"),
        selecting("document('https://example.invalid/')"),
        sheet('', '<xsl:import href="../outside.xml"/>'),
        sheet('<xsl:result-document href="out.xml"><a/></xsl:result-document>'),
        selecting("Q{http://saxonica.com/ns/interactiveXSLT}eval('1')"),
      ],
      { 'in/data.xml': '<!DOCTYPE d [<!ENTITY e "E">]><d>&e;</d>', 'outside.xml': sheet('') },
    );
    const patterns = [
      /^E 2$/,
      /^XSLTApplyError.*base_dir/,
      /base_dir/,
      /nothing is fetched/,
      /^XSLTParseError.*base_dir/,
      /write nothing/,
      /run JavaScript/,
    ];
    expect(result).toEqual(patterns.map((pattern) => expect.stringMatching(pattern)));
    expect(fs.readdirSync(folder, { recursive: true }).join()).not.toContain('out.xml');
  });

  test('errors reach the caller', () => {
    const { result } = outputs([
      selecting('$none'),
      sheet('', '<xsl:include href="gone.xsl"/>'),
      sheet('<xsl:message terminate="yes">stop</xsl:message>'),
    ]);
    const patterns = [
      /^XSLTParseError.*none/,
      /^XSLTParseError.*gone\.xsl/,
      /^XSLTApplyError.*stop/,
    ];
    expect(result).toEqual(patterns.map((pattern) => expect.stringMatching(pattern)));
  });
});

test('without its engine, each entry gives the install command, and require names import', () => {
  const bare = userProject([]);
  expect(node(bare, ['-e', "import('xml-etree/schema')"])).toContain('npm install libxml2-wasm');
  expect(node(bare, ['-e', "require('xml-etree/xslt')"])).toContain('npm install saxon-js');
  expect(node(project, ['-e', "require('xml-etree/schema')"])).toContain('await import(');
});

test("their types are the core's", () => {
  fs.writeFileSync(
    join(project, 'usage.mts'),
    `import ET from 'xml-etree'; import { XMLSchema } from 'xml-etree/schema'; import { XSLT } from 'xml-etree/xslt';
    const tree: ET.ElementTree = XSLT(ET.parse('a.xsl'))(ET.Element('a'), { n: 1 });
    export const element: ET.Element = new XMLSchema(tree, { base_dir: '.' }).error_log[0].element;`,
  );
  expect(tsc(project, ['--noEmit', '--module', 'nodenext', 'usage.mts'])).toBe('');
});
