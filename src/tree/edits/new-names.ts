/** Gives a new element or attribute the name under which its path will find it. */
import { readNamespaces } from '../../base/arguments';
import { joinExpanded, splitPrefixed } from '../../base/names';
import type { Element } from '../element';
import { lineage } from '../children/links';
import { literalUri } from '../names/declared';
import { defaultInside } from '../names/defaults';
import { Lookups } from '../names/lookups';
import { documentPrefix, prefixOfUri, uriOfPrefix } from '../names/prefixes';
import type { Selection } from './selection';

/** The namespace that a prefix of the path has at an element, if it has one. */
function uriAt(
  { options, context, root, top }: Selection,
  element: Element,
  prefix: string,
): string {
  const given = readNamespaces('namespaces', options.namespaces ?? {}).get(prefix);
  const lookups = new Lookups(top);
  if (prefix === '') return given ?? defaultInside(element, lookups);
  return (
    given ??
    uriOfPrefix(context, prefix, lookups) ??
    uriOfPrefix(element, prefix, lookups) ??
    documentPrefix(root, prefix, lookups) ??
    ''
  );
}

/** A script that declares a namespace itself, with an `xmlns` attribute, gets its names as written. */
const isDeclaredByScript = (element: Element, prefix: string, uri: string): boolean =>
  [...lineage(element)].some((each) => literalUri(each, prefix) === uri);

/** Whether a new child must declare its prefix, or with `''` its default, to be in the namespace. */
function needsDeclaration(parent: Element, prefix: string, uri: string, lookups: Lookups): boolean {
  if (prefix === '' && uri === defaultInside(parent, lookups)) return false;
  if (uri === '') return prefix === '';
  return prefixOfUri(parent, uri, true, lookups) === undefined;
}

/** Makes a child at an index. `name` is spelt as in the path. */
export function addChild(
  selection: Selection,
  parent: Element,
  index: number,
  name: string,
): Element {
  const [prefix, local] = splitPrefixed(name);
  const uri = uriAt(selection, parent, prefix);
  const isAsWritten = uri === '' || isDeclaredByScript(parent, prefix, uri);
  const child = parent.makeelement(isAsWritten ? name : joinExpanded(uri, local));

  // Declared while it stands alone, since its parent may use the prefix for another namespace.
  if (needsDeclaration(parent, prefix, uri, new Lookups(selection.top))) child.declare(prefix, uri);
  parent.insert(index, child);
  return child;
}

/** The name under which a prefixed one is stored on an element. It declares the prefix if need be. */
function withPrefixAt(selection: Selection, element: Element, name: string): string {
  const [prefix, local] = splitPrefixed(name);
  const uri = uriAt(selection, element, prefix);
  if (uri === '') return name;
  // This has the path's prefix written, where the namespace would otherwise get `ns0`.
  if ((uriOfPrefix(element, prefix) ?? prefixOfUri(element, uri, false)) === undefined)
    element.declare(prefix, uri);
  return uriOfPrefix(element, prefix) === uri ? name : joinExpanded(uri, local);
}

/** A new tag for an element. `name` is spelt as in the path. */
export function tagFor(selection: Selection, element: Element, name: string): string {
  if (name.includes(':')) return withPrefixAt(selection, element, name);
  return joinExpanded(uriAt(selection, element, ''), name);
}

/** Sets an attribute. `name` is spelt as in the path. */
export function addAttribute(
  selection: Selection,
  element: Element,
  name: string,
  value: string,
): void {
  element.set(name.includes(':') ? withPrefixAt(selection, element, name) : name, value);
}
