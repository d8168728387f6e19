const ET = require('xml-etree');
const { thrownBy } = require('../support/helpers');

test('a target hears of everything, in order', () => {
  const heard = [];
  const target = { close: () => heard };
  for (const name of ['start', 'end', 'data', 'comment', 'pi', 'start_ns', 'end_ns', 'doctype']) {
    target[name] = (...args) => heard.push([name, ...args.map(String)].join('|'));
  }
  const source =
    '<?p?><!DOCTYPE a PUBLIC " x  y " "s"><a xmlns="u" xmlns:q="v" k="1">t<![CDATA[c]]><!--n--></a>';
  expect(ET.fromstring(source, new ET.XMLParser({ target }))).toEqual([
    'pi|p|',
    'doctype|a|x y|s',
    'start_ns||u',
    'start_ns|q|v',
    'start|{u}a|{"k":"1"}',
    'data|t',
    'data|c',
    'comment|n',
    'end|{u}a',
    'end_ns|q',
    'end_ns|',
  ]);
});

test.each(['start', 'end', 'data', 'comment', 'doctype'])(
  "what a target's %s throws reaches the caller as it is",
  (method) => {
    const stop = Symbol('stop');
    const parser = new ET.XMLParser({
      target: {
        [method]: () => {
          throw stop;
        },
      },
    });
    expect(thrownBy(() => parser.feed('<!DOCTYPE a><a>t<!--c--></a>'))).toBe(stop);
    expect(thrownBy(() => parser.close())).toBe(stop);
  },
);

test('a target may parse another document, but not feed its own parser', () => {
  const inner = [];
  ET.fromstring(
    '<a>&lt;x/><b/>&lt;y/></a>',
    new ET.XMLParser({ target: { data: (text) => inner.push(ET.fromstring(text).tag) } }),
  );
  expect(inner).toEqual(['x', 'y']);
  const parser = new ET.XMLParser({ target: { start: () => parser.feed('<b/>') } });
  expect(() => parser.feed('<a>')).toThrow(/inside its own target/);
});

test("a parser with a target of the user's serves one document", () => {
  const parser = new ET.XMLParser({ target: new ET.TreeBuilder() });
  ET.fromstring('<a/>', parser);
  expect(() => ET.fromstring('<a/>', parser)).toThrow(/Make a new one/);
});

test('entity supplies plain text for undeclared names', () => {
  const parser = new ET.XMLParser();
  parser.entity.tag = '<b>';
  const root = ET.fromstring('<a k="&tag;">&tag;</a>', parser);
  expect([root.text, root.get('k')]).toEqual(['<b>', '<b>']);
});

describe('TreeBuilder', () => {
  test('builds a tree by hand', () => {
    const builder = new ET.TreeBuilder({ insert_comments: true });
    builder.start('a', { k: 1 });
    builder.data('x');
    builder.pi('left', 'out');
    builder.data('y');
    builder.comment('c');
    builder.end('a');
    expect(ET.tostring(builder.close())).toBe('<a k="1">xy<!--c--></a>');
    expect(() => builder.start('b')).toThrow(/one root/);
    expect(() => builder.end('b')).toThrow(/no open element/);
  });

  test('takes a class or a function as its factory', () => {
    class Mine extends ET.Element {}
    const build = (options) =>
      ET.fromstring(
        '<a k="1"><b/><!--c--></a>',
        new ET.XMLParser({ target: new ET.TreeBuilder(options) }),
      );
    expect([...build(Mine).iter()].map((each) => each instanceof Mine)).toEqual([true, true]);
    const options = {
      element_factory: (tag, attrib) => ET.Element(tag.toUpperCase(), attrib),
      comment_factory: (text) => ET.PI(text),
      insert_comments: true,
    };
    expect(ET.tostring(build(options))).toBe('<A k="1"><B /><?c?></A>');
  });

  test('can be extended, as Python scripts do to keep comments', () => {
    class Commented extends ET.TreeBuilder {
      comment(text) {
        this.start(ET.Comment, {});
        this.data(text);
        return this.end(ET.Comment);
      }
    }
    expect(
      ET.tostring(
        ET.fromstring('<a>1<!--c-->2</a>', new ET.XMLParser({ target: new Commented() })),
      ),
    ).toBe('<a>1<!--c-->2</a>');
  });
});
