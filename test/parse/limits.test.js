const ET = require('xml-etree');
const { runScript, scratchFile, thrownBy } = require('../support/helpers');

test.each([
  ['depth', 2, '<a><b><c/></b></a>'],
  ['token_size', 20, `<a>${'x'.repeat(21)}</a>`],
  ['token_size', 20, `<a k="${'x'.repeat(20)}"/>`],
  ['token_size', 20, `<a>${'xxxxx<!---->'.repeat(5)}</a>`],
  ['document_size', 6, '<a></a>'],
  ['entity_expansion', 0, '<!DOCTYPE a [<!ENTITY e "x">]><a>&e;</a>'],
  ['entity_expansion', 0, '<!DOCTYPE a [<!ATTLIST a k CDATA "x">]><a/>'],
  ['entity_depth', 1, '<!DOCTYPE a [<!ENTITY e "&f;"><!ENTITY f "x">]><a>&e;</a>'],
])('%s of %i refuses %s, and says how to raise it', (name, value, source) => {
  const limits = { [name]: value };
  for (const read of [
    () => ET.fromstring(source, { limits }),
    () => ET.fromstringlist([...source], { limits }),
    () => ET.parse(scratchFile(source), { limits }),
  ]) {
    expect(thrownBy(read)).toMatchObject({
      code: 'limit',
      message: expect.stringContaining(`{ limits: { ${name}:`),
    });
  }
  expect(ET.fromstring(source, { limits: { [name]: Infinity } }).tag).toBe('a');
});

test('a document that is not kept whole has no limit on its size', () => {
  const [bytes, limits] = [Buffer.from('<a><b/></a>'), { document_size: 1 }];
  expect([...ET.iterparse(bytes, { limits })]).toHaveLength(2);
  expect(ET.fromstring(bytes, new ET.XMLParser({ limits, target: { close: () => 'done' } }))).toBe(
    'done',
  );
});

test('a wrong limit is an error', () => {
  expect(() => ET.fromstring('<a/>', { limits: { dept: 1 } })).toThrow(/Did you mean "depth"/);
  expect(() => ET.fromstring('<a/>', { limits: { depth: NaN } })).toThrow(/0 or more/);
});

test('the defaults let large, honest input through', () => {
  const long = '中'.repeat(11e6);
  const root = ET.fromstring(`<a><!--${long}--><?p ${long}?><![CDATA[${long}]]></a>`, {
    insert_comments: true,
  });
  expect([root[0].text.length, root[0].tail.length]).toEqual([long.length, long.length]);
  expect(thrownBy(() => ET.fromstring(`<a><!--${long}--x--></a>`)).position).toEqual([
    1,
    long.length + 7,
  ]);
  const entities = `<!DOCTYPE a [<!ENTITY e "${'x'.repeat(50)}">]><a>${'&e;'.repeat(200_000)}</a>`;
  expect(ET.fromstring(entities).text).toHaveLength(1e7);
});

test("a name too long for xmldom's patterns is a limit, not a syntax error", () => {
  expect(thrownBy(() => ET.fromstring(`<${'中'.repeat(12e6)}/>`)).code).toBe('limit');
});

test('a large file may use an entity with markup in every record', () => {
  const source = `<!DOCTYPE a [<!ENTITY e "<b k='1'/><c/>">]><a>${'<r>&e;</r>'.repeat(60_000)}</a>`;
  expect(ET.fromstring(source).findall('r/c')).toHaveLength(60_000);
});

test.each([
  [`'<a>' + 'x\\r\\n'.repeat(7e6) + '</a>'`, '{}'],
  [`'<a>' + 'x\\r\\n'.repeat(7e6) + '</a>'`, '{ preserve: true }'],
  [`'<a>' + 'x\\r\\n'.repeat(7e6) + '</a>'`, '{ recover: true }'],
  [`'<a>' + 'x&amp;'.repeat(2e6) + '</a>'`, '{}'],
])('%s opens with %s inside a 256 MB heap', (source, options) => {
  const run = runScript(`console.log(ET.fromstring(${source}, ${options}).tag)`, {
    flags: ['--max-old-space-size=256'],
  });
  expect(run.stdout).toBe('a\n');
});

const laughs = (seed, use) =>
  `'<!DOCTYPE a [<!ENTITY e0 "${seed}">' + Array.from({ length: 30 }, (_, i) => '<!ENTITY e' + (i + 1) + ' "' + ('&e' + i + ';').repeat(9) + '">').join('') + ']>${use}'`;

test.each([
  ['nested text', `ET.fromstring(${laughs('ha', '<a>&e30;</a>')})`],
  ['nested text in a value', `ET.fromstring(${laughs('ha', '<a k="&e30;"/>')})`],
  ['nested elements', `ET.fromstring(${laughs('<b/>', '<a>&e30;</a>')}, { preserve: true })`],
  ...[
    `'<!--' + 'x'.repeat(3e6) + '-->'`,
    `'<?p ' + 'x'.repeat(3e6) + '?>'`,
    `'<p k="' + 'x'.repeat(3e6) + '"/>'`,
    `'<p/>'.repeat(3e5)`,
    `'x'.repeat(3e6)`,
  ].map((padding) => [
    `nested elements after ${padding}`,
    `ET.fromstring(${laughs('<b/>', `<a>' + ${padding} + '&e30;</a>`)})`,
  ]),
  [
    'many defaults on many elements',
    `ET.fromstring('<!DOCTYPE a [<!ATTLIST b' + Array.from({ length: 5000 }, (_, i) => ' k' + i + ' CDATA ""').join('') + '>]><a>' + '<b/>'.repeat(1e5) + '</a>')`,
  ],
  [
    'a long namespace on many names',
    `ET.fromstring('<a xmlns:p="' + 'u'.repeat(1e5) + '">' + Array.from({ length: 1e5 }, (_, i) => '<b p:k' + i + '=""/>').join('') + '</a>')`,
  ],
  ['endless depth', `for (const parser = new ET.XMLParser(); ; ) parser.feed('<a>'.repeat(1000))`],
  [
    'an endless token',
    `const parser = new ET.XMLParser(); for (parser.feed('<a k="'); ; ) parser.feed(Buffer.from('中'.repeat(1e4)))`,
  ],
])('%s meets a limit inside a 256 MB heap', (_, attack) => {
  const run = runScript(`try { ${attack} } catch (error) { console.log(error.code); }`, {
    flags: ['--max-old-space-size=256'],
  });
  expect(run.stdout).toBe('limit\n');
});
