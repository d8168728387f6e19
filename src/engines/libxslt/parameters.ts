/** libxslt takes each parameter as an XPath expression. These are the expressions for plain values. */
import type { Parameter } from '../transform/engine';

const NOT_IN_XML = /[^\t\n\r\x20-\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}]/u;
const FIRST_PRIVATE_USE = 0xf0000;

function forNumber(value: number): string {
  if (Number.isNaN(value)) return '0 div 0';
  if (!Number.isFinite(value)) return `${Math.sign(value)} div 0`;
  if (Number.isSafeInteger(value)) return Object.is(value, -0) ? '-0' : String(value);
  // The engine rounds as it reads each digit. An integer times powers of two comes out exact.
  const STEP = 2 ** 16;
  let [integer, scaling] = [value, ''];
  for (; !Number.isInteger(integer); integer *= 2) scaling += ' div 2';
  for (; !Number.isSafeInteger(integer); integer /= 2) scaling += ' * 2';
  const shortened = scaling.replace(/( div| \*) 2(?:\1 2){15}/g, `$1 ${STEP}`);
  return `(${Math.trunc(integer / STEP)} * ${STEP} + ${integer % STEP})${shortened}`;
}

/** XPath has no escapes, so a character that the string lacks stands in for its apostrophes. */
function forString(value: string): string {
  if (!value.includes("'")) return `'${value}'`;
  if (!value.includes('"')) return `"${value}"`;
  const used = new Set(value);
  let code = FIRST_PRIVATE_USE;
  while (used.has(String.fromCodePoint(code))) code++;
  const standIn = String.fromCodePoint(code);
  return `translate('${value.replaceAll("'", standIn)}', '${standIn}', "'")`;
}

export function expressionFor([name, value]: Parameter): string {
  if (NOT_IN_XML.test(`${name} ${value}`))
    throw new Error(
      `The parameter ${JSON.stringify(name)} has a character that XML does not allow.`,
    );
  if (typeof value === 'boolean') return `${value}()`;
  return typeof value === 'number' ? forNumber(value) : forString(value);
}
