import { wrongType } from '../base/arguments';
import type { Declaration } from '../base/bindings';
import { declaredPrefix, joinExpanded, splitPrefixed } from '../base/names';
import { bind } from '../base/signature';
import { ElementNode, type Element } from '../tree/element';
import { CDATA, Comment, PI } from '../tree/factories';
import { addText } from '../tree/children/links';
import { EMPTY_SCOPE, Scope } from '../tree/names/scope';

/** The part of a W3C DOM node that {@link fromDOM} reads. xmldom, jsdom and browsers all have it. */
export interface DOMNode {
  readonly nodeType: number;
  readonly nodeName: string;
  readonly nodeValue: string | null;
  readonly parentNode: DOMNode | null;
  readonly firstChild: DOMNode | null;
  readonly nextSibling: DOMNode | null;
}

interface NamedNode extends DOMNode {
  readonly namespaceURI?: string | null;
  readonly localName?: string | null;
  readonly prefix?: string | null;
  readonly value?: string;
  readonly attributes?: { length: number; item(index: number): NamedNode };
}

const NODE_TYPE = { element: 1, text: 3, cdata: 4, pi: 7, comment: 8, document: 9, fragment: 11 };

function attributesOf({ attributes }: NamedNode): NamedNode[] {
  return Array.from(
    { length: attributes?.length ?? 0 },
    (_, index) => attributes?.item(index) as NamedNode,
  );
}

const valueOf = (attribute: NamedNode): string => attribute.value ?? attribute.nodeValue ?? '';

function scopeOf(node: NamedNode, outer: Scope): Scope {
  const declarations = new Map<string, string>();
  for (const each of [node, ...attributesOf(node)]) {
    const declared = each === node ? null : declaredPrefix(each.nodeName);
    const prefix = each.prefix ?? '';
    if (declared !== null) {
      declarations.set(declared, valueOf(each));
    } else if (each.namespaceURI && prefix !== 'xml' && outer.uriOf(prefix) !== each.namespaceURI) {
      // A DOM that a program built may use a prefix that no attribute declares.
      if (each === node || prefix !== '') declarations.set(prefix, each.namespaceURI);
    }
  }
  return declarations.size === 0 ? outer : new Scope(outer, [...declarations] as Declaration[]);
}

function expandedName(node: NamedNode, scope: Scope): string {
  const [prefix, local] = splitPrefixed(node.nodeName);
  if (node.namespaceURI) return joinExpanded(node.namespaceURI, node.localName ?? local);
  // DOM level 1 calls, such as setAttribute('p:name'), leave the prefix as text.
  const uri = prefix === '' ? undefined : scope.uriOf(prefix);
  return uri ? joinExpanded(uri, local) : node.nodeName;
}

/** The element for one node, without its content. It is `null` for text and the like. */
function convert(node: NamedNode, outer: Scope): Element | null {
  if (node.nodeType === NODE_TYPE.comment) return Comment(node.nodeValue);
  if (node.nodeType === NODE_TYPE.pi) return PI(node.nodeName, node.nodeValue);
  if (node.nodeType === NODE_TYPE.cdata) return CDATA(node.nodeValue ?? '');
  if (node.nodeType !== NODE_TYPE.element) return null;
  const scope = scopeOf(node, outer);
  const element = new ElementNode(expandedName(node, scope));
  element._namespaces = { prefix: node.prefix ?? '', scope, ownsScope: scope !== outer };
  for (const attribute of attributesOf(node)) {
    if (declaredPrefix(attribute.nodeName) !== null) continue;
    element.attrib[expandedName(attribute, scope)] = valueOf(attribute);
  }
  return element;
}

function rootNode(node: DOMNode): DOMNode {
  if (typeof (node as DOMNode | null)?.nodeType !== 'number') {
    throw wrongType('The argument of fromDOM', 'a DOM node', node);
  }
  if (node.nodeType !== NODE_TYPE.document && node.nodeType !== NODE_TYPE.fragment) return node;
  const elements: DOMNode[] = [];
  for (let child = node.firstChild; child; child = child.nextSibling) {
    if (child.nodeType === NODE_TYPE.element) elements.push(child);
  }
  if (elements.length === 1) return elements[0];
  throw new TypeError(`fromDOM needs one root element, and this node has ${elements.length}.`);
}

/**
 * Copies a W3C DOM node into a new element: a document's root, an element, a comment, a PI or a
 * CDATA section. Comments, PIs and CDATA sections inside it become nodes of the tree.
 */
export function fromDOM(node: DOMNode): Element {
  [node] = bind('fromDOM(node)', arguments);
  const start = rootNode(node);
  const ancestors: DOMNode[] = [];
  for (let above = start.parentNode; above; above = above.parentNode) ancestors.push(above);
  const top = convert(
    start,
    ancestors.reduceRight((scope, each) => scopeOf(each, scope), EMPTY_SCOPE),
  );
  if (!top)
    throw new TypeError(`No Element can stand for a ${start.nodeName} node. Pass its parent.`);

  const open = [{ parent: top, next: start.firstChild }];
  for (let frame = open.at(-1); frame; frame = open.at(-1)) {
    const { parent, next } = frame;
    if (!next) {
      open.pop();
      continue;
    }
    frame.next = next.nextSibling;
    const child = convert(next, parent._namespaces?.scope ?? EMPTY_SCOPE);
    if (child) parent.append(child);
    // An entity reference has no element, and its content goes to the same parent.
    if (next.firstChild) open.push({ parent: child ?? parent, next: next.firstChild });
    if (next.nodeType === NODE_TYPE.text) addText(parent, next.nodeValue);
  }
  return top;
}
