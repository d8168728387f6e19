// How each library does the same work. `parse` takes bytes, and `write` gives a string.
import { createRequire } from 'node:module';

const require = createRequire(import.meta.url);

function countNodes(roots, childrenOf) {
  let count = 0;
  for (const open = [...roots]; open.length > 0; count++) {
    for (const child of childrenOf(open.pop())) open.push(child);
  }
  return count;
}

function ours(options) {
  const ET = require('xml-etree');
  return {
    parse: (bytes) => ET.fromstring(bytes, options),
    write: (root) => ET.tostring(root),
    findall: options ? undefined : (root) => root.findall('.//*[@name]'),
    count: (root) => [...root.iter()].length,
  };
}

/** The others take a string, and some refuse a byte order mark. */
const decode = (bytes) => bytes.toString().replace(/^\uFEFF/, '');

export const CONTENDERS = {
  'xml-etree': () => ours(),

  'xml-etree preserve': () => ours({ preserve: true }),

  async '@rgrove/parse-xml'() {
    const { parseXml } = await import('@rgrove/parse-xml');
    const elements = (node) => node.children.filter(({ type }) => type === 'element');
    return {
      parse: (bytes) => parseXml(decode(bytes)),
      count: (document) => countNodes([document.root], elements),
    };
  },

  'xmldom DOM'() {
    const { DOMParser, XMLSerializer } = require('@xmldom/xmldom');
    return {
      parse: (bytes) => new DOMParser().parseFromString(decode(bytes), 'text/xml'),
      write: (document) => new XMLSerializer().serializeToString(document),
      count: (document) => document.getElementsByTagName('*').length,
    };
  },

  elementtree() {
    const elementtree = require('elementtree');
    return {
      parse: (bytes) => elementtree.parse(decode(bytes)),
      write: (tree) => tree.write(),
      count: (tree) => countNodes([tree.getroot()], (element) => element.getchildren()),
    };
  },

  'fast-xml-parser'() {
    const { XMLBuilder, XMLParser } = require('fast-xml-parser');
    // As near to lossless as it goes: order, attributes and text as they are.
    const options = {
      preserveOrder: true,
      ignoreAttributes: false,
      trimValues: false,
      parseTagValue: false,
    };
    const elements = (nodes) => nodes.filter((node) => !/^[#?]/.test(Object.keys(node)[0]));
    return {
      parse: (bytes) => new XMLParser(options).parse(decode(bytes)),
      write: (nodes) => new XMLBuilder(options).build(nodes),
      count: (nodes) => countNodes(elements(nodes), (node) => elements(Object.values(node)[0])),
    };
  },

  async txml() {
    const txml = await import('txml');
    const elements = (nodes) => nodes.filter((node) => node.tagName && node.tagName[0] !== '?');
    return {
      parse: (bytes) => txml.parse(decode(bytes), { keepWhitespace: true, selfClosingTags: [] }),
      write: (nodes) => txml.stringify(nodes),
      count: (nodes) => countNodes(elements(nodes), (node) => elements(node.children)),
    };
  },

  async 'libxml2-wasm'() {
    const { XmlDocument } = await import('libxml2-wasm');
    return {
      parse: (bytes) => XmlDocument.fromBuffer(bytes),
      write: (document) => document.toString({ format: false }),
      count: (document) => document.eval('count(//*)'),
      // Its tree is outside the heap, and must be freed by hand.
      dispose: (document) => document.dispose(),
    };
  },
};
