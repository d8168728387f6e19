/** Location steps, in place of the package's, which are quadratic on some axes and match too much. */
import { AXES, visitUnion } from './axes';
import { xpathPackage } from './load';
import type { Context, Step } from './package';
import { NodeType, type View } from './view';

const PRINCIPAL_TYPES: Record<string, View['nodeType'] | undefined> = {
  attribute: NodeType.attribute,
  namespace: NodeType.namespace,
};

/** On these axes, two different origins never reach the same node. */
const DISJOINT_AXES = ['child', 'attribute', 'namespace', 'self'];

const axisOf = (step: Step): string => xpathPackage().Step.STEPNAMES[step.axis];

/** https://www.w3.org/TR/xpath-10/#node-tests */
function nodeTestOf(step: Step, context: Context): (node: View) => boolean {
  const { NodeTest } = xpathPackage();
  const { nodeTest } = step;
  const { type, prefix, localName } = nodeTest;
  const principal = PRINCIPAL_TYPES[axisOf(step)] ?? NodeType.element;
  if (type === NodeTest.NODE) return () => true;
  if (type === NodeTest.NAMETESTANY) return (node) => node.nodeType === principal;
  if (type !== NodeTest.NAMETESTQNAME && type !== NodeTest.NAMETESTPREFIXANY) {
    return (node) => nodeTest.matches(node, context);
  }
  const hasName = (node: View): boolean =>
    node.nodeType === principal && (localName === undefined || node.localName === localName);
  const uri =
    prefix || principal === NodeType.element
      ? context.namespaceResolver.getNamespace(prefix ?? '')
      : '';
  // With no default namespace at all, names are read as the document spells them.
  if (!prefix && uri === undefined) return (node) => hasName(node) && node.nodeName === localName;
  const isUndeclared = (node: View): boolean =>
    node.namespaceURI === null && node.nodeName !== node.localName;
  if (uri === '')
    return (node) =>
      hasName(node) && (node.isPlainTag || (node.namespaceURI === null && !isUndeclared(node)));
  const isInNamespace = (node: View): boolean =>
    node.namespaceURI === uri ||
    node.namespaceURI === context.namespaceResolver.getNamespace(prefix ?? '', node);
  return (node) =>
    hasName(node) &&
    (isUndeclared(node) ? node.nodeName.startsWith(`${prefix}:`) : isInNamespace(node));
}

/** The nodes that a step reaches from one node, before its predicates. */
export function applyStep(step: Step, context: Context, origin: View): View[] {
  const matches = nodeTestOf(step, context);
  // `following-sibling::a[1]` need not gather every sibling to pick the first.
  const position = step.predicates[0]?.filter;
  const most = position instanceof xpathPackage().XNumber ? position.numberValue() : Infinity;
  const found: View[] = [];
  AXES[axisOf(step)](origin, (node) => !matches(node) || found.push(node) < most);
  return found;
}

/** The nodes that a step without predicates reaches from any of these, or `null` to go node by node. */
export function applyToAll(step: Step, context: Context, origins: View[]): View[] | null {
  const axis = axisOf(step);
  if (step.predicates.length > 0 || origins.length < 2 || DISJOINT_AXES.includes(axis)) return null;
  const matches = nodeTestOf(step, context);
  const found: View[] = [];
  visitUnion(axis, origins, (node) => matches(node) && found.push(node));
  return found;
}
