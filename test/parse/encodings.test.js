const fs = require('node:fs');
const { pathToFileURL } = require('node:url');
const { gzipSync } = require('node:zlib');
const iconv = require('iconv-lite');
const ET = require('xml-etree');
const { scratchFile, scratchFolder, thrownBy } = require('../support/helpers');

const declaring = (name, text) => `<?xml version="1.0" encoding="${name}"?>\r\n<a>${text}</a>`;
const byteByByte = (bytes) => ET.fromstringlist([...bytes].map((byte) => Uint8Array.of(byte)));

describe.each([
  ['UTF-8', 'utf8', '', 'é😀\uFFFD'],
  ['UTF-8', 'utf8', '\uFEFF', 'é'],
  ['UTF-16', 'utf16le', '\uFEFF', 'é😀'],
  ['UTF-16', 'utf16be', '\uFEFF', 'é😀'],
  ['UTF-16BE', 'utf16be', '', 'é'],
  ['UTF-32', 'utf32le', '\uFEFF', '😀'],
  ['ISO-8859-1', 'latin1', '', 'é\u0080'],
  ['iso-8859-15', 'iso885915', '', '€'],
  ['windows-1252', 'cp1252', '', '€é'],
  ['windows-1251', 'cp1251', '', 'Привет'],
  ['GBK', 'gbk', '', '中文'],
  ['Shift_JIS', 'sjis', '', '表示'],
  ['EUC-KR', 'euckr', '', '한글'],
])('%s as %s with the mark %j', (name, codec, mark, text) => {
  const saved = (content) =>
    iconv.encode(mark + declaring(name, content), codec, { addBOM: false });

  test('is read whole, and byte by byte', () => {
    expect([ET.fromstring(saved(text)).text, byteByByte(saved(text)).text]).toEqual([text, text]);
  });

  test('is edited in place', () => {
    const path = scratchFile(saved(text), 'dépôt de données.xml');
    ET.edit(pathToFileURL(path), (root) => (root.text += `\n${text}`));
    expect(fs.readFileSync(path)).toEqual(saved(`${text}\r\n${text}`));
  });
});

test.each([
  ['\n<a>caf\xE9</a>', 'wrong-encoding', [2, 6], /not valid UTF-8.*windows-1252/],
  ['<a/>\xC3', 'wrong-encoding', [1, 4], /cut off/],
  [declaring('us-ascii', '\xE9'), 'wrong-encoding', [2, 3], /us-ascii/],
  [declaring('windows-1252', '\x81'), 'wrong-encoding', [2, 3], /windows-1252/],
  [declaring('Shift_JIS', '\x81 '), 'wrong-encoding', [2, 3], /Shift_JIS/],
  ['\xFF\xFE<\0a\0>\0\0\xDC', 'wrong-encoding', [1, 3], /UTF-16LE/],
  [declaring('utf-16', ''), 'wrong-encoding', [1, 30], /saved as UTF-8.*encoding: 'UTF-8'/],
  [`\xEF\xBB\xBF${declaring('latin1', '')}`, 'wrong-encoding', [1, 30], /saved as UTF-8/],
  [gzipSync('<a/>').toString('latin1'), 'wrong-encoding', [1, 0], /gzip/],
  ...['klingon', 'base64', 'utf-7', 'constructor'].map((name) => [
    declaring(name, ''),
    'unknown-encoding',
    [1, 30],
    new RegExp(name),
  ]),
])('refuses the bytes %j', (text, code, position, message) => {
  const bytes = Buffer.from(text, 'latin1');
  for (const read of [() => ET.fromstring(bytes), () => byteByByte(bytes)]) {
    expect(thrownBy(read)).toMatchObject({
      code,
      position,
      message: expect.stringMatching(message),
    });
  }
});

test('the encoding option overrides the claim, and a string ignores it', () => {
  expect(
    ET.fromstring(Buffer.from(declaring('utf-16', '\x80'), 'latin1'), { encoding: 'cp1252' }).text,
  ).toBe('€');
  expect(ET.fromstring(`\uFEFF${declaring('klingon', 'é')}`).text).toBe('é');
  expect(() => ET.fromstring('<a/>', { encoding: 'klingon' })).toThrow(
    /Unknown encoding "klingon"/,
  );
});

describe('parse', () => {
  test('takes a path, a URL, a descriptor and any kind of bytes', () => {
    const path = scratchFile('<a/>');
    const descriptor = fs.openSync(path);
    const bytes = new TextEncoder().encode('<a/>');
    for (const source of [path, pathToFileURL(path), descriptor, bytes, bytes.buffer])
      expect(ET.parse(source).getroot().tag).toBe('a');
    fs.closeSync(descriptor);
    expect([
      ET.ElementTree({ file: path }).getroot().tag,
      ET.ElementTree().parse(path).tag,
    ]).toEqual(['a', 'a']);
  });

  test('names the file in an error', () => {
    const path = scratchFile('<a>');
    expect(thrownBy(() => ET.parse(path))).toMatchObject({
      filename: path,
      message: expect.stringContaining(path),
    });
  });

  test('says what to use for what it cannot take', () => {
    expect(() => ET.parse('<a/>')).toThrow(/fromstring/);
    expect(() => ET.parse(new ReadableStream())).toThrow(/parseAsync/);
    expect(() => ET.parse(new URL('https://example.invalid/'))).toThrow(/Only file: URLs/);
    expect(() => ET.parse(scratchFolder())).toThrow(/is a folder/);
  });
});
