/** The declarations that stand on one element. */
import type { Declaration } from '../../base/bindings';
import { declarationName, declaredPrefix } from '../../base/names';
import { attributeOf } from '../../base/node';
import { storedKeys } from '../attributes';
import type { Element } from '../element';
import { nameOf } from './qname';

const NONE: readonly Declaration[] = [];

/** Those that it was read with, or was given by `nsmap` or `declare`. */
export function ownDeclarations(element: Element): readonly Declaration[] {
  const namespaceInfo = element._namespaces;
  return namespaceInfo?.ownsScope ? namespaceInfo.scope.declarations : NONE;
}

/** Those of its own that a script asked for. Python's spelling writes only these. */
export function chosenDeclarations(element: Element): readonly Declaration[] {
  const chosen = element._namespaces?.chosen;
  return chosen ? ownDeclarations(element).filter(([prefix]) => chosen.has(prefix)) : NONE;
}

/** Those that a script made by setting `xmlns` attributes, as Python scripts do. */
export function literalDeclarations(element: Element): Declaration[] {
  const declarations: Declaration[] = [];
  for (const key of storedKeys(element)) {
    const prefix = declaredPrefix(key);
    if (prefix !== null)
      declarations.push([prefix, nameOf(`the attribute ${key}`, element.attrib[key])]);
  }
  return declarations;
}

/** What the element's `xmlns` attribute for this prefix says, if it has one. */
export function literalUri(element: Element, prefix: string): string | undefined {
  const uri = element._attrib && attributeOf(element, declarationName(prefix));
  return uri === null ? undefined : String(uri);
}
