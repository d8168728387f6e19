// Turns a catalogue into rows, moving about the tree as one does with BeautifulSoup.
import ET from 'xml-etree';

const root = ET.parse(new URL('data/catalogue.xml', import.meta.url)).getroot();

// soup.find_all('plant')
for (const plant of root.iter('plant')) {
  const section = plant.getparent().get('name'); // plant.parent['name']
  const fields = [...plant].map((child) => child.text); // plant.children
  const next = plant.getnext(); // plant.find_next_sibling()
  const note = next?.tag === 'note' ? next.text : '-';
  console.log([plant.get('id'), section, ...fields, note].join(' | '));
}
