/**
 * xmldom makes an object of each attribute, and resolves its namespace, which the checker does
 * anyway. While it reads for us, it fills one buffer instead, with its checks as they were. Other
 * code in the process shares its modules, so all is put back afterwards.
 */
import grammar from '@xmldom/xmldom/lib/grammar.js';
import { XMLReader } from '@xmldom/xmldom/lib/sax.js';
import { XML_NAMESPACE } from '../../base/names';

/** The attributes of the start tag that is being read. What lies past `count` is stale. */
export class AttributeBuffer {
  count = 0;
  readonly names: string[] = [];
  readonly values: string[] = [];
  /** The offsets of the opening quotes. */
  readonly quotes: number[] = [];
}

/** xmldom's record of a start tag. */
export interface XmldomTag {
  closed?: boolean;
  /** xmldom uses these to find a name that is given twice. */
  attributeNames: Record<string, number>;
  addValue: (this: XmldomTag, name: string, value: string, quote: number) => void;
}

const XML_ENTITIES = { amp: '&', apos: "'", gt: '>', lt: '<', quot: '"' };
const NAMESPACES = { '': null, xml: XML_NAMESPACE };

/** Has xmldom's reader give a text's events to a handler. Its `DOMParser` does no more, but loads a whole DOM. */
export function readInto(handler: object, text: string): void {
  const reader = new XMLReader();
  reader.domBuilder = reader.errorHandler = handler;
  reader.parse(text, NAMESPACES, XML_ENTITIES);
}

/** The class is not exported, so it is taken from a tag. */
function findTagPrototype(): XmldomTag {
  let found: unknown;
  class Finder {
    doc = { documentElement: true };
    startElement(_uri: unknown, _local: string, _name: string, tag: XmldomTag): void {
      found = Object.getPrototypeOf(tag);
    }
    endElement(): void {}
    startDocument(): void {}
    endDocument(): void {}
  }
  readInto(new Finder(), '<_/>');
  return found as XmldomTag;
}

const tagPrototype = findTagPrototype();
const readerPrototype = XMLReader.prototype;
const usualAddValue = tagPrototype.addValue;
const usualParse = readerPrototype.parse;

/** Where the innermost parse wants its attributes, or `null` if it is not ours. */
let filling: AttributeBuffer | null = null;

function addValue(this: XmldomTag, name: string, value: string, quote: number): void {
  // For a bad name we call xmldom's own code, so that it throws its own error.
  if (filling === null || !grammar.QName_exact.test(name))
    return usualAddValue.call(this, name, value, quote);
  const index = filling.count++;
  this.attributeNames[name] = index;
  filling.names[index] = name;
  filling.values[index] = value;
  filling.quotes[index] = quote;
}

/** A user's target may start a parse of its own in the middle of ours. */
function parse(this: XMLReader, ...args: unknown[]): void {
  const outer = filling;
  const { attributeBuffer } = this.domBuilder;
  filling = attributeBuffer instanceof AttributeBuffer ? attributeBuffer : null;
  try {
    usualParse.apply(this, args);
  } finally {
    filling = outer;
  }
}

/** During the work, a handler that has an `attributeBuffer` gets its attributes there. */
export function withAttributeBuffers(work: () => void): void {
  const before = { addValue: tagPrototype.addValue, parse: readerPrototype.parse };
  tagPrototype.addValue = addValue;
  readerPrototype.parse = parse;
  try {
    work();
  } finally {
    tagPrototype.addValue = before.addValue;
    readerPrototype.parse = before.parse;
  }
}
