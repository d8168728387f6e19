// Edits of an element that stands in more than one place.
const ET = require('xml-etree');

test('replace and remove change only the parent that they are called on', () => {
  const shared = ET.Element('s');
  const parents = ['p', 'q', 'r'].map((tag) => ET.Element(tag));
  for (const parent of parents) parent.append(shared);
  parents[0].replace(shared, ET.Element('x'));
  parents[2].remove(shared);
  expect(parents.map((each) => ET.tostring(each))).toEqual([
    '<p><x /></p>',
    '<q><s /></q>',
    '<r />',
  ]);
  expect(shared.getparent()).toBe(parents[1]);
});

test("addnext takes a PI out of another document's epilog", () => {
  const from = ET.parse(Buffer.from('<p/><?go?>'), { preserve: true });
  const to = ET.fromstring('<q><x/></q>');
  to[0].addnext(from.epilog[0]);
  expect([from.epilog, ET.tostring(to)]).toEqual([[], '<q><x /><?go?></q>']);
});

test('splice removes the rest only when the count is left out', () => {
  const root = ET.fromstring('<r><a/><b/><c/></r>');
  expect([root.splice(1, undefined).length, root.splice(1).length]).toEqual([0, 2]);
});

test.each(['.//n:x', './/n:*', './/*[@n:k]'])(
  '%s uses the prefix of each grafted subtree',
  (path) => {
    const root = ET.Element('r');
    for (const uri of ['one', 'two'])
      root.append(ET.fromstring(`<g xmlns:n="${uri}"><n:x n:k=""/></g>`));
    expect([root.xpath(path).length, root.findall(path).length]).toEqual([2, 2]);
    expect(root.xpath(path, { namespaces: { n: 'two' } })).toEqual([root[1][0]]);
  },
);
