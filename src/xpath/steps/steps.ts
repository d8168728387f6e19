/** Location steps, in place of the package's, which are quadratic on some axes and sort at every turn. */
import { AXES, visitUnion } from './axes';
import {
  hasAttributeFor,
  outermost,
  visitAttributes,
  visitChildElements,
  visitDescendantElements,
} from './elements';
import { xpathPackage } from '../package/load';
import type { Context, Step } from '../package/api';
import { planSteps, type StepPlan } from './plan';
import type { View } from '../view';

/** On these axes, two different origins never reach the same node. */
const DISJOINT_AXES = new Set(['child', 'attribute', 'namespace', 'self']);

/** Adds the nodes on an axis that pass the step's test, nearest first, until there are `most`. */
function gather(
  plan: StepPlan,
  axis: string,
  origin: View,
  found: View[],
  most = Infinity,
): View[] {
  const { matches, sieve } = plan;
  const visit = (node: View): boolean => !matches(node) || found.push(node) < most;
  if (sieve && axis === 'child') visitChildElements(origin, sieve, visit);
  else if (sieve && axis === 'descendant') visitDescendantElements(origin, sieve, visit);
  else if (sieve && axis === 'attribute') visitAttributes(origin, sieve, visit);
  else AXES[axis](origin, visit);
  return found;
}

function gatherAttributesBelow(plan: StepPlan, origin: View, found: View[]): void {
  const ofKeys = plan.sieve ?? (() => true);
  visitDescendantElements(
    origin,
    (_, element) => hasAttributeFor(ofKeys, element),
    (element) => {
      gather(plan, 'attribute', element, found);
      return true;
    },
  );
}

/** Each node that the step reaches from any of the origins, once, before its predicates. */
function gatherFromAll(plan: StepPlan, origins: View[]): View[] {
  const found: View[] = [];
  const axis = plan.isAtAnyDepth && plan.axis === 'child' ? 'descendant' : plan.axis;
  const goesDown = plan.isAtAnyDepth || axis === 'descendant';
  const starts = goesDown && origins.length > 1 ? outermost(origins) : origins;
  if (starts.length > 1 && !goesDown && !DISJOINT_AXES.has(axis)) {
    visitUnion(axis, starts, (node) => plan.matches(node) && found.push(node));
    return found;
  }
  for (const origin of starts) {
    gather(plan, axis, origin, found);
    if (plan.isAtAnyDepth && axis === 'attribute') gatherAttributesBelow(plan, origin, found);
  }
  return found;
}

/** The package evaluates the predicates. The nodes must be in the order of their axis. */
function filter({ predicates }: StepPlan, nodes: View[], outer: Context): View[] {
  if (predicates.length === 0 || nodes.length === 0) return nodes;
  const { PathExpr } = xpathPackage();
  const context = outer.clone();
  let kept = nodes;
  for (const predicate of predicates) {
    context.contextSize = kept.length;
    kept = kept.filter((node, index) => {
      context.contextNode = node;
      context.contextPosition = index + 1;
      return PathExpr.predicateMatches(predicate, context);
    });
  }
  return kept;
}

function takeStep(plan: StepPlan, origins: View[], context: Context): View[] {
  if (!plan.isPositional) return filter(plan, gatherFromAll(plan, origins), context);
  // In `//a[1]`, positions count among the children of each parent.
  const starts = plan.isAtAnyDepth
    ? new Set(gatherFromAll(plan, origins).map((node) => node.parentNode as View))
    : origins;
  const found: View[] = [];
  for (const origin of starts) {
    const reached = gather(plan, plan.axis, origin, [], plan.most);
    for (const node of filter(plan, reached, context)) found.push(node);
  }
  return DISJOINT_AXES.has(plan.axis) ? found : [...new Set(found)];
}

/** The nodes that a path reaches, each once, in any order. */
export function applySteps(steps: Step[], context: Context, start: View[]): View[] {
  const { plans, onStep } = context.namespaceResolver;
  let planned = plans.get(steps);
  if (!planned) plans.set(steps, (planned = planSteps(steps, context)));
  let nodes = start;
  for (const plan of planned) {
    onStep?.(plan, nodes);
    nodes = takeStep(plan, nodes, context);
  }
  return nodes;
}
