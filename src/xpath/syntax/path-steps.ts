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

/** A predicate that describes an element: `subject = value`, perhaps in `normalize-space`, or `not(subject)`. */
export interface Condition {
  /** A short path from the element, such as `child/@a`, as text and step by step. */
  subject: string;
  route: Selector[];
  /** A literal with its quotes, or a variable. It is `null` if the subject must be absent. */
  value: string | null;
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

const TEXT_FUNCTION = /^(concat|substring.*|translate|normalize-space)$/;

/** The arguments, outside predicates, of the functions that build a text. */
export function textArgumentsIn(expression: string): string[] {
  const found: string[] = [];
  /** For each open bracket, where its current argument starts, if that is one of these. */
  const open: { start: number | null; isPredicate: boolean }[] = [];
  tokenizeExpression(expression).forEach(({ kind, offset }, index, tokens) => {
    const inner = open.at(-1);
    if (inner?.start && (kind === 'COMMA' || kind.startsWith('RIGHT'))) {
      found.push(expression.slice(inner.start, offset).trim());
      inner.start = offset + 1;
    }
    if (kind.startsWith('RIGHT')) open.pop();
    if (!kind.startsWith('LEFT')) return;
    const isPredicate = kind === 'LEFTBRACKET' || (inner?.isPredicate ?? false);
    const buildsText = !isPredicate && TEXT_FUNCTION.test(tokens[index - 1]?.text);
    open.push({ start: buildsText ? offset + 1 : null, isPredicate });
  });
  return found.filter((argument) => argument !== '');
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

/** What stands in the parentheses, if the tokens are a call of this function. */
function argumentOf(name: string, tokens: Token[]): Token[] | null {
  const isCall = tokens[0]?.kind === 'FUNCTIONNAME' && tokens[0].text === name;
  return isCall && tokens.at(-1)?.kind === 'RIGHTPARENTHESIS' ? tokens.slice(2, -1) : null;
}

/** Children by name, and last perhaps an attribute or a text. No tokens stand for `.`. */
function readSubject(tokens: readonly Token[]): Pick<Condition, 'subject' | 'route'> | null {
  if (tokens.length === 0) return { subject: '.', route: [] };
  const steps = splitAt(tokens, 'SLASH').map(selectorOf);
  if (!steps.every((step) => step !== null)) return null;
  const route = steps.filter(({ kind }) => kind !== 'self');
  if (route.slice(0, -1).some(({ kind }) => kind !== 'child')) return null;
  return { subject: tokens.map(({ text }) => text).join(''), route };
}

/** A number is quoted too, so that `1.0` is made as it was typed. */
function spellValue([{ kind, text }, name]: readonly Token[]): string {
  if (kind === 'DOLLAR') return `$${name.text}`;
  return text.includes("'") ? `"${text}"` : `'${text}'`;
}

function readCondition(tokens: Token[]): Condition | null {
  const absent = argumentOf('not', tokens);
  const sides = splitAt(tokens, 'EQUALS');
  const [side, value] = isValue(sides[0]) ? sides.toReversed() : sides;
  if (!absent && (sides.length !== 2 || !isValue(value))) return null;
  const subject = readSubject(absent ?? argumentOf('normalize-space', side) ?? side);
  return subject && { ...subject, value: absent ? null : spellValue(value) };
}

/** The step's predicates, or `null` if they are anything but conditions joined by `and`. */
export function conditionsOf({ predicates }: PathStep): Condition[] | null {
  const conditions = predicates.flatMap((each) => splitAt(each, 'AND')).map(readCondition);
  return conditions.every((each) => each !== null) ? conditions : null;
}
