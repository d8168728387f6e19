/**
 * All that we know of the `xpath` package, whose version is pinned for that reason. Its own
 * typings pull in the DOM's, so the few parts in use are described here.
 */
import { memoized } from '../base/memo';
import type { View } from './view';

export type EngineValue = string | number | boolean | View[];

interface Value {
  stringValue(): string;
  numberValue(): number;
  booleanValue(): boolean;
}

interface NodeSet extends Value {
  nodes: View[];
  size: number;
  tree: unknown;
  add: (this: NodeSet, node: View) => void;
  stringForNode: (node: View) => string;
  toArray(): View[];
}

interface Step {
  axis: number;
  nodeTest: { matches(node: View, context: unknown): boolean };
  predicates: { filter?: unknown; locationPath?: unknown }[];
}

type Class<Instance> = (new () => Instance) & { prototype: Instance };
type Extension = (context: { contextNode: View }, ...args: Value[]) => string | number;

interface Package {
  parse(expression: string): { evaluate(options: object): Value };
  XNodeSet: Class<NodeSet>;
  XNumber: Class<Value>;
  XBoolean: Class<Value>;
  Step: Record<'NAMESPACE' | 'FOLLOWINGSIBLING' | 'PRECEDINGSIBLING', number>;
  PathExpr: {
    applySteps: (steps: Step[], context: unknown, nodes: View[]) => View[];
    applyStep: (step: Step, context: unknown, node: View) => View[];
  };
}

let loaded: Package | undefined;
const engine = (): Package => (loaded ??= require('xpath') as Package);

/**
 * After "," or "$", the package takes `*` and names such as `div` for operators. An axis cures the
 * one, and a "_" before each variable's name the other.
 */
const MISREAD = /"[^"]*"|'[^']*'|\$\s*|,(?=\s*(?:\*|(?:and|or|div|mod)(?![\w.-])))/g;
const CURES: Record<string, string> = { ',': ',child::', $: '$_' };

const parse = memoized((expression) =>
  engine().parse(expression.replace(MISREAD, (found) => CURES[found[0]] ?? found)),
);

function characters(args: Value[], least: number, most: number, name: string): string[][] {
  if (args.length < least || args.length > most) {
    throw new Error(`Function ${name} has the wrong number of arguments`);
  }
  return args.map((arg) => [...arg.stringValue()]);
}

/** XPath counts characters, where the package counts UTF-16 units and would cut an emoji in two. */
const STRING_FUNCTIONS = new Map<string, Extension>(
  Object.entries<Extension>({
    'string-length': (context, ...args) =>
      (characters(args, 0, 1, 'string-length')[0] ?? [...context.contextNode.stringValue]).length,
    substring: (_, ...args) => {
      const [text] = characters(args, 2, 3, 'substring');
      const start = Math.round(args[1].numberValue());
      const end = args[2] ? start + Math.round(args[2].numberValue()) : Infinity;
      return text.filter((_, index) => index + 1 >= start && index + 1 < end).join('');
    },
    translate: (_, ...args) => {
      const [text, from, to] = characters(args, 3, 3, 'translate');
      const table = new Map(from.map((each, index) => [each, to[index] ?? ''] as const).reverse());
      return text.map((each) => table.get(each) ?? each).join('');
    },
  }),
);

/** The nodes of one step, where the package's own way is slow or does not fit our views. */
function ownStep(step: Step, context: unknown, node: View): View[] | null {
  const { Step: Axis, XNumber } = engine();
  const matches = (view: View): boolean => step.nodeTest.matches(view, context);
  if (step.axis === Axis.NAMESPACE) return node.namespaceNodes().filter(matches);

  // `following-sibling::a[1]` need not gather and sort every sibling to pick the first.
  const forward = step.axis === Axis.FOLLOWINGSIBLING;
  const position = step.predicates[0]?.filter;
  if (!(forward || step.axis === Axis.PRECEDINGSIBLING) || !(position instanceof XNumber)) {
    return null;
  }
  const found: View[] = [];
  let sibling: View | null = node;
  while (found.length < position.numberValue()) {
    sibling = forward ? sibling.nextSibling : sibling.previousSibling;
    if (!sibling) break;
    if (matches(sibling)) found.push(sibling);
  }
  return found;
}

/** Runs `work` with the package's quadratic and recursive parts replaced, then puts them back. */
function withLinearParts<Result>(work: () => Result): Result {
  const { PathExpr, XNodeSet } = engine();
  const nodeSet = XNodeSet.prototype;
  const { applyStep, applySteps } = PathExpr;
  const { add, stringForNode } = nodeSet;

  nodeSet.add = function (this: NodeSet & { members?: Set<View> }, node) {
    // Most sets hold a node or two, and a scan of those is cheaper than a Set.
    if (this.nodes.length < 8) return add.call(this, node);
    if ((this.members ??= new Set(this.nodes)).has(node)) return;
    this.members.add(node);
    this.size = this.nodes.push(node);
    this.tree = null;
  };
  nodeSet.stringForNode = (node) => node.stringValue;
  PathExpr.applyStep = (step, context, node) =>
    ownStep(step, context, node) ?? applyStep(step, context, node);
  // The package drops duplicates only at the end, so `a/../a` would visit each pair.
  PathExpr.applySteps = (steps, context, nodes) =>
    steps.reduce(
      (from, step) => applySteps([step], context, from.length > 1 ? [...new Set(from)] : from),
      nodes,
    );
  try {
    return work();
  } finally {
    // Other code in this process shares the package.
    Object.assign(nodeSet, { add, stringForNode });
    Object.assign(PathExpr, { applyStep, applySteps });
  }
}

/** Evaluates an expression, with node sets in document order. It throws the package's errors. */
export function runEngine(
  expression: string,
  node: View,
  namespaces: ReadonlyMap<string, string>,
  variables: ReadonlyMap<string, EngineValue>,
): EngineValue {
  const { XNodeSet, XNumber, XBoolean } = engine();
  const options = {
    node,
    namespaces: (prefix: string) => namespaces.get(prefix),
    variables: (name: string) => variables.get(name.slice(1)),
    functions: (name: string) => STRING_FUNCTIONS.get(name),
  };
  return withLinearParts(() => {
    const value: unknown = parse(expression).evaluate(options);
    if (value instanceof XNodeSet) return value.toArray();
    if (value instanceof XNumber) return value.numberValue();
    return value instanceof XBoolean ? value.booleanValue() : (value as Value).stringValue();
  });
}
