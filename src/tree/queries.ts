/** Joins the tree to the two query engines, which know nothing of `Element`. */
import {
  entriesOf,
  expectString,
  readNamespaces,
  wrongType,
  type Namespaces,
} from '../base/arguments';
import { readOptions } from '../base/options';
import { Search } from '../path/search';
import { runQuery, type QueryValue } from '../xpath/query';
import type { TreeAccess } from '../xpath/view';
import type { Element } from './element';
import { ancestorsOf, positionOf } from './links';
import { distinctAttributes } from './names/attribute-names';
import { QName } from './names/qname';
import { TreeNames } from './names/query-names';
import { documentPrefix, Lookups, nameParts, namespacesAt } from './names/resolve';

/** Options of `xpath`. */
export interface XPathOptions {
  /** Prefixes for the expression. The document's own need not be listed. `''` is for plain tags. */
  namespaces?: Namespaces | null;
  /** The values of `$name`. Pass users' text this way, so that it needs no quoting. */
  variables?: Readonly<
    Record<string, string | number | boolean | Element | readonly Element[]>
  > | null;
}

/**
 * What an XPath expression gives. In a node set, an attribute or a text is its string, and a
 * namespace node is `[prefix, uri]`.
 */
export type XPathResult =
  (Element | string | [prefix: string, uri: string])[] | string | number | boolean;

export function search(start: Element, path: unknown, namespaces: unknown): Search<Element> {
  const text = path instanceof QName ? path.text : (path as string);
  return new Search(start, text, namespaces, new TreeNames(start));
}

function treeAccess(): TreeAccess<Element> {
  const lookups = new Lookups();
  return {
    ancestors: ancestorsOf,
    position: positionOf,
    name: (element, key) => nameParts(element, key, lookups),
    attributes: (element) => distinctAttributes(element, lookups),
    namespaces: namespacesAt,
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

export function evaluateXPath(
  root: Element,
  context: Element,
  expression: unknown,
  given: unknown,
): XPathResult {
  const options = readOptions<XPathOptions>('xpath', given, {
    namespaces: 'object',
    variables: 'object',
  });
  const namespaces = readNamespaces('namespaces', options.namespaces ?? {});
  const variables = new Map<string, QueryValue<Element>>();
  for (const [name, value] of entriesOf('variables', options.variables ?? {})) {
    variables.set(String(name), variableValue(String(name), value));
  }
  const uriOf = (prefix: string): string | null | undefined =>
    namespaces.get(prefix) ?? documentPrefix(context, prefix) ?? documentPrefix(root, prefix);
  return runQuery(
    {
      expression: expectString('An XPath expression', expression),
      root,
      context,
      uriOf,
      defaultNamespace: namespaces.get('') ?? '',
      variables,
    },
    treeAccess(),
  );
}
