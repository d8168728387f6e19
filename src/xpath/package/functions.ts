import { xpathPackage } from './load';
import type { Context, XPathFunction } from './api';

/** https://www.w3.org/TR/xpath-10/#function-string: decimal digits, and never an exponent. */
export function numberToString(number: number): string {
  const [, sign, first, rest = '', exponent] =
    /^(-?)(\d)(?:\.(\d+))?e(.*)/.exec(String(number)) ?? [];
  if (exponent === undefined) return String(number);
  const power = Number(exponent);
  return power < 0
    ? `${sign}0.${'0'.repeat(-power - 1)}${first}${rest}`
    : sign + first + rest.padEnd(power, '0');
}

type Args = Parameters<XPathFunction>;

const characters = (context: Context, argument: Args[1] | undefined): string[] => [
  ...(argument ? argument.evaluate(context).stringValue() : context.contextNode.stringValue),
];

/** XPath counts characters, where the package counts UTF-16 units and would cut an emoji in two. */
export const STRING_FUNCTIONS: Readonly<Record<string, XPathFunction>> = {
  'string-length': (context, text) =>
    new (xpathPackage().XNumber)(characters(context, text).length),

  substring(context, text, from, count) {
    const start = Math.round(from.evaluate(context).numberValue());
    const end = count ? start + Math.round(count.evaluate(context).numberValue()) : Infinity;
    const kept = characters(context, text).filter(
      (_, index) => index + 1 >= start && index + 1 < end,
    );
    return new (xpathPackage().XString)(kept.join(''));
  },

  translate(context, ...args) {
    const [text, from, to] = args.map((each) => characters(context, each));
    const table = new Map(from.map((each, index) => [each, to[index] ?? ''] as const).reverse());
    return new (xpathPackage().XString)(text.map((each) => table.get(each) ?? each).join(''));
  },
};
