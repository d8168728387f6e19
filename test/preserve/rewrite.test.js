const ET = require('xml-etree');

const set = (root) => root.set('v', 'é€');

test('a string keeps its mark, declaration and line ends', () => {
  const source = (value) =>
    `\uFEFF<?xml version="1.0" encoding="latin1"?>\r\n<a v='${value}'/>\r\n`;
  expect(ET.rewrite(source('1'), set)).toBe(source('é€'));
});

test('bytes keep their encoding', () => {
  const source = (value) =>
    Buffer.from(`<?xml version="1.0" encoding="latin1"?><a v="${value}"/>`, 'latin1');
  expect(ET.rewrite(new Uint8Array(source('1')), set)).toEqual(source('é&#8364;'));
});

test('an async change is awaited, and every failure is a rejection', async () => {
  const later = async (root) => set(await Promise.resolve(root));
  await expect(ET.rewrite('<a/>', later)).resolves.toBe('<a v="é€"/>');
  await expect(ET.rewrite('<a>', later)).rejects.toThrow(ET.ParseError);
});

test('it keeps harmless faults, and refuses a guessed structure', () => {
  expect(ET.rewrite('<a>x & y</a>', set, { recover: true })).toBe('<a v="é€">x & y</a>');
  expect(() => ET.rewrite('<a><b></a>', set, { recover: true })).toThrow(/had to be guessed/);
});

test('it gives only whole documents', () => {
  expect(() => ET.rewrite('<a/>', (root) => (root.tail = 'x'))).toThrow(/after the root/);
});
