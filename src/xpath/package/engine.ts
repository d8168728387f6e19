/** Runs the `xpath` package, with its wrong and its quadratic parts replaced during each query. */
import { inDocumentOrder } from '../steps/axes';
import { numberToString, STRING_FUNCTIONS } from './functions';
import { xpathPackage } from './load';
import type { Context, NodeSet, Package, Parsed, Parser, Value } from './api';
import { applySteps } from '../steps/steps';
import type { Token } from '../syntax/tokens';
import type { View } from '../view';

export type EngineValue = string | number | boolean | View[];

/** The context's `position()` and `last()`, and its node if that is not the query's own element. */
export interface Focus {
  node?: View;
  position: number;
  size: number;
}

/** The package's number for the end of the tokens. */
const END = 1;

const RELATIONS = ['lessthan', 'lessthanorequal', 'greaterthan', 'greaterthanorequal'];

/** An object of the package, and the properties that it gets during a query. */
type Swap = [owner: object, replacements: Record<string, unknown>];

function nodeSetSwap({ XNodeSet }: Package): Swap {
  function add(this: NodeSet & { members?: Set<View> }, node: View): void {
    // Most sets hold a node or two, and a scan of those is cheaper than a Set.
    if (this.nodes.length >= 8) this.members ??= new Set(this.nodes);
    if (this.members ? this.members.has(node) : this.nodes.includes(node)) return;
    this.members?.add(node);
    this.size = this.nodes.push(node);
  }
  function addArray(this: NodeSet, nodes: View[]): void {
    // The package fills an empty set only from another set or from our steps, which have no duplicates.
    if (this.size === 0) this.size = (this.nodes = nodes).length;
    else for (const node of nodes) add.call(this, node);
  }
  function toArray(this: NodeSet): View[] {
    return inDocumentOrder(this.nodes);
  }
  function first(this: NodeSet): View | null {
    return inDocumentOrder(this.nodes)[0] ?? null;
  }
  return [
    XNodeSet.prototype,
    { add, addArray, toArray, first, stringForNode: (node: View) => node.stringValue },
  ];
}

const stepSwap = ({ PathExpr }: Package): Swap => [PathExpr, { applySteps }];

function numberSwap({ XNumber }: Package): Swap {
  function toString(this: Value): string {
    return numberToString(this.numberValue());
  }
  return [XNumber.prototype, { toString }];
}

/** When compared with a boolean, a node set counts as a boolean: https://www.w3.org/TR/xpath-10/#booleans */
function booleanSwap({ XBoolean, XNodeSet }: Package): Swap {
  const originals = XBoolean.prototype as unknown as Record<
    string,
    (this: Value, other: Value) => Value
  >;
  const relations = RELATIONS.map((name): [string, unknown] => {
    const compare = originals[name];
    function replacement(this: Value, other: Value): Value {
      return compare.call(this, other instanceof XNodeSet ? new XBoolean(other.size > 0) : other);
    }
    return [name, replacement];
  });
  return [XBoolean.prototype, Object.fromEntries(relations)];
}

let swaps: { owner: Record<string, unknown>; name: string; ours: unknown }[] | undefined;

function withSwaps<Result>(work: () => Result): Result {
  swaps ??= [nodeSetSwap, stepSwap, numberSwap, booleanSwap].flatMap((make) => {
    const [owner, replacements] = make(xpathPackage()) as [Record<string, unknown>, object];
    return Object.entries(replacements).map(([name, ours]: [string, unknown]) => ({
      owner,
      name,
      ours,
    }));
  });
  const originals = swaps.map(({ owner, name }) => owner[name]);
  for (const { owner, name, ours } of swaps) owner[name] = ours;
  try {
    return work();
  } finally {
    // Other code in this process shares the package.
    swaps.forEach(({ owner, name }, index) => (owner[name] = originals[index]));
  }
}

let parser: Parser | undefined;

/** Has the package parse our tokens. It throws the package's errors. */
export function parseTokens(tokens: readonly Token[]): Parsed {
  const { XPathParser } = xpathPackage();
  parser ??= new XPathParser();
  parser.tokenize = () => [
    [...tokens.map(({ kind }) => XPathParser[kind]), END],
    tokens.map(({ text }) => text),
  ];
  return parser.parse('tokens');
}

function toValue(value: EngineValue): Value {
  const { XNodeSet, XNumber, XBoolean, XString } = xpathPackage();
  if (typeof value === 'string') return new XString(value);
  if (typeof value === 'number') return new XNumber(value);
  if (typeof value === 'boolean') return new XBoolean(value);
  const nodes = [...new Set(value)];
  return Object.assign(new XNodeSet(), { nodes, size: nodes.length });
}

let functions: InstanceType<Package['FunctionResolver']> | undefined;

function functionResolver(): NonNullable<typeof functions> {
  if (functions) return functions;
  functions = new (xpathPackage().FunctionResolver)();
  for (const [name, body] of Object.entries(STRING_FUNCTIONS))
    functions.addFunction('', name, body);
  return functions;
}

/** Evaluates an expression, with node sets in document order. */
export function runEngine(
  parsed: Parsed,
  { node, position, size }: Required<Focus>,
  { getNamespace, onStep }: Omit<Context['namespaceResolver'], 'plans'>,
  variables: ReadonlyMap<string, EngineValue>,
): EngineValue {
  const { XPathContext, XNodeSet, XNumber, XBoolean } = xpathPackage();
  const values = new Map<string, Value>();
  for (const [name, value] of variables) values.set(name, toValue(value));
  const context = new XPathContext(
    { getVariable: (name: string) => values.get(name) },
    { getNamespace, onStep, plans: new Map() },
    functionResolver(),
  );
  context.expressionContextNode = node;
  context.expressionContextPosition = position;
  context.expressionContextSize = size;
  return withSwaps(() => {
    const value: unknown = parsed.evaluate(context);
    if (value instanceof XNodeSet) return value.toArray();
    if (value instanceof XNumber) return value.numberValue();
    return value instanceof XBoolean ? value.booleanValue() : (value as Value).stringValue();
  });
}
