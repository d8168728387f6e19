const fs = require('node:fs');
const ET = require('xml-etree');
const { filesBeside, readText, scratchFile } = require('../support/helpers');

const latin1 = (text) => Buffer.from(text, 'latin1');

function written(source, options) {
  const path = scratchFile('');
  ET.ElementTree(ET.fromstring(source, { preserve: true })).write(path, options);
  return fs.readFileSync(path);
}

describe('options win over the source, and the declaration stays true', () => {
  const LEGACY = latin1("<?xml version='1.0' encoding='latin1'?>\r\n<a k='é'>é<![CDATA[é]]></a>");

  test.each([
    [LEGACY, { encoding: 'ISO-8859-1' }, LEGACY],
    [LEGACY, { encoding: 'unicode' }, LEGACY.toString('latin1').replace('latin1', 'utf-8')],
    [
      LEGACY,
      { encoding: 'utf-8' },
      "<?xml version='1.0' encoding='utf-8'?>\r\n<a k='é'>é<![CDATA[é]]></a>",
    ],
    [LEGACY, { encoding: 'us-ascii', xml_declaration: false }, "<a k='&#233;'>&#233;&#233;</a>"],
    [LEGACY, { xml_declaration: false }, "<a k='é'>é<![CDATA[é]]></a>"],
    [
      '<a>é</a>',
      { encoding: 'cp1252' },
      latin1('<?xml version="1.0" encoding="cp1252"?>\n<a>é</a>'),
    ],
    ['<a/>', { xml_declaration: true }, '<?xml version="1.0" encoding="UTF-8"?>\n<a/>'],
    [
      '<?xml version="1.0" ?><a/>',
      { encoding: 'utf-16', standalone: true },
      Buffer.from('\uFEFF<?xml version="1.0" encoding="utf-16" standalone="yes" ?><a/>', 'utf16le'),
    ],
    [Buffer.from('\uFEFF<a/>'), { encoding: 'utf-8' }, '\uFEFF<a/>'],
    [Buffer.from('\uFEFF<a/>', 'utf16le'), { encoding: 'utf-8' }, '<a/>'],
    [LEGACY.toString('latin1'), {}, LEGACY],
    [
      '<!DOCTYPE a [<!ENTITY e "x">]><a>&e;</a>',
      { doctype: '<!DOCTYPE a>' },
      '<!DOCTYPE a><a>x</a>',
    ],
    ['<a><b /></a>', { short_empty_elements: false }, '<a><b></b></a>'],
    ['<!--c--><a><b/></a>\n', { pretty_print: true }, '<!--c--><a>\n  <b/>\n</a>\n'],
  ])('%# %s with %j', (source, options, expected) => {
    expect(written(source, options)).toEqual(Buffer.from(expected));
  });

  test('a comment that the new encoding lacks is an error', () => {
    expect(() => written('<a>\n<!--é--></a>', 'us-ascii')).toThrow(/line 2.*lacks "é"/);
  });

  test('default_namespace cannot change the prefixes', () => {
    expect(String(written('<a xmlns="u"/>', { default_namespace: 'u' }))).toBe('<a xmlns="u"/>');
    expect(() => written('<p:a xmlns:p="u"/>', { default_namespace: 'u' })).toThrow(
      /prefixes stay/,
    );
  });
});

test('a character with two spellings in Shift_JIS keeps each of them', () => {
  const file = (value) =>
    latin1(
      `<?xml version="1.0" encoding="Shift_JIS"?><a k="${value}">\x87\x90\x81\xE0\x87\x90</a>`,
    );
  const path = scratchFile(file(1));
  ET.edit(path, (root) => root.set('k', 2));
  expect(fs.readFileSync(path)).toEqual(file(2));
});

describe('edit', () => {
  test('says whether it wrote', () => {
    const path = scratchFile('<a k="1"/>');
    const { ino } = fs.statSync(path);
    expect([ET.edit(path, (root) => root.set('k', 1)), fs.statSync(path).ino]).toEqual([
      false,
      ino,
    ]);
    expect([ET.edit(path, (_, tree) => tree.getroot().set('k', 2)), readText(path)]).toEqual([
      true,
      '<a k="2"/>',
    ]);
  });

  test('awaits an async function', async () => {
    const path = scratchFile('<a/>');
    await expect(
      ET.edit(path, async (root) => (root.text = await Promise.resolve('x'))),
    ).resolves.toBe(true);
    expect(readText(path)).toBe('<a>x</a>');
    await expect(ET.edit(scratchFile('<a>'), async () => {})).rejects.toBeInstanceOf(ET.ParseError);
  });

  test.each([
    [
      'throws',
      (root) => {
        root.text = 'x';
        throw new Error('stop');
      },
      'stop',
    ],
    [
      'rejects',
      async (root) => {
        root.text = 'x';
        throw new Error('stop');
      },
      'stop',
    ],
    ['makes the tree ill-formed', (root) => (root.text = '\0'), 'U+0000'],
  ])('writes nothing if the function %s', async (_, change, message) => {
    const path = scratchFile('<a/>');
    await expect((async () => ET.edit(path, change))()).rejects.toThrow(message);
    expect([readText(path), filesBeside(path)]).toEqual(['<a/>', ['file.xml']]);
  });

  test("does not overwrite another's change, even one of the same size and time", () => {
    const path = scratchFile('<a/>');
    const { atime, mtime } = fs.statSync(path);
    const change = (root) => {
      root.text = 'mine';
      fs.writeFileSync(path, '<b/>');
      fs.utimesSync(path, atime, mtime);
    };
    expect(() => ET.edit(path, change)).toThrow(
      expect.objectContaining({ code: 'ERR_FILE_CHANGED' }),
    );
    expect([readText(path), filesBeside(path)]).toEqual(['<b/>', ['file.xml']]);
  });

  test('passes options to the parser', () => {
    const path = scratchFile(latin1('<a>é<!--c--></a>'));
    ET.edit(path, (root) => root.remove(root[0]), { encoding: 'latin1', insert_comments: true });
    expect(fs.readFileSync(path)).toEqual(latin1('<a>é</a>'));
  });
});
