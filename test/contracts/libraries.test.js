// What src/xpath/engine.ts and src/encoding assume. Read these before an upgrade.
const iconv = require('iconv-lite');
const ET = require('xml-etree');
const xpath = require('xpath');

describe('xpath', () => {
  const parts = () => [
    xpath.XNodeSet.prototype.add,
    xpath.XNodeSet.prototype.stringForNode,
    xpath.PathExpr.applyStep,
    xpath.PathExpr.applySteps,
  ];
  const root = ET.fromstring(`<r>${'<a>t</a>'.repeat(100)}</r>`);
  afterEach(() => jest.restoreAllMocks());

  test('a node set is its nodes, its size and a cached order', () => {
    const set = new xpath.XNodeSet();
    set.add('node');
    expect({ ...set }).toEqual({ nodes: ['node'], size: 1, tree: null });
  });

  test('is as it was after a query, even one that fails', () => {
    const before = parts();
    root.xpath('a');
    expect(() => root.xpath('count(1)')).toThrow();
    expect(before.map((part) => typeof part)).toEqual(Array(4).fill('function'));
    expect(parts()).toEqual(before);
  });

  test('looks our replacements up at each use, so its scanning and recursive parts do not run', () => {
    const add = jest.spyOn(xpath.XNodeSet.prototype, 'add');
    const recursive = jest.spyOn(xpath.XNodeSet.prototype, 'stringForContainerNode');
    const step = jest.spyOn(xpath.PathExpr, 'applyStep');
    expect(root.xpath('string(a/../a[last()])')).toBe('t');
    expect(add.mock.calls.length).toBeLessThan(30);
    expect([recursive.mock.calls.length, step.mock.calls.length]).toEqual([0, 102]);
  });
});

describe('iconv-lite', () => {
  test('marks bad bytes with U+FFFD, and a missing character with "?"', () => {
    expect([iconv.decode(Buffer.of(0x81), 'cp1252'), String(iconv.encode('中', 'cp1252'))]).toEqual(
      ['\uFFFD', '?'],
    );
  });

  test('holds half a character back, and gives it up at the end', () => {
    const decoder = iconv.getDecoder('gbk');
    expect([
      decoder.write(Buffer.of(0xd6)),
      decoder.write(Buffer.of(0xd0, 0xd6)),
      decoder.end(),
    ]).toEqual(['', '中', '\uFFFD']);
  });
});
