/** Joins the tree to the two query engines, which know nothing of `Element`. */
import {
  entriesOf,
  expectString,
  type Fields,
  isRecord,
  type GivenNamespaces,
  readNamespaces,
  wrongType,
} from '../../base/arguments';
import { cached } from '../../base/memo';
import { declaredPrefix } from '../../base/names';
import { optionsOf, readOptions } from '../../base/options';
import { type AxisMaker, Search } from '../../path/search';
import { type Query, type QueryValue, runQuery } from '../../xpath/query';
import { compileExpression } from '../../xpath/syntax/compile';
import type { TreeAccess } from '../../xpath/view';
import { isExpandedTag, isPlainTag } from '../../path/name-test';
import { childAt, indexIn, positionOf } from '../children/links';
import { withAsides } from '../document-record';
import type { Element } from '../element';
import { distinctAttributes } from '../names/attribute-names';
import { Lookups } from '../names/lookups';
import { QName } from '../names/qname';
import { documentPrefix, namespacesAt, uriOfPrefix } from '../names/prefixes';
import { nameParts } from '../names/resolve';
import { isUnresolved, needsNamespaces } from '../names/unresolved';
import { documentRootOf, type Top, topAt } from '../top';
import { TreeNames } from './query-names';

/** Options of `xpath`. */
export interface XPathOptions {
  /** Prefixes for the expression. The document's own need not be listed. `''` is for plain tags. */
  namespaces?: GivenNamespaces | null | undefined;
  /** The values of `$name`. Pass users' text this way, so that it needs no quoting. */
  variables?:
    | Readonly<Record<string, string | number | boolean | Element | readonly Element[]>>
    | Fields
    | null
    | undefined;
}

/**
 * What an XPath expression gives. In a node set, an attribute or a text is its string, and a
 * namespace node is `[prefix, uri]`.
 */
export type XPathResult =
  (Element | string | [prefix: string, uri: string])[] | string | number | boolean;

/** Options of `xpath`, in which a variable may also be a key, as in lxml. */
export type XPathKeywords = XPathOptions | Readonly<Record<string, unknown>>;

/** @internal */
export const XPATH_OPTIONS = optionsOf('xpath', { namespaces: 'object', variables: 'object' });

/** A map of prefixes, by position or as a keyword. */
export type PathNamespaces =
  GivenNamespaces | { namespaces: GivenNamespaces | null | undefined } | null;

export function search(
  top: Top,
  path: unknown,
  namespaces: unknown,
  axis?: AxisMaker<Element>,
): Search<Element> {
  const text = path instanceof QName ? path.text : (path as string);
  return new Search(top.element, text, namespaces, new TreeNames(top), axis);
}

/**
 * Whether a search is for the children with one tag, as most are. That takes no {@link Search}, unless the
 * tag is `{uri}local` and a child has a tag of another form, which must be resolved.
 */
function isForOneTag(parent: Element, path: unknown, namespaces: unknown): path is string {
  if (namespaces !== undefined || typeof path !== 'string') return false;
  return isPlainTag(path) || (isExpandedTag(path) && !isUnresolved(parent));
}

const needsResolving = ({ tag }: Element, path: string): boolean =>
  path[0] === '{' && String(tag)[0] !== '{';

export function findFirst(parent: Element, path: unknown, namespaces: unknown): Element | null {
  for (let index = 0, isSimple = isForOneTag(parent, path, namespaces); isSimple; index++) {
    const child = childAt(parent, index);
    if (!child || String(child.tag) === path) return child ?? null;
    isSimple = !needsResolving(child, path as string);
  }
  return search(topAt(parent), path, namespaces).next();
}

export function findAll(parent: Element, path: unknown, namespaces: unknown): Element[] {
  const children = parent._children ?? [];
  return isForOneTag(parent, path, namespaces) &&
    !children.some((child) => needsResolving(child, path))
    ? children.filter(({ tag }) => String(tag) === path)
    : search(topAt(parent), path, namespaces).all();
}

export function treeAccess(lookups: Lookups): TreeAccess<Element> {
  return {
    lineage: (element) => lookups.lineage(element),
    position(element) {
      const parent = lookups.parentOf(element) as Element;
      return parent === element._parent ? positionOf(element) : indexIn(parent, element);
    },
    name: (element, key) => nameParts(element, key, lookups),
    attributes: (element) =>
      distinctAttributes(element, lookups).filter(
        ([key]) => declaredPrefix(key) === null || isUnresolved(element, lookups),
      ),
    namespaces: (element) => namespacesAt(element, lookups),
    topLevel: (root) => withAsides(root, lookups.parentOf(root) ? null : root._document),
  };
}

function variableValue(name: string, value: unknown): QueryValue<Element> {
  if (['string', 'number', 'boolean'].includes(typeof value)) return value as string;
  const nodes: unknown[] = Array.isArray(value) ? value : [value];
  if (nodes.every((node) => (node as Element | null)?._parent !== undefined)) {
    return nodes as Element[];
  }
  throw wrongType(`The variable ${name}`, 'a string, number, boolean or elements', value);
}

/** As in lxml, `{ id: 1 }` in the options sets `$id`, but only if the expression uses `$id`. */
function splitVariables(
  expression: string,
  given: object = {},
): { keywords: [string, unknown][]; rest: object } {
  const { variables } = compileExpression(expression);
  if (variables.length === 0) return { keywords: [], rest: given };
  const used = new Set(variables.map(({ text }) => text));
  const isVariable = ([key, value]: [string, unknown]): boolean =>
    used.has(key) && value !== undefined && !isRecord(value) && !(value instanceof Map);
  const entries = Object.entries(given);
  return {
    keywords: entries.filter(isVariable),
    rest: Object.fromEntries(entries.filter((each) => !isVariable(each))),
  };
}

/** All that an expression needs: where it starts, its prefixes and its variables. */
export function queryFor(
  top: Top,
  expression: string,
  options: XPathOptions,
  lookups: Lookups,
): Query<Element> {
  const [root, context] = [documentRootOf(top), top.element];
  const namespaces = readNamespaces('namespaces', options.namespaces ?? {});
  if (namespaces.size > 0 && isUnresolved(context, lookups))
    throw needsNamespaces('A map of prefixes');
  const variables = new Map<string, QueryValue<Element>>();
  for (const [name, value] of entriesOf('variables', options.variables ?? {})) {
    variables.set(String(name), variableValue(String(name), value));
  }
  const found = new Map<string, string | null | undefined>(namespaces);
  const inDocument = (prefix: string): string | null | undefined =>
    documentPrefix(context, prefix, lookups) ?? documentPrefix(root, prefix, lookups);
  const uriOf: typeof inDocument = (prefix) => cached(found, prefix, () => inDocument(prefix));
  const uriAt = (candidate: Element, prefix: string): string | undefined =>
    namespaces.get(prefix) ??
    uriOfPrefix(context, prefix, lookups) ??
    uriOfPrefix(candidate, prefix, lookups);
  return {
    expression,
    root,
    context,
    uriOf,
    uriAt,
    defaultNamespace: namespaces.get('') ?? null,
    variables,
  };
}

export function evaluateXPath(
  top: Top,
  expression: string,
  given: object | undefined,
): XPathResult {
  const { keywords, rest } = splitVariables(expectString('An XPath expression', expression), given);
  const options = readOptions<XPathOptions>('xpath', rest, XPATH_OPTIONS);
  const lookups = new Lookups(top);
  const query = queryFor(top, expression, options, lookups);
  for (const [name, value] of keywords) query.variables.set(name, variableValue(name, value));
  query.defaultNamespace ??= '';
  return runQuery(query, treeAccess(lookups));
}
