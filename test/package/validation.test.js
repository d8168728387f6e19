// Verdicts of `xml-etree/schema`: nothing is skipped, nothing is printed, and no verdict is guessed.
const { join } = require('node:path');
const { pathToFileURL } = require('node:url');
const { folderWith, run } = require('../cli/run');
const { PROJECT } = require('../support/helpers');
const { node } = require('../support/user-project');

const RNG = 'xmlns="http://relaxng.org/ns/structure/1.0"';
const xsd = (body, more = '') =>
  `<schema xmlns="http://www.w3.org/2001/XMLSchema" ${more}>${body}</schema>`;
const INT = '<element name="n" type="int"/>';
const RNG_INT = `<element name="n" ${RNG}><value>1</value></element>`;
const including = (href) => xsd(`<include schemaLocation="${href}"/>`);
const importing = (href) => `<import namespace="u" schemaLocation="${href}"/>`;
const LAX =
  '<element name="n"><complexType><sequence><any processContents="lax"/></sequence></complexType></element>';
const IN_U = ['<n><n xmlns="u">1</n></n>', '<n><n xmlns="u">x</n></n>'];
const PLAIN = ['<n>1</n>', '<n>x</n>'];

/** Runs the function in a folder with these files. Anything else that is printed fails the test. */
function inFolder(files, script, ...args) {
  const main = `import ET from 'xml-etree'; import * as schemas from 'xml-etree/schema'; import { XSLT } from 'xml-etree/xslt';
    process.chdir(${JSON.stringify(folderWith(files))});
    const attempt = (work) => { try { return work(); } catch (error) { return error.name + ': ' + error.message; } };
    console.log(JSON.stringify((${script})({ ET, XSLT, attempt, ...schemas }, ...${JSON.stringify(args)})));`;
  return JSON.parse(node(PROJECT, ['--input-type=module', '-e', main]));
}

/** For each `[kind, options, documents]`, the verdicts or the error. */
const verdicts = (files, cases) =>
  inFolder(
    files,
    ({ ET, attempt, ...kinds }, cases) =>
      cases.map(([kind, options, documents]) =>
        attempt(() => {
          const schema = kinds[kind](options);
          return documents.map((text) => schema.validate(ET.fromstring(text)));
        }),
      ),
    cases,
  );

/** Each way to load a file: the kind, a schema that loads `href`, that file, and a valid and an invalid document. */
const WAYS = {
  import: [
    'XMLSchema',
    (href) => xsd(importing(href) + LAX),
    xsd(INT, 'targetNamespace="u"'),
    IN_U,
  ],
  include: ['XMLSchema', including, xsd(INT), PLAIN],
  redefine: ['XMLSchema', (href) => xsd(`<redefine schemaLocation="${href}"/>`), xsd(INT), PLAIN],
  externalRef: ['RelaxNG', (href) => `<externalRef ${RNG} href="${href}"/>`, RNG_INT, PLAIN],
  grammar: [
    'RelaxNG',
    (href) => `<grammar ${RNG}><include href="${href}"/></grammar>`,
    `<grammar ${RNG}><start>${RNG_INT}</start></grammar>`,
    PLAIN,
  ],
  entity: [
    'DTD',
    (href) => `<!-- " --><!ELEMENT n EMPTY><!ENTITY % m PUBLIC '-//m' "${href}">%m;`,
    '<!ATTLIST n größe (groß) #REQUIRED>',
    ['<n größe="groß"/>', '<n/>'],
  ],
};

describe.each(Object.entries(WAYS))('%s', (_, [kind, loading, loaded, documents]) => {
  test('any name of a file works, also in a folder with an odd name', () => {
    const names = [
      ...['a b', 'é', 'a~1', '100%', 'a#b', 'a%41', "[a]'{b}^"].map((name) => [name, name]),
      ['c%20d', 'c d'],
      ['sub\\e', 'sub/e'],
    ];
    const files = {};
    const cases = names.map(([href, name], index) => {
      const folder = `ü ~#%20 ${index}`;
      Object.assign(files, { [`${folder}/main`]: loading(href), [`${folder}/${name}`]: loaded });
      return [kind, { file: `${folder}/main` }, documents];
    });
    expect(verdicts(files, cases)).toEqual(names.map(() => [true, false]));
  });

  test('what cannot be loaded is named, and a copy can stand in for a URL', () => {
    const url = 'http://example.invalid/a b?v=1';
    const files = {
      a: loading('gone file'),
      b: loading('broken'),
      broken: '<!x',
      'c/c': loading(url),
      d: loading('%E9'),
      copy: loaded,
    };
    const options = [
      { file: 'a' },
      { file: 'b' },
      { file: 'c/c' },
      { file: 'd' },
      { file: 'c/c', locations: { [url]: 'copy' } },
    ];
    expect(
      verdicts(
        files,
        options.map((each) => [kind, each, documents]),
      ),
    ).toEqual([
      ...[
        /^SchemaParseError.*gone file/,
        /^SchemaParseError.*broken/s,
        /example\.invalid.*\{ locations/,
        /%E9/,
      ].map((each) => expect.stringMatching(each)),
      [true, false],
    ]);
  });
});

test('nested locations follow copies, xml:base, file URLs and entities', () => {
  const url = 'http://example.invalid/x/a.xsd';
  const files = {
    main: including(url),
    'copies/a': including('b c.xsd'),
    'copies/b c.xsd': xsd(INT),
    other: xsd('<element name="n"/>'),
    based: xsd('<include schemaLocation="a"/>', 'xml:base="copies/"'),
    entity: including('copies/entity'),
    'copies/entity': `<!DOCTYPE schema [<!ENTITY e SYSTEM "e e">]>${xsd('&e;')}`,
    'copies/e e': '<element xmlns="http://www.w3.org/2001/XMLSchema" name="n" type="int"/>',
    'in/main': including(url),
    outside: including(pathToFileURL(join(PROJECT, 'package.json'))),
  };
  const locations = { [url]: 'copies/a' };
  const options = [
    { file: 'main', locations },
    { file: 'main', locations: { ...locations, 'http://example.invalid/x/b c.xsd': 'other' } },
    { file: 'based' },
    { file: 'entity' },
    { file: 'in/main', locations },
    { file: 'outside' },
  ];
  const refused = expect.stringContaining('wider base_dir');
  expect(
    verdicts(
      files,
      options.map((each) => ['XMLSchema', each, PLAIN]),
    ),
  ).toEqual([[true, false], [true, true], [true, false], [true, false], refused, refused]);
});

test('what the engine would skip is an error, and what is harmless is not', () => {
  const files = {
    one: xsd('', 'targetNamespace="u"'),
    two: xsd(INT, 'targetNamespace="u"'),
    twin: xsd(INT, 'targetNamespace="u"'),
    differing: xsd(importing('one') + importing('two') + LAX),
    same: xsd(importing('twin') + importing('two') + LAX),
    indirect: `<!ENTITY % d '<!ENTITY &#37; m SYSTEM "a b">'>%d;%m;<!ELEMENT n ANY>`,
    undeclared: '<!ELEMENT n ANY>%nowhere;',
    harmless: `<!ELEMENT n ANY><!ATTLIST n a CDATA #IMPLIED a CDATA #IMPLIED><!ENTITY % unused SYSTEM "no such">
      <!NOTATION gif SYSTEM "a viewer"><!ENTITY picture SYSTEM "a b.gif" NDATA gif>`,
  };
  const cases = [
    ...['differing', 'same'].map((file) => ['XMLSchema', { file }, IN_U]),
    ...['indirect', 'undeclared', 'harmless'].map((file) => ['DTD', { file }, ['<n/>']]),
  ];
  expect(verdicts(files, cases)).toEqual([
    expect.stringMatching(/two would be skipped/),
    [true, false],
    expect.stringMatching(/^SchemaParseError.*a b/),
    expect.stringMatching(/^SchemaParseError.*nowhere/),
    [true],
  ]);
});

test('a stylesheet reads copies too', () => {
  const sheet = (body) =>
    `<stylesheet version="1.0" xmlns="http://www.w3.org/1999/XSL/Transform">${body}</stylesheet>`;
  const files = {
    main: sheet('<import href="http://example.invalid/a.xsl"/>'),
    copy: sheet('<output method="text"/><template match="/">copied</template>'),
  };
  const script = ({ ET, XSLT, attempt }) =>
    [{ 'http://example.invalid/a.xsl': 'copy' }, null].map((locations) =>
      attempt(() => String(XSLT({ file: 'main', locations })(ET.Element('a')))),
    );
  expect(inFolder(files, script)).toEqual(['copied', expect.stringContaining('{ locations')]);
});

test('a dangling reference names its own element, on a shared line and in a long document', () => {
  const files = {
    XMLSchema:
      xsd(`<element name="r"><complexType><sequence><element name="p" maxOccurs="unbounded"><complexType>
      <attribute name="id" type="string"/><attribute name="to" type="string"/></complexType></element></sequence></complexType>
      <key name="K"><selector xpath="p"/><field xpath="@id"/></key>
      <keyref name="R" refer="k:K" xmlns:k="u"><selector xpath="p"/><field xpath="@to"/></keyref></element>`)
        .replace(/<(\/?)/g, '<$1x:')
        .replace('xmlns=', 'xmlns:x=')
        .replaceAll('"string', '"x:string')
        .replace('k:K', 'K'),
    RelaxNG: `<element name="r" ${RNG} datatypeLibrary="http://www.w3.org/2001/XMLSchema-datatypes"><oneOrMore><element name="p">
      <attribute name="id"><data type="ID"/></attribute><optional><attribute name="to"><data type="IDREF"/></attribute></optional></element></oneOrMore></element>`,
    DTD: '<!ELEMENT r (p+)><!ELEMENT p EMPTY><!ATTLIST p id ID #REQUIRED to IDREF #IMPLIED>',
  };
  const script = ({ ET, ...kinds }) =>
    ['XMLSchema', 'RelaxNG', 'DTD'].map((kind) => {
      const count = kind === 'XMLSchema' ? 66000 : 5;
      const root = ET.fromstring('<r>\n\n</r>');
      for (let id = 0; id < count; id++) ET.SubElement(root, 'p', { id: `p${id}` });
      for (const index of [1, -2]) root[index].set('to', 'nowhere');
      const schema = kinds[kind]({ file: kind });
      schema.validate(root);
      return schema.error_log
        .map(({ element, message }) => message.includes('nowhere') && element.get('id'))
        .sort();
    });
  expect(inFolder(files, script)).toEqual([
    ['p1', 'p65998'],
    ['p1', 'p3'],
    ['p1', 'p3'],
  ]);
});

describe('check --schema', () => {
  const schema = xsd(
    '<element name="n"><simpleType><restriction base="string"><length value="1"/></restriction></simpleType></element>',
  );
  const check = (document, ...options) =>
    run(['check', '--schema', 's.xsd', ...options, 'd'], { 's.xsd': schema, d: document });

  test.each([
    ['<!DOCTYPE n SYSTEM "n.dtd"><n>&e;</n>', 2, /^d: Cannot validate <n>.*&e; .* not read\.\n$/],
    ['<!DOCTYPE n [<!ENTITY e SYSTEM "e"><!ENTITY f "&e;">]><n>&f;</n>', 2, /Cannot validate/],
    ['<!DOCTYPE n SYSTEM "n.dtd"><n a="&e;">x</n>', 2, /Cannot validate/],
    ['<!DOCTYPE n SYSTEM "n.dtd" [<!ENTITY e "x">]><n>&e;</n>', 0, /^$/],
    ['<?xml version="1.1"?><n>&#x1b;</n>', 2, /Cannot validate.*U\+001B/],
    ['<?xml version="1.1"?><n>\r\u0085</n>', 0, /^$/],
    ['<?xml version="1.1"?><n>&#x85;&#x2028;</n>', 1, /length/],
    ['<n xmlns:p="a b">x</n>', 2, /Cannot validate.*a b/],
  ])('%j gets the right verdict or none', (document, status, message) => {
    expect(check(document)).toMatchObject({ status, stderr: expect.stringMatching(message) });
  });

  test('--location names a copy', () => {
    const url = 'http://example.invalid/?xsd=1';
    const files = { 's.xsd': including(url), copy: xsd(INT), d: '<n>1</n>' };
    const withOptions = (...options) => run(['check', '--schema', 's.xsd', ...options, 'd'], files);
    expect(withOptions().stderr).toContain(`--location ${url}=FILE`);
    expect(withOptions('--location', `${url}=copy`)).toMatchObject({ status: 0, stderr: '' });
    expect(withOptions('--location', 'copy').stderr).toContain('takes URL=FILE');
  });
});
