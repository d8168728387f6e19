/** Decides once for each query how each step of a path is best taken. */
import type { Sieve } from './elements';
import { sieveFor } from './sieves';
import { xpathPackage } from '../package/load';
import { compileTest, type Test } from './node-tests';
import type { Context, Expression, Operator, Step } from '../package/api';

export interface StepPlan extends Test {
  step: Step;
  axis: string;
  predicates: readonly Expression[];
  /** Whether a predicate may count positions, so that each origin must be taken alone. */
  isPositional: boolean;
  /** How many nodes are needed from each origin: `following-sibling::a[1]` stops at the first. */
  most: number;
  /** Whether `//` comes before it. Only a child or attribute step takes that in. */
  isAtAnyDepth: boolean;
}

const NOT_ARITHMETIC: Operator[] = [
  'Or',
  'And',
  'Equals',
  'NotEqual',
  'LessThan',
  'LessThanOrEqual',
  'GreaterThan',
  'GreaterThanOrEqual',
  'Bar',
];
const GIVE_NUMBERS = /^(last|position|count|string-length|number|sum|floor|ceiling|round)$/;

/** Predicates and steps inside it do not count, since they have positions of their own. */
function readsPosition({
  functionName = '',
  arguments: args = [],
  filter,
  lhs,
  rhs,
}: Expression): boolean {
  if (functionName === 'position' || functionName === 'last') return true;
  return [...args, filter, lhs, rhs].some((part) => part !== undefined && readsPosition(part));
}

function mayBeNumber(expression: Expression): boolean {
  const { functionName, locationPath, filter } = expression;
  if (locationPath) return false;
  if (filter) return mayBeNumber(filter);
  if (functionName !== undefined) return GIVE_NUMBERS.test(functionName);
  return !NOT_ARITHMETIC.some((name) => expression instanceof xpathPackage()[`${name}Operation`]);
}

/** The sieve of a step to elements, with that of its first predicate. */
function narrowed(
  sieve: Sieve | null,
  axis: string,
  predicate: Expression | undefined,
  context: Context,
): Sieve | null {
  // Leaving an element out would change the positions of the others.
  if (!sieve || !predicate || axis === 'attribute' || readsPosition(predicate)) return sieve;
  const mayPass = sieveFor(predicate, context);
  return mayPass ? (tag, element) => sieve(tag, element) && mayPass(element) : sieve;
}

function planStep(step: Step, context: Context): StepPlan {
  const { axis: number, nodeTest, predicates } = step;
  const { Step, XNumber } = xpathPackage();
  const axis = Step.STEPNAMES[number];
  const first = predicates[0]?.filter;
  const { matches, sieve } = compileTest(nodeTest, axis, context);
  return {
    step,
    matches,
    sieve: narrowed(sieve, axis, predicates[0], context),
    axis,
    predicates,
    isPositional: predicates.some((each) => mayBeNumber(each) || readsPosition(each)),
    most: first instanceof XNumber ? first.numberValue() : Infinity,
    isAtAnyDepth: false,
  };
}

function isDoubleSlash({ axis, nodeTest, predicates }: Step): boolean {
  const { Step, NodeTest } = xpathPackage();
  const isAnyNode = nodeTest.type === NodeTest.NODE && predicates.length === 0;
  return isAnyNode && Step.STEPNAMES[axis] === 'descendant-or-self';
}

export function planSteps(steps: readonly Step[], context: Context): StepPlan[] {
  const plans: StepPlan[] = [];
  steps.forEach((step, index) => {
    const plan = planStep(step, context);
    const canTakeIn = plan.axis === 'child' || plan.axis === 'attribute';
    plan.isAtAnyDepth = canTakeIn && index > 0 && isDoubleSlash(steps[index - 1]);
    if (plan.isAtAnyDepth) plans.pop();
    plans.push(plan);
  });
  return plans;
}
