import { DOMImplementation } from '@xmldom/xmldom';
import type { Document, Element as DomElement, Node } from '@xmldom/xmldom';
import { splitForCdata } from '../base/characters';
import { declarationName, XMLNS_NAMESPACE } from '../base/names';
import { CDATA_TAG, COMMENT_TAG, isSpecialTag, splitInstruction } from '../base/node';
import { bind } from '../base/signature';
import { boundaries } from '../base/walk';
import { cannotWrite } from '../tree/describe';
import type { DocumentRecord } from '../tree/document-record';
import type { Element } from '../tree/element';
import { elementOf, type HasRoot } from '../tree/indent';
import { namesAsRead } from '../tree/names/as-read';
import { LocalNames } from '../tree/names/local-names';
import { textOf } from '../tree/names/name-rules';
import { asOwnRoot } from '../tree/own-root';
import { expectEntitiesRead } from '../tree/unread';

function specialNodes(document: Document, node: Element): Node[] {
  const text = textOf('its text', node.text);
  if (node.tag === COMMENT_TAG) return [document.createComment(text)];
  if (node.tag !== CDATA_TAG)
    return [document.createProcessingInstruction(...splitInstruction(text))];
  return splitForCdata(text).map((part) => document.createCDATASection(part));
}

function domElement(
  document: Document,
  element: Element,
  names: LocalNames,
  isTop: boolean,
): DomElement {
  const { tag, attributes } = namesAsRead(element, names, isTop);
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
  const record = (source as { _record?: DocumentRecord } | null)?._record ?? null;
  const top = asOwnRoot(elementOf('The argument of toDOM', source), record);
  if (isSpecialTag(top.tag)) throw new TypeError(`A document's root cannot be a ${top.tag} node.`);
  const document = new DOMImplementation().createDocument(null, '');
  const names = new LocalNames();
  let parent: Node = document;
  const addText = (text: string): unknown =>
    text && parent.appendChild(document.createTextNode(text));
  for (const [node, entering] of boundaries(top)) {
    try {
      if (entering) expectEntitiesRead(node, node !== top);
      if (isSpecialTag(node.tag)) {
        if (entering) for (const each of specialNodes(document, node)) parent.appendChild(each);
      } else if (entering) {
        names.enter(node);
        parent = parent.appendChild(domElement(document, node, names, node === top));
        addText(textOf('its text', node.text));
      } else {
        names.leave();
        parent = parent.parentNode as Node;
      }
      if (!entering && node !== top) addText(textOf('its tail', node.tail));
    } catch (error) {
      throw cannotWrite(node, error);
    }
  }
  return document;
}
