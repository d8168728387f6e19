/**
 * What a name means at an element. Queries and writers all ask {@link resolveName}, and that is why
 * a query finds a node by the name that it will have when it is written and read again.
 */
import { joinExpanded, splitExpanded, splitPrefixed, XML_NAMESPACE } from '../../base/names';
import { isSpecialTag } from '../../base/node';
import { subtree } from '../../base/walk';
import { storedKeys } from '../attributes';
import { lineage } from '../children/links';
import type { Element } from '../element';
import { literalDeclarations, literalUri } from './declared';
import { joinedNamespace } from './defaults';
import { Lookups } from './lookups';
import type { Scope } from './scope';
import { isUnresolved } from './unresolved';

type Answer = string | undefined;

/** The first answer that `ask` gives for the element or an ancestor. */
export function nearest<Found>(
  element: Element,
  ask: (each: Element) => Found | undefined,
  question: string,
  lookups?: Lookups,
): Found | undefined {
  if (lookups?.knows(element, question)) return lookups.answer(element, question);
  const passed: Element[] = [];
  let answer: Found | undefined;
  for (const each of lookups?.lineage(element) ?? lineage(element)) {
    const isKnown = lookups?.knows(each, question);
    answer = isKnown ? lookups?.answer(each, question) : ask(each);
    if (isKnown || answer !== undefined) break;
    if (lookups) passed.push(each);
  }
  for (const each of passed) lookups?.remember(each, question, answer);
  return answer;
}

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

/**
 * For a `{uri}local` that has no prefix in scope, a preserved file is given the one that it had for
 * that namespace. That declaration serves the names below as well.
 */
function impliedUri(element: Element, prefix: string, lookups?: Lookups): Answer {
  const filePrefixesOf = (each: Element): ReadonlyMap<string, string> | undefined =>
    (lookups ? lookups.parentOf(each) : each._parent)
      ? undefined
      : each._document?.source?.prefixes;
  // Unlike `rootOf`, this is remembered, so a deep tree is not climbed for each name.
  const filePrefixes = nearest(element, filePrefixesOf, 'file prefixes', lookups);
  if (!filePrefixes) return undefined;
  const impliedBy = (each: Element): Answer => {
    const [ofTag, ...ofKeys] = [String(each.tag), ...storedKeys(each)].map(
      (name) => splitExpanded(name)[0],
    );
    const needsPrefix = (uri: string, isTag: boolean): boolean =>
      filePrefixes.get(uri) === prefix && prefixOfUri(each, uri, isTag, lookups) === undefined;
    return needsPrefix(ofTag, true) ? ofTag : ofKeys.find((uri) => needsPrefix(uri, false));
  };
  return nearest(element, impliedBy, `implied ${prefix}`, lookups);
}

/**
 * The name as `{uri}local`, or as `local` in no namespace. A name whose prefix is not declared stays
 * as it is. For a plain tag, `name` is taken to be the element's own.
 */
export function resolveName(
  element: Element,
  name: string,
  isTag: boolean,
  lookups?: Lookups,
): string {
  if (name[0] === '{') return name[1] === '}' ? name.slice(2) : name;
  const [prefix, local] = splitPrefixed(name);
  if (prefix === '') {
    return isTag && !isSpecialTag(name)
      ? joinExpanded(joinedNamespace(element, lookups ?? new Lookups()), name)
      : name;
  }
  const uri = uriOfPrefix(element, prefix, lookups) ?? impliedUri(element, prefix, lookups);
  return uri ? joinExpanded(uri, local) : name;
}

/** {@link resolveName} for the element's tag. */
export function resolveTag(element: Element, lookups?: Lookups): string {
  return resolveName(element, String(element.tag), true, lookups);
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

/** The parts of an element's tag, or of the name of one of its attributes, as they will be written. */
export function nameParts(
  element: Element,
  key?: string,
  lookups?: Lookups,
): { uri: string; prefix: string; local: string } {
  const isTag = key === undefined;
  const name = key ?? String(element.tag);
  const [uri, rest] = splitExpanded(resolveName(element, name, isTag, lookups));
  if (name[0] !== '{') {
    const [prefix, local] = splitPrefixed(name);
    return { uri, prefix, local };
  }
  const asRead = isTag ? undefined : element._namespaces?.keyPrefixes?.get(key);
  const isStillTrue = asRead !== undefined && uriOfPrefix(element, asRead, lookups) === uri;
  const prefix = isStillTrue ? asRead : uri && prefixOfUri(element, uri, isTag, lookups);
  return { uri, prefix: prefix ?? '', local: rest };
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
