// Everyday use in strict TypeScript. It must compile with no cast, and is never run.
import { createReadStream, createWriteStream } from 'node:fs';
import ET from 'xml-etree';
import * as Star from 'xml-etree';
import { Element, ElementInclude, fromstring, type ParseErrorCode } from 'xml-etree';

declare function expectType<Type>(value: Type): void;

class Mine extends Element {
  get size(): number {
    return this.length;
  }
}

interface Link {
  href: string;
  rank: number;
}
interface Prefixes {
  p: string;
}

export function widened(
  root: Element,
  link: Link,
  prefixes: Prefixes,
  maybe?: string,
  flag?: boolean,
) {
  ET.SubElement(root, 'a', link, { nsmap: prefixes }).tag = ET.QName('u', 'a');
  root.find('p:a', prefixes)?.xpath('a', { namespaces: prefixes, variables: link });
  root.findtext('p:a', { namespaces: undefined });
  expectType<string | null>(root.findtext('p:a', { namespaces: prefixes }));
  expectType<string>(root.findtext('p:a', { default: '', namespaces: prefixes }));
  root.one('a', { variables: undefined }).attrib = prefixes;
  ET.indent(ET.Element('a', {}, link), maybe);
  expectType<string | Buffer>(ET.tostring(root, maybe));
  ET.tostring(root, { doctype: maybe, pretty_print: flag, encoding: undefined });
  ET.fromstring('<a/>', { preserve: flag, limits: { depth: undefined } });
  expectType<ET.ElementTree[]>(['a.xml'].map(ET.parse));
  expectType<(string | null)[]>([root.get('k', maybe), root.findtext('a', { default: maybe })]);
  expectType<string | number>(root.get('k', 0));
  // @ts-expect-error -- An undefined fallback gives null.
  expectType<string | undefined>(root.get('k', maybe));
  // @ts-expect-error -- A literal is still checked.
  root.find('p:a', { p: 1 });
  // @ts-expect-error -- Attributes are no list.
  ET.Element('a', ['k']);
}

export const orElse = <Value extends number | null>(root: Element, value: Value): string | Value =>
  root.get('k', value);

export class Named extends Element {
  override tag = 'named';
}

export async function use(): Promise<void> {
  const root: ET.Element = fromstring('<a/>', { preserve: true, limits: { depth: 5 } });
  const tree: Star.ElementTree = Star.ElementTree(root);
  root[0] = new Mine('b', { id: 1, on: true }, { nsmap: root.nsmap });
  root.append(ET.Element(ET.QName('u', 'c'), { nsmap: { '': 'u' } }));
  for (const child of root)
    child.attrib.k = child.get('k', '') + child.findtext('b', '', root.nsmap);
  expectType<Element[]>([...root.iter(ET.Comment), ...root.itersiblings({ preceding: true })]);
  expectType<Element[]>(tree.xpath<Element[]>('//b[. = $v]', { variables: { v: 1 } }));

  expectType<string[]>([
    ET.tostring(root),
    ET.tostring(tree, { pretty_print: true }),
    ET.tostring(root, 'unicode'),
  ]);
  expectType<Buffer[]>([
    ET.tostring(root, 'utf-8'),
    ET.tostring(root, { encoding: 'latin1', method: 'html' }),
  ]);
  tree.write(new URL('file:///a.xml'), { encoding: 'utf-8', xml_declaration: true });
  tree.write(process.stdout, 'unicode');
  await tree.writeAsync(new WritableStream<Uint8Array>(), { signal: AbortSignal.timeout(1) });

  expectType<boolean>(ET.edit('a.xml', (top) => top.set('k', 1)));
  expectType<boolean>(ET.edit('a.xml', (top) => JSON.parse(top.tag)));
  expectType<string>(ET.rewrite('<a/>', (top) => top.set('k', 1)));
  expectType<Promise<Buffer>>(ET.rewrite(new Uint8Array(), async (top) => top.clear()));
  expectType<ET.SourceLocation | null>(ET.locate(ET.Element('a'), 'k'));
  expectType<Promise<boolean>>(ET.edit('a.xml', async (top) => top.clear()));
  expectType<number>(
    ET.fromstring(
      '<a/>',
      new ET.XMLParser({ target: { start: (tag, attrib) => attrib[tag], close: () => 1 } }),
    ),
  );
  expectType<Element>(new ET.XMLParser({ target: new ET.TreeBuilder(Mine) }).close());
  ET.parse(new Uint8Array(), {
    parser: new ET.XMLParser({ target: new ET.C14NWriterTarget(console.log) }),
  });

  for (const [, element] of ET.iterparse('a.xml', { tag: ['a', 'b'], prune: true }))
    element.clear();
  for await (const [event, value] of ET.iterparse(createReadStream('a.xml'), ['start-ns', 'end'])) {
    expectType<string>(event === 'end' ? value.tag : value[1]);
  }
  const { body } = await fetch('https://example.invalid/');
  if (body) expectType<Element>((await ET.parseAsync(body)).getroot());
  for (const [, element] of new ET.XMLPullParser({ events: ['start'] }).read_events())
    element.keys();

  ET.xmlfile('a.xml', { indent: ' ' }, (file) =>
    file.element('a', { k: 1 }, () => file.write(root, 'x')),
  );
  expectType<Promise<void>>(
    ET.xmlfile(createWriteStream('a.xml')).write(root, { with_tail: false }),
  );
  expectType<Element>(ET.fromDOM(ET.toDOM(root)));
  expectType<string>(ET.canonicalize({ from_file: 'a.xml', exclude_tags: ['b'] }));
  ElementInclude.include(tree, { loader: (href) => ET.parse(href).getroot(), max_depth: null });

  expectType<string>(root.findtext('b', { default: '', namespaces: { p: 'urn:p' } }));
  expectType<Element[]>([...root.iter({ tag: ['a', 'b'] })]);
  expectType<number>(ET.XPath('count(a[@k = $k])')<number>(root, { k: 1 }));
  ET.strip_elements(root, 'a', { with_tail: false });

  try {
    // @ts-expect-error -- There is no such option.
    ET.tostring(root, { prettyPrint: true });
  } catch (error) {
    if (error instanceof ET.ParseError)
      expectType<[ParseErrorCode, number]>([error.code, error.position[0]]);
  }
}
