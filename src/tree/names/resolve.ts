/** What an element knows of prefixes: those it was read or built with, then its ancestors'. */
import { declarationName, splitExpanded, splitPrefixed, XML_NAMESPACE } from '../../base/names';
import { attributeOf } from '../../base/node';
import { subtree } from '../../base/walk';
import type { Element } from '../element';
import { lineage } from '../links';
import { Scope } from './scope';

function* scopesOf(element: Element): Generator<Scope, void, undefined> {
  let inner: Scope | undefined;
  for (const each of lineage(element)) {
    const scope = each._naming?.scope;
    if (!scope) continue;
    // Elements that stand where they were read repeat, or enclose, the scope before.
    if (scope !== inner && scope !== inner?.outer) yield scope;
    inner = scope;
  }
}

/** The namespace that a prefix stands for at this element. */
export function uriOfPrefix(element: Element, prefix: string): string | undefined {
  if (prefix === 'xml') return XML_NAMESPACE;
  const own = element._naming?.scope.uriOf(prefix);
  if (own !== undefined) return own;
  for (const scope of scopesOf(element)) {
    const uri = scope.uriOf(prefix);
    if (uri !== undefined) return uri;
  }
  return undefined;
}

export function namespacesAt(element: Element): Map<string, string> {
  const all = new Map<string, string>();
  for (const scope of scopesOf(element)) {
    for (const [prefix, uri] of scope.visible()) if (!all.has(prefix)) all.set(prefix, uri);
  }
  return all;
}

/** The prefix that the document has for this namespace here. An attribute cannot use `''`. */
export function prefixOfUri(element: Element, uri: string, forTag: boolean): string | undefined {
  if (uri === XML_NAMESPACE) return 'xml';
  const asRead = forTag ? element._naming?.prefix : null;
  if (typeof asRead === 'string' && element._naming?.scope.uriOf(asRead) === uri) return asRead;
  for (const scope of scopesOf(element)) {
    for (const prefix of scope.prefixesOf(uri)) {
      if ((forTag || prefix !== '') && uriOfPrefix(element, prefix) === uri) return prefix;
    }
  }
  return undefined;
}

/** The namespace that the script gave a prefix by setting `xmlns:prefix` as an attribute. */
function uriSetAsAttribute(element: Element, prefix: string): string | undefined {
  for (const each of lineage(element)) {
    const uri = attributeOf(each, declarationName(prefix));
    if (uri !== null) return uri;
  }
  return undefined;
}

/** The parts of an element's tag, or of the name of one of its attributes. */
export function nameParts(
  element: Element,
  key?: string,
): { uri: string; prefix: string; local: string } {
  const name = key ?? String(element.tag);
  const [prefix, rest] = splitPrefixed(name);
  if (prefix !== '') {
    const uri = uriSetAsAttribute(element, prefix) ?? uriOfPrefix(element, prefix) ?? '';
    return { uri, prefix, local: rest };
  }
  const [uri, local] = splitExpanded(name);
  return { uri, prefix: (uri && prefixOfUri(element, uri, key === undefined)) || '', local };
}

/** The key in `attrib` that a name such as `android:name` stands for. */
export function attributeKey(element: Element, name: string): string {
  if (!name.includes(':')) return name;
  const [prefix, local] = splitPrefixed(name);
  if (prefix === '' || attributeOf(element, name) !== null) return name;
  const uri = uriOfPrefix(element, prefix);
  if (uri === undefined) return name;
  const key = `{${uri}}${local}`;
  // A script that declares the prefix itself, as an attribute, gets its name as written.
  const isLiteral = attributeOf(element, declarationName(prefix)) !== null;
  return isLiteral && attributeOf(element, key) === null ? name : key;
}

/** For a query: the prefix as known here, or else further down. `null` if it is only text. */
export function documentPrefix(start: Element, prefix: string): string | null | undefined {
  const here = uriOfPrefix(start, prefix) ?? uriSetAsAttribute(start, prefix);
  if (here !== undefined) return here;
  const isPrefixed = (name: string): boolean => String(name).startsWith(`${prefix}:`);
  let isText = false;
  for (const each of subtree(start)) {
    const uri = each._naming?.scope.uriOf(prefix) ?? attributeOf(each, declarationName(prefix));
    if (uri !== null) return uri;
    isText ||= isPrefixed(each.tag) || each.keys().some(isPrefixed);
  }
  return isText ? null : undefined;
}

/** Has the plain tags of a tree stay in no namespace, where they would join the default around them. */
export function keepOutOfDefaultNamespace(top: Element): void {
  const isPlain = ({ tag }: Element): boolean => !/[{:#]/.test(tag);
  for (const element of subtree(top)) {
    const isOutermost = element === top || !isPlain(element._parent as Element);
    if (
      !isPlain(element) ||
      !isOutermost ||
      uriOfPrefix(element, '') ||
      element.get('xmlns') !== null
    )
      continue;
    const scope = element._naming?.scope ?? null;
    const chosen = scope?.chosen ? scope.declarations.filter(([prefix]) => prefix !== '') : [];
    element._naming = {
      ...element._naming,
      prefix: '',
      scope: new Scope(scope, [...chosen, ['', '']], true),
    };
  }
}
