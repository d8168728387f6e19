/** https://www.w3.org/TR/xpath-10/#node-tests, in place of the package's, which match too much. */
import { joinExpanded } from '../../base/names';
import type { Sieve } from './elements';
import { xpathPackage } from '../package/load';
import type { Context, NodeTest } from '../package/api';
import { NodeType, type View } from '../view';

const PRINCIPAL_TYPES: Record<string, View['nodeType'] | undefined> = {
  attribute: NodeType.attribute,
  namespace: NodeType.namespace,
};

export interface Test {
  matches: (node: View) => boolean;
  /** Only a test of names has one. */
  sieve: Sieve | null;
}

export function endsInLocalName(name: string, local: string): boolean {
  const before = name.length > local.length ? name[name.length - local.length - 1] : '';
  return (before === '}' || before === ':') && name.endsWith(local);
}

const isUndeclared = (node: View): boolean => node.namespaceURI === null && node.isPrefixed;

/** The test of a node's namespace. `uri` is `undefined` for a plain name that is read as the document spells it. */
function namespaceTest(prefix: string, uri: string | undefined, context: Context): Test['matches'] {
  if (prefix === '' && uri === undefined) return (node) => !node.isPrefixed;
  // A plain tag is found by that name even where it has joined a default namespace.
  if (uri === '')
    return (node) =>
      node.key === node.localName || (node.namespaceURI === null && !isUndeclared(node));
  return (node) =>
    isUndeclared(node)
      ? node.nodeName.startsWith(`${prefix}:`)
      : node.namespaceURI === uri ||
        node.namespaceURI === context.namespaceResolver.getNamespace(prefix, node);
}

function nameTest(
  { prefix, localName }: NodeTest,
  principal: View['nodeType'],
  context: Context,
): Test {
  const hasNamespace = prefix || principal === NodeType.element;
  const uri = hasNamespace ? context.namespaceResolver.getNamespace(prefix ?? '') : '';
  const isInNamespace = namespaceTest(prefix ?? '', uri, context);
  if (localName === undefined)
    return {
      matches: (node) => node.nodeType === principal && isInNamespace(node),
      sieve: () => true,
    };

  // Nearly every match has this very name in the tree, and need not be resolved.
  const usual = prefix && !uri ? null : joinExpanded(uri ?? '', localName);
  return {
    matches: (node) =>
      node.nodeType === principal &&
      (node.key === usual || (node.localName === localName && isInNamespace(node))),
    sieve: (name) => name === localName || endsInLocalName(name, localName),
  };
}

export function compileTest(nodeTest: NodeTest, axis: string, context: Context): Test {
  const { NodeTest } = xpathPackage();
  const principal = PRINCIPAL_TYPES[axis] ?? NodeType.element;
  switch (nodeTest.type) {
    case NodeTest.NODE:
      return { matches: () => true, sieve: null };
    case NodeTest.NAMETESTANY:
      return { matches: (node) => node.nodeType === principal, sieve: () => true };
    case NodeTest.NAMETESTQNAME:
    case NodeTest.NAMETESTPREFIXANY:
      return nameTest(nodeTest, principal, context);
    default:
      return { matches: (node) => nodeTest.matches(node, context), sieve: null };
  }
}
