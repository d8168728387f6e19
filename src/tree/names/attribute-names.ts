/**
 * One attribute may be in `attrib` under two keys, `{uri}local` and `prefix:local`. It then stands
 * where the first key does, and has the value of the last.
 */
import { splitExpanded, splitPrefixed } from '../../base/names';
import { attributeOf } from '../../base/node';
import { putAttribute, storedItems } from '../attributes';
import { lineage } from '../children/links';
import type { Element } from '../element';
import { literalUri } from './declared';
import type { Lookups } from './lookups';
import { resolveName } from './resolve';
import { asUnresolved, isUnresolved } from './unresolved';

const isQualified = (name: string): boolean => name[0] === '{' || name.includes(':');
const isPrefixed = (name: string): boolean => name[0] !== '{' && name.includes(':');

/** The keys under which the element has the attribute of this name. */
export function keysFor(element: Element, name: string, lookups?: Lookups): string[] {
  const has = (key: string): boolean => attributeOf(element, key) !== null;
  if (!isQualified(name)) return has(name) ? [name] : [];
  const wanted = name[0] === '{' ? name : resolveName(element, name, false, lookups);
  const ending = `:${splitExpanded(wanted)[1]}`;
  const keys: string[] = [];
  for (const key in element._attrib) {
    const isTwin =
      key.endsWith(ending) &&
      isPrefixed(key) &&
      resolveName(element, key, false, lookups) === wanted;
    if ((key === wanted || isTwin) && has(key)) keys.push(key);
  }
  return keys;
}

/** The value of the attribute of this name, or `null`. */
export function attributeValue(element: Element, name: string, lookups?: Lookups): string | null {
  const key = isQualified(name) ? keysFor(element, name, lookups).at(-1) : name;
  if (key !== undefined) return attributeOf(element, key);
  expectFairMiss(element, name, lookups);
  return null;
}

/** Throws if an attribute is missing only because its name has a namespace, and the tree has none. */
export function expectFairMiss(element: Element, name: string, lookups?: Lookups): void {
  if (name[0] === '{' && isUnresolved(element, lookups)) asUnresolved(name);
}

/** The key for a new attribute. It is Python's, if the prefix is known. */
export function newKeyFor(element: Element, name: string): string {
  if (!isPrefixed(name) || isUnresolved(element)) return name;
  const [prefix] = splitPrefixed(name);
  // A script that declares the prefix itself, as an attribute, gets its name as written.
  for (const each of lineage(element)) {
    if (literalUri(each, prefix) !== undefined) return name;
    if (prefix === 'xml' || each._namespaces?.scope.uriOf(prefix) !== undefined) break;
  }
  return resolveName(element, name, false);
}

export function setAttribute(element: Element, name: string, value: unknown): void {
  if (!isQualified(name)) return putAttribute(element.attrib, name, value);
  const keys = keysFor(element, name);
  for (const key of keys.length > 0 ? keys : [newKeyFor(element, name)])
    putAttribute(element.attrib, key, value);
}

/** The attributes as they are written: each once, under its first key. */
export function distinctAttributes(
  element: Element,
  lookups?: Lookups,
): [key: string, value: string][] {
  const items = storedItems(element);
  // Two names that were read unresolved never count as one. A writer refuses them if they become so.
  if (element._namespaces?.isUnresolved) return items;
  if (items.length < 2 || !items.some(([key]) => isPrefixed(key))) return items;
  const byName = new Map<string, [string, string]>();
  for (const [key, value] of items) {
    const name = resolveName(element, key, false, lookups);
    byName.set(name, [byName.get(name)?.[0] ?? key, value]);
  }
  return [...byName.values()];
}
