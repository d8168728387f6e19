// Copies the element that matches an opening tag, with its attributes in any order, to a new file.
import { mkdtempSync, readFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import ET from 'xml-etree';

const openingTag = '<plant id="a2" hardy="no">';

// A pull parser reads an opening tag without needing its end.
const parser = new ET.XMLPullParser(['start']);
parser.feed(openingTag);
const [[, wanted]] = parser.read_events();

const tree = ET.parse(new URL('data/catalogue.xml', import.meta.url));
const match = [...tree.iter(wanted.tag)].find(
  (element) =>
    element.keys().length === wanted.keys().length &&
    wanted.items().every(([name, value]) => element.get(name) === value),
);
if (!match) throw new Error(`Nothing matches ${openingTag}`);

match.tail = null;
const path = join(mkdtempSync(join(tmpdir(), 'xml-etree-')), 'plant.xml');
ET.ElementTree(match).write(path, { encoding: 'utf-8', xml_declaration: true });
console.log(`${readFileSync(path, 'utf8')}\nWrote ${path}`);
