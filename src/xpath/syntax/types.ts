/** Checks calls and operands before an expression runs, so that it fails even where no node matches. */
import { xpathPackage } from '../package/load';
import type { Expression } from '../package/api';

const NEEDS_NODES = ['count', 'sum', 'name', 'local-name', 'namespace-uri'];

const withArity = (least: number, most: number, names: string): [string, [number, number]][] =>
  names.split(' ').map((name) => [name, [least, most]]);

/** The fewest and the most arguments of each function: https://www.w3.org/TR/xpath-10/#corelib */
export const FUNCTIONS = new Map([
  ...withArity(0, 0, 'last position true false'),
  ...withArity(0, 1, 'local-name namespace-uri name string string-length normalize-space number'),
  ...withArity(1, 1, 'count id boolean not lang sum floor ceiling round'),
  ...withArity(2, 2, 'starts-with contains substring-before substring-after'),
  ...withArity(2, 3, 'substring'),
  ...withArity(3, 3, 'translate'),
  ...withArity(2, Infinity, 'concat'),
]);

/** Throws if a call has the wrong number of arguments, or another value stands for a node set. */
export function checkTypes(top: Expression, holdsNodes: (variable: string) => boolean): void {
  const expectNodes = (expression: Expression, operation: string): void => {
    if (!givesNodes(expression)) throw new Error(`${operation} expects a node set`);
  };

  const checkCall = (name: string, args: Expression[]): void => {
    const [least, most] = FUNCTIONS.get(name) as [number, number];
    if (args.length < least || args.length > most) {
      const wanted =
        least === most ? least : `${least} ${most === Infinity ? 'or more' : `or ${most}`}`;
      throw new Error(`${name} expects ${wanted} arguments, not ${args.length}`);
    }
    for (const each of args) {
      if (NEEDS_NODES.includes(name)) expectNodes(each, name);
      else givesNodes(each);
    }
  };

  /** Checks an expression, and says whether its value is a node set. */
  const givesNodes = (expression: Expression): boolean => {
    const {
      functionName,
      variable,
      filter,
      filterPredicates = [],
      locationPath,
      lhs,
      rhs,
    } = expression;
    if (variable !== undefined) return holdsNodes(variable);
    if (functionName !== undefined) {
      checkCall(functionName, expression.arguments ?? []);
      return functionName === 'id';
    }
    if (locationPath || filterPredicates.length > 0) {
      if (filter) expectNodes(filter, locationPath ? '"/"' : 'a predicate');
      const predicates = locationPath?.steps.flatMap((step) => step.predicates) ?? [];
      for (const each of [...filterPredicates, ...predicates]) givesNodes(each);
      return true;
    }
    if (filter) return givesNodes(filter);
    const isUnion = expression instanceof xpathPackage().BarOperation;
    for (const operand of [lhs, rhs]) {
      if (operand && isUnion) expectNodes(operand, '"|"');
      else if (operand) givesNodes(operand);
    }
    return isUnion;
  };

  givesNodes(top);
}
