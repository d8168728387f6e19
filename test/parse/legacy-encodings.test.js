const fs = require('node:fs');
const iconv = require('iconv-lite');
const ET = require('xml-etree');
const { scratchFile } = require('../support/helpers');

const file = (name, content) =>
  Buffer.from(`<?xml version="1.0" encoding="${name}"?><a>${content}</a>`, 'latin1');
const written = (text, name) =>
  /<a>(.*)<\/a>/s.exec(
    ET.tostring(Object.assign(ET.Element('a'), { text }), name).toString('latin1'),
  )[1];

/** Every code of two bytes that the encoding has, and some longer ones. */
function everyCode(name) {
  const codes = ['\x8F\xB0\xA1', '\x8F\xA2\xB7', '\x94\x39\xFC\x36', '\x81\x35\xF4\x37'];
  for (let code = 0x8140; code <= 0xfefe; code++) {
    if ((code & 0xff) >= 0x40) codes.push(String.fromCharCode(code >> 8, code & 0xff));
  }
  return codes
    .filter((code) => !/[\uFFFD<&]/.test(iconv.decode(Buffer.from(code, 'latin1'), name)))
    .join('');
}

describe.each(['GB2312', 'GBK', 'GB18030', 'Shift_JIS', 'EUC-JP', 'EUC-KR', 'Big5', 'cp950'])(
  '%s',
  (name) => {
    const codes = everyCode(name);
    const bytes = file(name, codes);

    test('gives the same text for any cuts', () => {
      const whole = iconv.decode(Buffer.from(codes, 'latin1'), name);
      for (const size of [1, 3]) {
        const pieces = Array.from({ length: Math.ceil(bytes.length / size) }, (_, at) =>
          bytes.subarray(at * size, (at + 1) * size),
        );
        expect(ET.fromstringlist(pieces).text === whole).toBe(true);
      }
    });

    test('keeps every code through an edit', () => {
      const path = scratchFile(bytes);
      expect(ET.edit(path, () => {})).toBe(false);
      ET.edit(path, (root) => root.set('k', 1));
      expect(
        fs.readFileSync(path, 'latin1') === bytes.toString('latin1').replace('<a>', '<a k="1">'),
      ).toBe(true);
    });
  },
);

test.each([
  ['Shift_JIS', '①～', '&#9312;&#65374;'],
  ['cp932', '①', '\x87\x40'],
  ['GB2312', '中镕', '\xD6\xD0&#38229;'],
  ['GBK', '€', '&#8364;'],
  ['EUC-KR', '똠', '&#46624;'],
  ['EUC-JP', '①', '&#9312;'],
  ['Big5', '€', '&#8364;'],
  ['windows-1255', '\u05BA', '&#1466;'],
  ['macintosh', '€¤', '\xDB&#164;'],
])('%s writes %s as other programs read it', (name, text, expected) => {
  expect(written(text, name)).toBe(expected);
});

test("a file keeps its vendor's character, and new text gets a reference for it", () => {
  const path = scratchFile(file('Shift_JIS', '<!--\x87\x40--><b>\x87\x40</b>'));
  const change = (root) => {
    root[0].text += '.';
    root.set('k', '①');
  };
  ET.edit(path, change, { insert_comments: true });
  expect(fs.readFileSync(path, 'latin1')).toContain(
    '<a k="&#9312;"><!--\x87\x40.--><b>\x87\x40</b>',
  );
});

test('removing one spelling of a character leaves the other', () => {
  const path = scratchFile(file('Shift_JIS', '<b>\x81\xE0</b><c>\x87\x90</c>'));
  ET.edit(path, (root) => root.remove(root[0]));
  expect(fs.readFileSync(path)).toEqual(file('Shift_JIS', '<c>\x87\x90</c>'));
});

test('U+FFFD is a character where the encoding has it, and an unassigned code is an error', () => {
  const root = ET.fromstring('<a>\uFFFD😀</a>');
  for (const name of ['utf-32', 'utf-32be', 'gb18030'])
    expect(ET.fromstring(ET.tostring(root, name)).text).toBe(root.text);
  expect(() => ET.fromstring(file('gb18030', '\x85\x30\x81\x30'))).toThrow(/not valid gb18030/);
  expect(() => ET.fromstring(Buffer.from('<\0\0\0\0\0\x11\0', 'latin1'))).toThrow(
    /not valid UTF-32/,
  );
});

test('TIS-620 has the C1 controls', () => {
  expect(ET.fromstring(file('TIS-620', '\x96\xA1')).text).toBe('\x96ก');
});
