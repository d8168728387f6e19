/** Which prefixes are in scope at an element, and what they stand for. */
import { XML_NAMESPACE } from '../../base/names';
import { subtree } from '../../base/walk';
import { storedKeys } from '../attributes';
import { lineage } from '../children/links';
import type { Element } from '../element';
import { literalDeclarations, literalUri } from './declared';
import { type Lookups, nearest } from './lookups';
import type { Scope } from './scope';
import { isUnresolved } from './unresolved';

type Answer = string | undefined;

const uriKnownTo = (element: Element, prefix: string): Answer =>
  literalUri(element, prefix) ?? element._namespaces?.scope.uriOf(prefix);

/** The namespace of a prefix: as the element was read or built, or else as its ancestors have it. */
export function uriOfPrefix(element: Element, prefix: string, lookups?: Lookups): Answer {
  if (prefix === 'xml') return XML_NAMESPACE;
  const uri =
    uriKnownTo(element, prefix) ??
    nearest(element, (each) => uriKnownTo(each, prefix), `uri ${prefix}`, lookups);
  return uri === undefined || isUnresolved(element, lookups) ? undefined : uri;
}

/** Every prefix that {@link uriOfPrefix} knows here, innermost first. */
export function namespacesAt(element: Element, lookups?: Lookups): Map<string, string> {
  const all = new Map<string, string>();
  let inner: Scope | undefined;
  for (const each of lookups?.lineage(element) ?? lineage(element)) {
    const scope = each._namespaces?.scope;
    // Elements that stand where they were read repeat, or enclose, the scope before.
    const isNew = scope && scope !== inner && scope !== inner?.outer;
    for (const [prefix, uri] of [...literalDeclarations(each), ...(isNew ? scope.visible() : [])]) {
      if (!all.has(prefix)) all.set(prefix, uri);
    }
    inner = scope ?? inner;
  }
  return all;
}

/** The prefix that the document has for this namespace here. An attribute cannot use `''`. */
export function prefixOfUri(
  element: Element,
  uri: string,
  forTag: boolean,
  lookups?: Lookups,
): Answer {
  if (uri === XML_NAMESPACE) return 'xml';
  const suits = (prefix: string): boolean => forTag || prefix !== '';
  const fits = (prefix: string): boolean =>
    suits(prefix) && uriOfPrefix(element, prefix, lookups) === uri;
  const asRead = forTag ? element._namespaces?.prefix : null;
  if (typeof asRead === 'string' && fits(asRead)) return asRead;
  // Where a namespace is the default and has a prefix too, the writers take the default.
  if (fits('')) return '';

  const offeredBy = (each: Element): Answer => {
    for (const prefix of each._namespaces?.scope.prefixesOf(uri) ?? [])
      if (suits(prefix)) return prefix;
    return literalDeclarations(each).find(([prefix, its]) => its === uri && suits(prefix))?.[0];
  };
  const first = nearest(element, offeredBy, `prefix ${forTag} ${uri}`, lookups);
  // It is rare that an inner declaration hides the nearest prefix.
  return first === undefined || fits(first)
    ? first
    : [...namespacesAt(element, lookups).keys()].find(fits);
}

/** For a query: the prefix as known here, or else further down. `null` if it is only text. */
export function documentPrefix(
  start: Element,
  prefix: string,
  lookups?: Lookups,
): string | null | undefined {
  const here = uriOfPrefix(start, prefix, lookups);
  if (here !== undefined) return here;
  if (isUnresolved(start, lookups)) return null;
  const isPrefixed = (name: string): boolean => String(name).startsWith(`${prefix}:`);
  let isText = false;
  for (const each of subtree(start)) {
    const uri = uriKnownTo(each, prefix);
    if (uri !== undefined && !isUnresolved(each, lookups)) return uri;
    isText ||= isPrefixed(each.tag) || storedKeys(each).some(isPrefixed);
  }
  return isText ? null : undefined;
}
