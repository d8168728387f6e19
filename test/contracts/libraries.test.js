// What src/xpath and src/encoding assume. Read these before an upgrade.
const { DOMParser } = require('@xmldom/xmldom');
const iconv = require('iconv-lite');
const ET = require('xml-etree');
const xpath = require('xpath');

describe('xpath', () => {
  const parts = () => [
    xpath.XNodeSet.prototype.add,
    xpath.XNodeSet.prototype.stringForNode,
    xpath.XNodeSet.prototype.addArray,
    xpath.PathExpr.applySteps,
    xpath.XNodeSet.prototype.toArray,
    xpath.XNodeSet.prototype.first,
    xpath.XNumber.prototype.toString,
    xpath.XBoolean.prototype.lessthan,
  ];
  const root = ET.fromstring(`<r>${'<a>t</a>'.repeat(100)}</r>`);
  afterEach(() => jest.restoreAllMocks());

  test('a node set is its nodes, its size and a cached order', () => {
    const set = new xpath.XNodeSet();
    set.add('node');
    expect({ ...set }).toEqual({ nodes: ['node'], size: 1, tree: null });
  });

  test('leaves steps to applySteps, and fills an empty set with their result', () => {
    const { documentElement } = new DOMParser().parseFromString('<a/>', 'text/xml');
    const nodes = [documentElement];
    jest.spyOn(xpath.PathExpr, 'applySteps').mockReturnValue(nodes);
    const addArray = jest.spyOn(xpath.XNodeSet.prototype, 'addArray');
    expect(xpath.select('count(nothing)', documentElement)).toBe(1);
    expect(addArray.mock.calls).toEqual([[nodes]]);
  });

  test('is as it was after a query, even one that fails', () => {
    const before = parts();
    root.xpath('a');
    expect(() => root.xpath('count(1)')).toThrow();
    expect(before.map((part) => typeof part)).toEqual(Array(8).fill('function'));
    expect(parts()).toEqual(before);
  });

  test('looks our replacements up at each use, so its scanning and recursive parts do not run', () => {
    const add = jest.spyOn(xpath.XNodeSet.prototype, 'add');
    const recursive = jest.spyOn(xpath.XNodeSet.prototype, 'stringForContainerNode');
    const step = jest.spyOn(xpath.PathExpr, 'applyStep');
    expect(root.xpath('string(a/../a[last()])')).toBe('t');
    expect(add.mock.calls.length).toBeLessThan(30);
    expect([recursive.mock.calls.length, step.mock.calls.length]).toEqual([0, 0]);
  });

  // src/xpath swaps out each of these faults. When one fails after an upgrade, that swap can go.
  test.each([
    ['string(-0.0000001)', '0.000000-1'],
    ['true() > nothing', false],
    ['count(@k/self::*)', 1],
    ['count(namespace::node())', 0],
    ['count(decendant::*)', 0],
  ])('alone, it gets %s wrong', (expression, wrong) => {
    const { documentElement } = new DOMParser().parseFromString('<a k="1"/>', 'text/xml');
    expect(xpath.select(expression, documentElement)).toBe(wrong);
  });

  test('alone, it refuses whitespace before a bracket, and its parser takes other tokens', () => {
    const parser = new xpath.XPathParser();
    expect(() => parser.parse('true ()')).toThrow();
    parser.tokenize = () => [[xpath.XPathParser.DOT, 1], ['.']];
    expect(String(parser.parse('ignored'))).toBe('self::node()');
  });
});

describe('iconv-lite', () => {
  test('marks bad bytes with U+FFFD, and a missing character with "?"', () => {
    expect([iconv.decode(Buffer.of(0x81), 'cp1252'), String(iconv.encode('中', 'cp1252'))]).toEqual(
      ['\uFFFD', '?'],
    );
  });

  test('drops a character when a piece starts inside an astral one, so it must get whole codes', () => {
    const bytes = iconv.encode('😀', 'gb18030');
    const decoder = iconv.getDecoder('gb18030');
    expect(decoder.write(bytes.subarray(0, 3)) + decoder.write(bytes.subarray(3))).not.toBe('😀');
  });
});
