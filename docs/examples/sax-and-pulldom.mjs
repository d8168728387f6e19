// A SAX handler as a parser target, and a pulldom loop as iterparse. The comments are the Python.
import ET from 'xml-etree';

const catalogue = new URL('data/catalogue.xml', import.meta.url);

// class Total(xml.sax.ContentHandler):
class Total {
  sum = 0;
  text = '';

  // def startElement(self, name, attrs):
  start() {
    this.text = '';
  }

  // def characters(self, content):
  data(text) {
    this.text += text;
  }

  // def endElement(self, name):
  end(tag) {
    if (tag === 'price') this.sum += Number(this.text);
  }
}

// xml.sax.parse('catalogue.xml', total)
const total = new Total();
ET.parse(catalogue, new ET.XMLParser({ target: total }));
console.log(`All plants cost ${total.sum.toFixed(2)}.`);

// for event, node in pulldom.parse('catalogue.xml'):
//     if event == pulldom.START_ELEMENT and node.tagName == 'plant':
//         events.expandNode(node)
for (const [, plant] of ET.iterparse(catalogue, { tag: 'plant', prune: true })) {
  if (plant.get('hardy') === 'yes') console.log(`${plant.findtext('name')} is hardy.`);
}
