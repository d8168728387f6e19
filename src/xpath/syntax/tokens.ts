/**
 * Cuts an expression into tokens: https://www.w3.org/TR/xpath-10/#exprlex. The package's own
 * tokenizer refuses whitespace before "(" and "::", and misreads `*` and `div` after "," and "$".
 */
import { isNCName, NCNAME, splitPrefixed } from '../../base/names';
import { PathError } from '../../base/path-error';

/** `kind` is the `xpath` package's name for the type of token. */
export interface Token {
  kind: string;
  text: string;
  offset: number;
}

const SPACE = '[ \\t\\r\\n]*';
const TOKEN = new RegExp(
  `${SPACE}("[^"]*"|'[^']*'|\\d+(?:\\.\\d*)?|\\.\\d+|${NCNAME}(?::(?:${NCNAME}|\\*))?|::|//|\\.\\.|[!<>]=|[^ \\t\\r\\n])`,
  'guy',
);

const OPERATORS = new Map(
  Object.entries({
    and: 'AND',
    or: 'OR',
    mod: 'MOD',
    div: 'DIV',
    '*': 'MULTIPLYOPERATOR',
  }),
);

const SYMBOLS = new Map(
  Object.entries({
    '(': 'LEFTPARENTHESIS',
    ')': 'RIGHTPARENTHESIS',
    '[': 'LEFTBRACKET',
    ']': 'RIGHTBRACKET',
    '.': 'DOT',
    '..': 'DOUBLEDOT',
    '@': 'AT',
    ',': 'COMMA',
    '::': 'DOUBLECOLON',
    $: 'DOLLAR',
    '/': 'SLASH',
    '//': 'DOUBLESLASH',
    '|': 'BAR',
    '+': 'PLUS',
    '-': 'MINUS',
    '*': 'ASTERISKNAMETEST',
    '=': 'EQUALS',
    '!=': 'NOTEQUAL',
    '<': 'LESSTHAN',
    '<=': 'LESSTHANOREQUAL',
    '>': 'GREATERTHAN',
    '>=': 'GREATERTHANOREQUAL',
  }),
);

/** After these comes an operator. After anything else, `*` and `div` are names. */
const ENDS_OPERAND = /^(RIGHT|DOT|DOUBLEDOT|LITERAL|NUMBER|QNAME|NCNAME|ASTERISK)/;

export const NODE_TYPES = ['comment', 'text', 'processing-instruction', 'node'];

function kindOfName(name: string, next: string | undefined, afterNext: string | undefined): string {
  if (name.endsWith(':*')) return 'NCNAMECOLONASTERISK';
  if (next === '::') return 'AXISNAME';
  if (next !== '(') return 'QNAME';
  if (name === 'processing-instruction' && afterNext !== ')')
    return 'PROCESSINGINSTRUCTIONWITHLITERAL';
  return NODE_TYPES.includes(name) ? 'NODETYPE' : 'FUNCTIONNAME';
}

function describeBadToken(text: string): string {
  if (text === '{') return 'XPath has no {uri}name: use a prefix.';
  const reason = /["']/.test(text) ? 'this string is not closed' : `"${text}" cannot stand here`;
  return `This is not a valid XPath 1.0 expression: ${reason}.`;
}

export function tokenizeExpression(expression: string): Token[] {
  const matches = [...expression.matchAll(TOKEN)];
  const tokens: Token[] = [];
  matches.forEach(({ 0: spaced, 1: text, index }, place) => {
    const offset = index + spaced.length - text.length;
    const followsOperand = ENDS_OPERAND.test(tokens.at(-1)?.kind ?? '');
    const symbol = (followsOperand && OPERATORS.get(text)) || SYMBOLS.get(text);
    if (symbol) {
      tokens.push({ kind: symbol, text, offset });
    } else if (/^["']./s.test(text)) {
      tokens.push({ kind: 'LITERAL', text: text.slice(1, -1), offset });
    } else if (/^[\d.]/.test(text)) {
      tokens.push({ kind: 'NUMBER', text, offset });
    } else if (isNCName(splitPrefixed(text)[0] || text)) {
      tokens.push({
        kind: kindOfName(text, matches[place + 1]?.[1], matches[place + 2]?.[1]),
        text,
        offset,
      });
    } else {
      throw new PathError(describeBadToken(text), expression, offset);
    }
  });
  return tokens;
}
