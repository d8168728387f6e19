import { memoized } from '../../base/memo';
import { splitPrefixed } from '../../base/names';
import { suggest } from '../../base/options';
import { PathError } from '../../base/path-error';
import { AXES } from '../steps/axes';
import { parseTokens } from '../package/engine';
import type { Expression, Parsed, Step } from '../package/api';
import { NODE_TYPES, tokenizeExpression, type Token } from './tokens';
import { FUNCTIONS } from './types';

/** A parsed expression, with the prefixes and variables that each query must supply. */
export interface Compiled {
  parsed: Parsed;
  prefixes: Token[];
  variables: Token[];
}

/** Turns what the package or a check has thrown into a {@link PathError}. */
export function invalidExpression(error: unknown, expression: string): PathError {
  const reason = String((error as Error).message).replace(/^XPath parse error$/, 'bad syntax');
  return new PathError(`This is not a valid XPath 1.0 expression: ${reason}.`, expression, null);
}

function faultOf({ kind, text }: Token, isVariable: boolean): string | null {
  if (kind === 'AXISNAME' && !Object.hasOwn(AXES, text)) {
    return `XPath 1.0 has no axis ${text}. ${suggest(text, Object.keys(AXES))}`;
  }
  if (kind === 'FUNCTIONNAME' && !FUNCTIONS.has(text)) {
    return `XPath 1.0 has no function ${text}(). ${suggest(text, [...FUNCTIONS.keys(), ...NODE_TYPES])}`;
  }
  return isVariable && text.includes(':') ? 'The name of a variable cannot have a prefix.' : null;
}

/** Parses an expression. Names are checked here, as the package checks only those that it evaluates. */
export const compileExpression = memoized((expression): Compiled => {
  const tokens = tokenizeExpression(expression);
  const prefixes: Token[] = [];
  const variables: Token[] = [];
  tokens.forEach((token, index) => {
    const dollar = tokens[index - 1]?.kind === 'DOLLAR' ? tokens[index - 1] : null;
    const fault = faultOf(token, dollar !== null);
    if (fault) throw new PathError(fault, expression, token.offset);
    const [prefix] = splitPrefixed(token.text);
    if (dollar) variables.push({ ...token, offset: dollar.offset });
    else if (prefix !== '' && token.kind !== 'LITERAL') prefixes.push({ ...token, text: prefix });
  });
  try {
    return { parsed: parseTokens(tokens), prefixes, variables };
  } catch (error) {
    throw invalidExpression(error, expression);
  }
});

/** Each step in a parsed expression, and whether it stands in a predicate. */
export function* stepsIn(
  expression: Expression,
  isInPredicate = false,
): Generator<[Step, boolean]> {
  const {
    arguments: args = [],
    filter,
    filterPredicates = [],
    locationPath,
    lhs,
    rhs,
  } = expression;
  const steps = locationPath?.steps ?? [];
  for (const step of steps) yield [step, isInPredicate];
  for (const part of [...args, filter, lhs, rhs]) if (part) yield* stepsIn(part, isInPredicate);
  for (const part of [...filterPredicates, ...steps.flatMap(({ predicates }) => predicates)])
    yield* stepsIn(part, true);
}
