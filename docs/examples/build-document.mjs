// Builds a document with namespaces, CDATA, indentation and a standalone declaration.
import ET from 'xml-etree';

const ORDERS = 'urn:example:orders';
const TAX = 'urn:example:tax';

const order = ET.Element(
  ET.QName(ORDERS, 'order'),
  { id: 1007 },
  { nsmap: { '': ORDERS, tax: TAX } },
);
order.append(ET.Comment(' Prices are in euros. '));
for (const [name, price] of [
  ['Early Red', 24.5],
  ['Long & Green', 19.9],
]) {
  ET.SubElement(order, `{${ORDERS}}line`, { price: price.toFixed(2), 'tax:rate': 7 }).text = name;
}
ET.SubElement(order, `{${ORDERS}}message`).append(ET.CDATA('<b>Thank you!</b>'));

ET.indent(order);
console.log(ET.tostring(order, { standalone: true }));
