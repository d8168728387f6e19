/**
 * What a name means at an element. Queries and writers all ask {@link resolveName}, and that is why
 * a query finds a node by the name that it will have when it is written and read again.
 */
import { joinExpanded, splitExpanded, splitPrefixed } from '../../base/names';
import { isSpecialTag } from '../../base/node';
import { storedKeys } from '../attributes';
import type { Element } from '../element';
import { joinedNamespace } from './defaults';
import { Lookups, nearest } from './lookups';
import { prefixOfUri, uriOfPrefix } from './prefixes';

/**
 * For a `{uri}local` that has no prefix in scope, a preserved file is given the one that it had for
 * that namespace. That declaration serves the names below as well.
 */
function impliedUri(element: Element, prefix: string, lookups?: Lookups): string | undefined {
  const filePrefixesOf = (each: Element): ReadonlyMap<string, string> | undefined =>
    (lookups ? lookups.parentOf(each) : each._parent)
      ? undefined
      : each._document?.source?.prefixes;
  // Unlike `rootOf`, this is remembered, so a deep tree is not climbed for each name.
  const filePrefixes = nearest(element, filePrefixesOf, 'file prefixes', lookups);
  if (!filePrefixes) return undefined;
  const impliedBy = (each: Element): string | undefined => {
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
