/**
 * Reads common predicates as a quick test on the tree itself. An element that fails it cannot pass
 * the predicate, and so needs no view. The package still judges each one that is let through.
 */
import { innerText } from '../../base/walk';
import type { Context, Expression } from '../package/api';
import { xpathPackage } from '../package/load';
import { hasAttributeFor, type Node } from './elements';
import { compileTest, endsInLocalName } from './node-tests';

type ElementSieve = (element: Node) => boolean;

/** The parser wraps each literal, call and bracket in a path with no steps. */
function unwrapped(expression: Expression): Expression {
  const { filter, filterPredicates = [], locationPath } = expression;
  return filter && !locationPath && filterPredicates.length === 0 ? unwrapped(filter) : expression;
}

/** Only a string is a safe ground: a missing attribute is equal to `false()`. */
function stringOf(expression: Expression, context: Context): string | null {
  const given = unwrapped(expression);
  const value =
    given.variable === undefined ? given : context.variableResolver.getVariable(given.variable);
  return value instanceof xpathPackage().XString ? value.stringValue() : null;
}

/** For a path of one step to attributes or children: whether there may be one, with a value that passes. */
function anyValue(
  path: Expression,
  passes: ((value: string) => boolean) | null,
  context: Context,
): ElementSieve | null {
  const { filter, locationPath } = unwrapped(path);
  const [step, next] = locationPath?.steps ?? [];
  if (filter || locationPath?.absolute || !step || next || step.predicates.length > 0) return null;
  const axis = xpathPackage().Step.STEPNAMES[step.axis];
  const { sieve } = compileTest(step.nodeTest, axis, context);
  if (sieve && axis === 'child')
    return ({ _children }) =>
      _children?.some(
        (child) => sieve(String(child.tag), child) && (passes?.(innerText(child)) ?? true),
      ) ?? false;
  if (!sieve || axis !== 'attribute') return null;
  const hasValue = (key: string, owner: Node): boolean =>
    sieve(key, owner) && (passes?.(String(owner._attrib?.[key])) ?? true);
  return (element) => hasAttributeFor(hasValue, element);
}

/** It is `null` for a predicate of any other form. */
export function sieveFor(predicate: Expression, context: Context): ElementSieve | null {
  const { AndOperation, OrOperation, EqualsOperation } = xpathPackage();
  const expression = unwrapped(predicate);
  const { functionName, arguments: args = [], lhs = args[0], rhs = args[1] } = expression;
  if (expression instanceof AndOperation || expression instanceof OrOperation) {
    const [left, right] = [sieveFor(lhs, context), sieveFor(rhs, context)];
    if (expression instanceof OrOperation)
      return left && right && ((each) => left(each) || right(each));
    // A left side of another form must run on every element, since it may meet a hidden comment.
    return left && right ? (each) => left(each) && right(each) : left;
  }
  if (!rhs) return anyValue(expression, null, context);
  const text = stringOf(rhs, context);
  if (text === null) return null;
  if (expression instanceof EqualsOperation) {
    const subject = unwrapped(lhs);
    if (subject.functionName === 'local-name' && subject.arguments?.length === 0)
      return ({ tag }) => String(tag) === text || endsInLocalName(String(tag), text);
    return anyValue(lhs, (value) => value === text, context);
  }
  // Even a missing node starts with the empty string, and contains it.
  const looksForText =
    text !== '' && (functionName === 'starts-with' || functionName === 'contains');
  return looksForText ? anyValue(lhs, (value) => value.includes(text), context) : null;
}
