/** Cuts a path into its steps, as they are written, so that they can be explained or made one by one. */
import { tokenizeExpression, type Token } from './tokens';

export interface PathStep {
  /** The `/` or `//` before it, or `''` at the start of a relative path. */
  separator: string;
  /** The axis and the node test. */
  head: Token[];
  /** The tokens inside each pair of brackets. */
  predicates: Token[][];
  /** Where it starts after its separator, where its predicates start, and where it ends. */
  start: number;
  headEnd: number;
  end: number;
}

/** `lhs = value` in a predicate. */
export interface Equation {
  subject: Token[];
  /** A literal, a number, or a `$` and a name. */
  value: Token[];
}

const OPERATOR = /^(BAR|AND|OR|MOD|DIV|MULTIPLY|PLUS|MINUS|EQUALS|NOTEQUAL|LESS|GREATER)/;

const kindsOf = (tokens: readonly Token[]): string => tokens.map(({ kind }) => kind).join(' ');

/** The steps of a valid expression. One that is no single path, such as `a | b`, has none. */
export function splitSteps(path: string): PathStep[] {
  const steps: PathStep[] = [];
  const begin = (separator: string, start: number): number =>
    steps.push({
      separator,
      head: [],
      predicates: [],
      start,
      headEnd: path.length,
      end: path.length,
    });
  let depth = 0;
  for (const token of tokenizeExpression(path)) {
    const { kind, text, offset } = token;
    if (depth === 0 && OPERATOR.test(kind)) return [];
    const isSeparator = depth === 0 && kind.endsWith('SLASH');
    if (steps.length === 0 && !isSeparator) begin('', offset);
    const step = steps.at(-1) as PathStep;
    if (kind.startsWith('RIGHT')) depth--;
    if (isSeparator) {
      if (step) [step.headEnd, step.end] = [Math.min(step.headEnd, offset), offset];
      begin(text, offset + text.length);
    } else if (depth === 0 && kind === 'LEFTBRACKET') {
      step.headEnd = Math.min(step.headEnd, offset);
      step.predicates.push([]);
    } else if (depth > 0 || kind !== 'RIGHTBRACKET') {
      (step.predicates.at(-1) ?? step.head).push(token);
    }
    if (kind.startsWith('LEFT')) depth++;
  }
  return steps;
}

/** What a step or a predicate's subject selects, if that is children or attributes of one name, or text. */
export type Selector = { kind: 'child' | 'attribute'; name: string } | { kind: 'text' | 'self' };

export function selectorOf(tokens: readonly Token[]): Selector | null {
  const kinds = kindsOf(tokens);
  const first = tokens[0]?.text;
  const name = tokens.at(-1)?.text ?? '';
  if (kinds === 'QNAME') return { kind: 'child', name };
  if (kinds === 'AT QNAME') return { kind: 'attribute', name };
  if (kinds === 'AXISNAME DOUBLECOLON QNAME' && (first === 'child' || first === 'attribute'))
    return { kind: first, name };
  if (kinds === 'DOT') return { kind: 'self' };
  return kinds.startsWith('NODETYPE') && tokens.length === 3 && first === 'text'
    ? { kind: 'text' }
    : null;
}

function splitAt(tokens: readonly Token[], kind: string): Token[][] {
  const parts: Token[][] = [[]];
  for (const token of tokens) {
    if (token.kind === kind) parts.push([]);
    else parts[parts.length - 1].push(token);
  }
  return parts;
}

const isValue = (tokens: readonly Token[]): boolean =>
  ['LITERAL', 'NUMBER', 'DOLLAR QNAME'].includes(kindsOf(tokens));

/** The step's predicates as equations, or `null` if they are anything but equations joined by `and`. */
export function equationsOf({ predicates }: PathStep): Equation[] | null {
  const equations: Equation[] = [];
  for (const condition of predicates.flatMap((each) => splitAt(each, 'AND'))) {
    const sides = splitAt(condition, 'EQUALS');
    const [subject, value] = isValue(sides[0]) ? sides.toReversed() : sides;
    if (sides.length !== 2 || !isValue(value) || !selectorOf(subject)) return null;
    equations.push({ subject, value });
  }
  return equations;
}
