/**
 * The parts of the `xpath` package that we use, most of them undocumented. Its version is pinned
 * for that reason, and its own typings would pull in the DOM's.
 */
import type { StepPlan } from '../steps/plan';
import type { View } from '../view';

export interface Value {
  stringValue(): string;
  numberValue(): number;
  booleanValue(): boolean;
}

export interface NodeSet extends Value {
  nodes: View[];
  size: number;
  toArray(): View[];
}

export interface NodeTest {
  type: number;
  prefix?: string | null;
  localName?: string;
  matches(node: View, context: Context): boolean;
}

export interface Step {
  axis: number;
  nodeTest: NodeTest;
  predicates: Expression[];
}

/** A node of a parsed expression. Which fields it has depends on its class. */
export interface Expression {
  lhs?: Expression;
  rhs?: Expression;
  functionName?: string;
  arguments?: Expression[];
  variable?: string;
  filter?: Expression;
  filterPredicates?: Expression[];
  locationPath?: { absolute: boolean; steps: Step[] };
}

/** Is told of each step that a query takes, and of the nodes that it is taken from. */
export type StepWatcher = (plan: StepPlan, origins: readonly View[]) => void;

export interface Context {
  contextNode: View;
  contextPosition: number;
  contextSize: number;
  expressionContextNode: View;
  expressionContextPosition?: number;
  expressionContextSize?: number;
  clone(): Context;
  variableResolver: { getVariable(name: string): Value | undefined };
  /** This is our own object, which every clone shares. So it also carries the query's plans. */
  namespaceResolver: {
    plans: Map<Step[], StepPlan[]>;
    onStep?: StepWatcher;
    getNamespace(this: void, prefix: string, candidate?: View): string | undefined;
  };
}

export interface Parsed {
  expression: Expression;
  evaluate(context: Context): Value;
}

export interface Parser {
  tokenize(expression: string): [types: number[], values: string[]];
  parse(expression: string): Parsed;
}

/** A function gets its arguments unevaluated. */
export type XPathFunction = (
  context: Context,
  ...args: { evaluate(context: Context): Value }[]
) => Value;

interface FunctionResolver {
  addFunction(uri: string, name: string, body: XPathFunction): void;
}

type Class<Instance, Args extends unknown[] = []> = (new (...args: Args) => Instance) & {
  prototype: Instance;
};

export type Operator =
  'Or' | 'And' | 'Equals' | 'NotEqual' | 'Bar' | `${'Less' | 'Greater'}Than${'' | 'OrEqual'}`;

export interface Package extends Record<`${Operator}Operation`, abstract new () => object> {
  /** Its static properties give the number for each kind of token. */
  XPathParser: Class<Parser> & Record<string, number>;
  XPathContext: Class<
    Context,
    [variables: object, namespaces: object, functions: FunctionResolver]
  >;
  FunctionResolver: Class<FunctionResolver>;
  XNodeSet: Class<NodeSet>;
  XNumber: Class<Value, [number]>;
  XString: Class<Value, [string]>;
  XBoolean: Class<Value, [boolean]>;
  Step: { STEPNAMES: Record<number, string> };
  NodeTest: Record<
    'NAMETESTANY' | 'NAMETESTPREFIXANY' | 'NAMETESTQNAME' | 'NODE' | 'COMMENT' | 'PI',
    number
  >;
  PathExpr: {
    applySteps: (steps: Step[], context: Context, nodes: View[]) => View[];
    predicateMatches(predicate: Expression, context: Context): boolean;
  };
}
