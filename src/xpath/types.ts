/** Checks calls and operands before an expression runs, so that no fault hides behind an empty set. */
import { xpathPackage } from './load';
import type { Expression } from './package';

const NEEDS_NODES = ['count', 'sum', 'name', 'local-name', 'namespace-uri'];

const taking = (least: number, most: number, names: string): [string, [number, number]][] =>
  names.split(' ').map((name) => [name, [least, most]]);

/** The fewest and the most arguments of each function: https://www.w3.org/TR/xpath-10/#corelib */
export const FUNCTIONS = new Map([
  ...taking(0, 0, 'last position true false'),
  ...taking(0, 1, 'local-name namespace-uri name string string-length normalize-space number'),
  ...taking(1, 1, 'count id boolean not lang sum floor ceiling round'),
  ...taking(2, 2, 'starts-with contains substring-before substring-after'),
  ...taking(2, 3, 'substring'),
  ...taking(3, 3, 'translate'),
  ...taking(2, Infinity, 'concat'),
]);

/** Throws the reason if the expression has a wrong call, or takes another value for a node set. */
export function checkTypes(top: Expression, holdsNodes: (variable: string) => boolean): void {
  const expectNodes = (expression: Expression, user: string): void => {
    if (!givesNodes(expression)) throw new Error(`${user} expects a node set`);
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
