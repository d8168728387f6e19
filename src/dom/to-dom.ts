import type { Document, Element as DomElement, Node } from '@xmldom/xmldom';
import { splitForCdata } from '../base/characters';
import { declarationName, XMLNS_NAMESPACE } from '../base/names';
import { CDATA_TAG, COMMENT_TAG, isSpecialTag, splitInstruction } from '../base/node';
import { bind } from '../base/signature';
import { xmldom } from '../base/xmldom';
import type { Element } from '../tree/element';
import { LocalNames } from '../tree/output/local-names';
import { Lookups } from '../tree/names/lookups';
import { textOf } from '../tree/output/name-rules';
import { visit } from '../tree/output/visit';
import { topOf, type HasRoot } from '../tree/top';

function specialNodes(document: Document, node: Element): Node[] {
  const text = textOf('its text', node.text);
  if (node.tag === COMMENT_TAG) return [document.createComment(text)];
  if (node.tag !== CDATA_TAG)
    return [document.createProcessingInstruction(...splitInstruction(text))];
  return splitForCdata(text).map((part) => document.createCDATASection(part));
}

function domElement(document: Document, element: Element, names: LocalNames): DomElement {
  const { tag, attributes } = names.enterAsRead(element);
  const result = document.createElementNS(tag.uri || null, tag.name);
  for (const [prefix, uri] of names.added) {
    result.setAttributeNS(XMLNS_NAMESPACE, declarationName(prefix), uri);
  }
  for (const { uri, name, value } of attributes) result.setAttributeNS(uri || null, name, value);
  return result;
}

/**
 * Copies an element, without its tail, into a new xmldom `Document`. Names keep the prefixes that
 * they were read with. Comments, PIs and CDATA sections in the tree become their DOM nodes.
 */
export function toDOM(source: Element | HasRoot): Document {
  [source] = bind('toDOM(element)', arguments);
  const top = topOf('The argument of toDOM', source);
  const root = top.element;
  if (isSpecialTag(root.tag))
    throw new TypeError(`A document's root cannot be a ${root.tag} node.`);
  const document = new (xmldom().DOMImplementation)().createDocument(null, '');
  const names = new LocalNames(new Lookups(top).resolving);
  let parent: Node = document;
  const addText = (text: string): unknown =>
    text && parent.appendChild(document.createTextNode(text));
  visit(root, {
    start(element) {
      parent = parent.appendChild(domElement(document, element, names));
      addText(textOf('its text', element.text));
    },
    end() {
      names.leave();
      parent = parent.parentNode as Node;
    },
    special: (node) => specialNodes(document, node).forEach((each) => parent.appendChild(each)),
    tail: (node) => addText(textOf('its tail', node.tail)),
  });
  return document;
}
