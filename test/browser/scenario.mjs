// What must work without Node. It gives plain data, which must equal what the Node build gives.
import ET from 'xml-etree';

const SOURCE =
  '<?xml version="1.0"?>\r\n<r xmlns:p="u">\r\n\t<!-- c -->\r\n\t<p:a k=\'1\'>é😀</p:a>\r\n</r>';
const bytesOf = (text) => Uint8Array.from(text, (character) => character.charCodeAt(0));

function failureOf(work) {
  try {
    return `no error, but ${work()}`;
  } catch (error) {
    return error.message;
  }
}

/** One byte at a time. */
function streamOf(bytes) {
  let at = 0;
  return new ReadableStream({
    pull: (out) => (at < bytes.length ? out.enqueue(bytes.slice(at, ++at)) : out.close()),
  });
}

async function written(write) {
  const bytes = [];
  await write(new WritableStream({ write: (chunk) => void bytes.push(...chunk) }));
  return bytes;
}

function edited() {
  const root = ET.fromstring(SOURCE, { preserve: true });
  root.append(ET.xml`<p:a k="${'<&'}"/>`);
  return root;
}

function included() {
  const root = ET.fromstring(
    '<r><include xmlns="http://www.w3.org/2001/XInclude" href="../b.xml"/></r>',
  );
  ET.ElementInclude.include(root, {
    base_url: 'x/y/a.xml',
    loader: (href) => ET.Element('b', { href }),
  });
  return ET.tostring(root);
}

export async function sameAsInNode() {
  const utf8 = ET.tostring(edited(), 'utf-8');
  const events = [];
  for await (const [, { tag }] of ET.iterparse(streamOf(utf8))) events.push(tag);
  const tree = await ET.parseAsync(streamOf(utf8), { preserve: true });
  const encodings = ['ascii', 'latin1', 'utf-16', 'utf-16be', 'utf-32', 'cp1252', 'koi8-r'];
  const japanese = bytesOf('<?xml version="1.0" encoding="Shift_JIS"?><r>\x93\xfa</r>');
  return {
    edited: ET.tostring(edited()),
    encoded: encodings.map((name) => [...ET.tostring(edited(), name)]),
    decoded: encodings.map((name) => ET.fromstring(ET.tostring(edited(), name)).findtext('p:a')),
    japanese: ET.tostring(ET.fromstring(japanese, { preserve: true })),
    recovered: ET.fromstring(bytesOf('<r>&euro; & \x93'), { recover: true }).text,
    badByte: failureOf(() => ET.fromstring(bytesOf('<r>\xc3\xa9\xff</r>'))),
    xpath: edited().xpath('//p:a/@k'),
    canonical: [ET.canonicalize(SOURCE), ET.tostring(edited()[0], { method: 'c14n' })],
    dom: ET.tostring(ET.fromDOM(ET.toDOM(edited()))),
    included: included(),
    events,
    fromBytes: (await ET.parseAsync(utf8)).getroot().tag,
    writeAsync: await written((stream) => tree.writeAsync(stream, { close: true })),
    xmlfile: await written((stream) =>
      ET.xmlfile(stream, (file) => file.element('r', () => file.write('é'))),
    ),
  };
}

export const onlyOutsideNode = () => ({
  bytes: ET.tostring(edited(), 'utf-8').constructor.name,
  parse: failureOf(() => ET.parse('a.xml')),
  write: failureOf(() => ET.ElementTree(edited()).write('a.xml')),
  edit: failureOf(() => ET.edit('a.xml', () => {})),
  writeGbk: failureOf(() => ET.tostring(edited(), 'gbk')),
  readCp437: failureOf(() => ET.fromstring(bytesOf('<?xml version="1.0" encoding="cp437"?><r/>'))),
});

/** The text of every code of an encoding, or `null` where it is refused. */
export function readEveryCode(encoding, isMultiByte) {
  const range = (first, last) =>
    Array.from({ length: last - first + 1 }, (_, index) => first + index);
  const codes = range(0x80, 0xff).map((byte) => [byte]);
  for (const first of isMultiByte ? range(0x81, 0xfe) : []) {
    for (const second of range(0x40, 0xfe)) {
      codes.push([first, second]);
      if (encoding === 'euc-jp' && first > 0xa0 && second > 0xa0) codes.push([0x8f, first, second]);
    }
  }
  for (const first of encoding === 'gb18030' ? [0x81, 0x82, 0x83, 0x84, 0x90, 0xe3] : []) {
    for (const second of range(0x30, 0x39)) {
      for (const third of range(0x81, 0xfe))
        codes.push(...range(0x30, 0x39).map((last) => [first, second, third, last]));
    }
  }
  const [start, end] = [bytesOf('<r><![CDATA['), bytesOf(' ]]></r>')];
  return codes.map((code) => {
    try {
      return [code, ET.fromstring(Uint8Array.of(...start, ...code, ...end), { encoding }).text];
    } catch (error) {
      if (!(error instanceof ET.ParseError)) throw error;
      return [code, null];
    }
  });
}
