import { entriesOf, type Fields, readNamespaces, type GivenNamespaces } from '../base/arguments';
import { declarationFault } from '../base/names';
import { putAttribute, type AttributeValue } from './attributes';
import type { Element } from './element';
import { newKeyFor } from './names/attribute-names';
import { nameOf, QName } from './names/qname';
import { Scope, type NamespaceInfo } from './names/scope';

/** Attributes by name, as the factories take them. They are copied. */
export type AttributesInit =
  Readonly<Record<string, AttributeValue>> | ReadonlyMap<string | QName, AttributeValue>;

/** What a call takes as {@link AttributesInit}. */
export type GivenAttributes = AttributesInit | Fields;

/** Python's keyword arguments: more attributes, and the two keywords that are not attributes. */
export interface ElementOptions {
  /** Prefixes to declare on this element, and to use in and below it. `''` is the default. */
  nsmap?: GivenNamespaces | null | undefined;
  /** Attributes, as in Python's `attrib=`. */
  attrib?: GivenAttributes | null | undefined;
  [attribute: string]: AttributeValue | GivenNamespaces | GivenAttributes | null | undefined;
}

/** With text for a value, `nsmap` and `attrib` are attributes like any other. */
function isKeyword(key: unknown, value: unknown): boolean {
  const isText = value !== undefined && (typeof value !== 'object' || value instanceof QName);
  return (key === 'nsmap' || key === 'attrib') && !isText;
}

function namespacesFromNsmap(nsmap: unknown): NamespaceInfo {
  const declarations = [...readNamespaces('nsmap', nsmap)];
  for (const [prefix, uri] of declarations) {
    const fault = declarationFault(prefix, uri);
    if (fault) throw new TypeError(`Bad nsmap: ${fault}.`);
  }
  const chosen = new Set(declarations.map(([prefix]) => prefix));
  return { prefix: null, scope: new Scope(null, declarations), ownsScope: true, chosen };
}

/** Gives a new element the attributes and the `nsmap` from a factory's arguments. */
export function initialize(element: Element, attrib: unknown, extra: unknown): void {
  const attributes: [unknown, unknown][] = [];
  for (const given of [attrib, extra]) {
    if (given === undefined || given === null) continue;
    for (const [key, value] of entriesOf('Attributes', given)) {
      if (!isKeyword(key, value)) attributes.push([key, value]);
      else if (!value) continue;
      else if (key === 'nsmap') element._namespaces = namespacesFromNsmap(value);
      else for (const pair of entriesOf('attrib', value)) attributes.push(pair);
    }
  }
  const knowsPrefixes = element._namespaces !== null || element._parent !== null;
  for (const [key, value] of attributes) {
    const name = nameOf('The name of an attribute', key);
    const isResolved = knowsPrefixes && !name.startsWith('xml:');
    putAttribute(element.attrib, isResolved ? newKeyFor(element, name) : name, value);
  }
}
