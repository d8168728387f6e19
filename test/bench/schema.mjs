// Shows that validation leaves no memory behind. Usage: npm run bench:schema
import ET from 'xml-etree';
import { XMLSchema } from 'xml-etree/schema';

const fields = Array.from({ length: 50 }, (_, index) => `f${index}`);
const source = ET.fromstring(`<schema xmlns="http://www.w3.org/2001/XMLSchema">
  <element name="record"><complexType><sequence>
    ${fields.map((name) => `<element name="${name}" type="int"/>`).join('')}
  </sequence></complexType></element>
</schema>`);
const record = (value) =>
  ET.fromstring(`<record>${fields.map((name) => `<${name}>${value}</${name}>`).join('')}</record>`);

/** The loop never yields, so no finalizer can help. */
function measure(label, work) {
  const sizes = [];
  const start = performance.now();
  for (let count = 1; count <= 10_000; count++) {
    work(count);
    if (count % 2000 === 0) sizes.push(Math.round(process.memoryUsage().rss / 1e6));
  }
  const each = ((performance.now() - start) / 10_000).toFixed(2);
  console.log(`${label}: ${each} ms each, and MB after every 2,000: ${sizes.join(', ')}`);
}

const schema = XMLSchema(source);
const documents = [record(1), record('invalid')];
measure('validations', (count) => schema.validate(documents[count % 2]));
measure('schemas made and dropped', () => XMLSchema(source).validate(documents[0]));
