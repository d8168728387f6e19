// No argument is dropped without a word.
const ET = require('xml-etree');

const root = () => ET.fromstring('<a xmlns:p="u" k="1">x<b>y</b>z<p:c>w</p:c></a>');
const tags = (nodes) => [...nodes].map(({ tag }) => tag).join(' ');

describe('every public name refuses surplus arguments', () => {
  const surplus = Array.from({ length: 9 }, () => Symbol('surplus'));
  const owners = {
    ET: () => ET,
    ElementInclude: () => ET.ElementInclude,
    element: root,
    tree: () => ET.ElementTree(root()),
    parser: () => new ET.XMLParser(),
    pullParser: () => new ET.XMLPullParser(),
    builder: () => new ET.TreeBuilder(),
    canonical: () => new ET.C14NWriterTarget(() => {}),
  };
  /** They take any number, each of which is checked, or JavaScript itself calls them. */
  const OPEN_ENDED =
    /^(iter|getiterator|iter(text|ancestors|descendants|siblings|children)|splice|strip_\w+|xml|fragment)$/;
  const isOurs = (name) => !/^_(?!setroot)|Error$|^(constructor|toString|toJSON)$/.test(name);
  /** The methods that the types show: private ones are not in the API report. */
  const report = require('node:fs').readFileSync(
    `${__dirname}/../../.config/xml-etree.api.md`,
    'utf8',
  );
  const isPublic = (name) => new RegExp(`[ ]${name}[(<:; ]`).test(report);

  for (const [ownerName, make] of Object.entries(owners)) {
    const holder = /^(ET|ElementInclude)$/.test(ownerName) ? make() : Object.getPrototypeOf(make());
    const names = Object.getOwnPropertyNames(holder).filter(
      (name) => isOurs(name) && isPublic(name) && typeof make()[name] === 'function',
    );
    test.each(names.filter((name) => `${ownerName}.${name}` !== 'canonical.flush'))(
      `${ownerName}.%s`,
      async (name) => {
        const owner = make();
        const isClass = /^class/.test(owner[name]);
        const call = async () => (isClass ? new owner[name](...surplus) : owner[name](...surplus));
        await expect(call()).rejects.toThrow(
          OPEN_ENDED.test(name) ? /must be|template|one string/ : / takes (only|no) /,
        );
      },
    );
  }
});

test('parameters work as keywords', () => {
  const a = root();
  a.set({ key: 'l', value: 2 });
  expect([a.get({ key: 'l' }), a.get('z', { default: 3 }), a.get('z', {})]).toEqual(['2', 3, {}]);
  expect(a.findtext({ path: 'q:c', namespaces: { q: 'u' } })).toBe('w');
  expect(
    a.getroottree().findtext('q:z', { default: { namespaces: 1 }, namespaces: { q: 'u' } }),
  ).toEqual({ namespaces: 1 });
  expect(ET.tostring({ element: ET.PI({ target: 't', text: 'x' }), encoding: 'unicode' })).toBe(
    '<?t x?>',
  );
  expect(ET.parse({ source: Buffer.from('<a/>'), preserve: true }).getroot().tag).toBe('a');
  expect(a.xpath('count(*[. = $v])', { v: 'y' })).toBe(1);
});

test('a prefix may have the name of a keyword', () => {
  for (const prefix of ['namespaces', 'default', 'path'])
    expect(root().findtext(`${prefix}:c`, null, { [prefix]: 'u' })).toBe('w');
});

test('an argument that is given twice is an error', () => {
  expect(() => ET.tostring(root(), 'utf-8', { encoding: 'ascii' })).toThrow('given encoding twice');
});

test('methods work as callbacks', () => {
  const a = ET.Element('a');
  ['1', '2'].map(ET.Comment).filter(ET.iselement).forEach(a.append, a);
  new Set([a[0]]).forEach(a.remove, a);
  new Map([['k', ET.Element('b')]]).forEach(a.append, a);
  expect([a].map(ET.tostring)).toEqual(['<a><!--2--><b /></a>']);
  expect(() => a.append(ET.Element('c'), ET.Element('d'))).toThrow(/use extend/);
});

test('Array.from takes any function of one argument', () => {
  const a = ET.Element('a', { k: 1, l: 2 });
  Array.from(Array.from(['x', 'y'], ET.CDATA), a.append, a);
  expect(Array.from(['k', 'z'], a.unset, a)).toEqual([true, false]);
  expect(Array.from([a, 'a'], ET.iselement)).toEqual([true, false]);
  const [copy] = Array.from(Array.from([a], ET.toDOM), ET.fromDOM);
  expect(ET.tostring(copy)).toBe('<a l="2"><![CDATA[x]]><![CDATA[y]]></a>');
  expect(() => ET.indent(a, 2)).toThrow('must be of type string');
});

test('a tag filter takes several tags, a list or a keyword', () => {
  const a = root();
  for (const args of [
    ['b', 'p:c'],
    [new Set(['b', 'p:c'])],
    [{ tag: ['b', '{u}c'] }],
    ['b', { tag: '{*}c' }],
  ]) {
    expect([
      tags(a.iter(...args)),
      tags(a.iterchildren(...args)),
      tags(a.getroottree().getiterator(...args)),
    ]).toEqual(Array(3).fill('b {u}c'));
  }
  expect([tags(a.iter([])), tags(a.iterchildren({ reversed: true }))]).toEqual(['', '{u}c b']);
  expect(() => a.iter({ tags: 'b' })).toThrow('Did you mean "tag"');
});
