const { DOMImplementation, DOMParser } = require('@xmldom/xmldom');
const ET = require('xml-etree');

const SOURCE =
  '<p:r xmlns:p="u" xmlns="d" xmlns:unused="n" p:k="1">a<!--c--><?t d?><![CDATA[<]]>b<e xmlns=""><f/></e></p:r>';
const INSERT = { insert_comments: true, insert_pis: true, insert_cdata: true };

test('toDOM keeps prefixes, comments, PIs and CDATA', () => {
  const document = ET.toDOM(ET.fromstring(SOURCE, INSERT));
  expect(document.toString()).toBe(SOURCE);
  expect(document.documentElement.getAttributeNS('u', 'k')).toBe('1');
});

test('toDOM names what a script added, and refuses what XML cannot hold', () => {
  const root = ET.fromstring('<r xmlns="d"/>');
  ET.SubElement(root, 'plain', { '{v}k': ET.QName('v', 't') });
  expect(ET.toDOM(root).toString()).toBe(
    '<r xmlns="d"><plain xmlns="" xmlns:ns0="v" ns0:k="ns0:t"/></r>',
  );
  ET.SubElement(root, 'a b');
  expect(() => ET.toDOM(root)).toThrow(/Cannot write <a b>/);
});

test('fromDOM gives the tree that parsing gives', () => {
  const document = new DOMParser().parseFromString(`<!--top-->${SOURCE}`, 'text/xml');
  expect(ET.tostring(ET.fromDOM(document))).toBe(ET.tostring(ET.fromstring(SOURCE, INSERT)));
  expect(ET.toDOM(ET.fromDOM(document)).toString()).toBe(SOURCE);
  expect(ET.fromDOM(document.documentElement.lastChild).nsmap).toEqual({
    '': '',
    p: 'u',
    unused: 'n',
  });
});

test('fromDOM takes a DOM that was built, with or without namespaces', () => {
  const document = new DOMImplementation().createDocument('u', 'p:r');
  document.documentElement.setAttribute('p:k', '1');
  const root = ET.fromDOM(document);
  expect([root.tag, root.prefix, root.keys()]).toEqual(['{u}r', 'p', ['{u}k']]);
  expect(() => ET.fromDOM(document.createTextNode('x'))).toThrow(/Pass its parent/);
  expect(() => ET.fromDOM('<a/>')).toThrow(/a DOM node/);
});
