/** While a template is parsed, one private-use character stands for each of its values. */

/** Only content can take elements. All other places take text. */
export type ValueContext = 'content' | 'text';

/** The two last planes are for private use, and no name may have their characters. */
const FIRST = 0xf0000;
const PRIVATE = /[\u{F0000}-\u{10FFFF}]/gu;

const MARKUP =
  /<!--[^]*?-->|<!\[CDATA\[[^]*?\]\]>|(<\?[^\s?]*)[^]*?\?>|(<(?:[^"'<>]+|"[^"]*"|'[^']*')*>?)|(&[^\s&<;]*;)|[^<&]+/g;

/** The start of a run of private-use codes that the template has neither as text nor as references. */
function firstFreeCode(parts: readonly string[]): number {
  const text = parts.join('');
  const literal = (text.match(PRIVATE) ?? []).map((each) => each.codePointAt(0) as number);
  const referenced = (text.match(/(?<=&#)(\d+|x[\da-f]+)/gi) ?? []).map((each) =>
    Number(`0${each}`),
  );
  const taken = new Set([...literal, ...referenced]);
  let first = FIRST;
  for (let code = first; code < first + parts.length; code++) if (taken.has(code)) first = code + 1;
  return first;
}

export class Placeholders {
  /** The template's text, with a placeholder for each value. */
  readonly source: string;
  readonly contexts: ValueContext[] = [];
  private readonly first: number;
  private readonly count: number;

  constructor(parts: readonly string[]) {
    this.first = firstFreeCode(parts);
    this.count = parts.length - 1;
    this.source = parts.reduce(
      (text, part, index) => text + String.fromCodePoint(this.first + index - 1) + part,
    );
    for (const [markup, target, tag, reference] of this.source.matchAll(MARKUP)) {
      const names = target ?? reference ?? tag?.replace(/"[^"]*"|'[^']*'/g, '') ?? '';
      const [misplaced] = this.indexesIn(names);
      if (misplaced !== undefined) {
        throw new TypeError(
          `Value ${misplaced + 1} of the template stands in the place of a name. A value can be content, ` +
            'or stand between the quotes of an attribute. For a name that varies, use Element or set.',
        );
      }
      for (const index of this.indexesIn(markup))
        this.contexts[index] = markup[0] === '<' ? 'text' : 'content';
    }
  }

  /** Splits a text into its literal parts and, between them, the index of each value. */
  split(text: string): (string | number)[] {
    const parts: (string | number)[] = [];
    let from = 0;
    for (const { 0: character, index: at } of text.matchAll(PRIVATE)) {
      const index = (character.codePointAt(0) as number) - this.first;
      if (index < 0 || index >= this.count) continue;
      parts.push(text.slice(from, at), index);
      from = at + character.length;
    }
    return [...parts, text.slice(from)];
  }

  indexesIn(text: string): number[] {
    return this.split(text).filter((part) => typeof part === 'number');
  }
}
