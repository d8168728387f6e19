import { isQName } from '../../base/names';
import { Draft } from './draft';
import type { Input, Scan } from './input';
import * as remedies from './remedies';
import type { TextMender } from './text';

const NOT_SPACE = /[^ \t\r\n]/g;
export const END_OF_NAME = /[ \t\r\n<>/]/g;
const END_OF_ATTRIBUTE_NAME = /[ \t\r\n<>/=]/g;
const END_OF_STRETCH = /[<>=]/g;
const END_OF_BARE_VALUE = /[ \t\r\n>]/g;

export interface StartTag {
  draft: Draft;
  name: string;
  isEmpty: boolean;
}

/** Repairs one start tag, of which the "<" has been taken. */
export class StartTagMender {
  private readonly draft = new Draft().keep('<');
  private readonly names = new Set<string>();
  private hasQuotedValue = false;
  private hasJunk = false;

  constructor(
    private readonly input: Input,
    private readonly text: TextMender,
  ) {}

  /** The tag, or `null` if what it has taken is better read as text. */
  *mend(): Scan<StartTag | null> {
    const { input, draft } = this;
    const typed = yield* input.until(END_OF_NAME);
    const name = this.text.cleaned(typed);
    if (!isQName(name)) return null;
    this.text.literal(draft, typed);
    for (;;) {
      const separator = yield* input.until(NOT_SPACE);
      draft.keep(separator);
      const next = yield* input.peek();
      // In "x<y then</p>" and "x<y + 1 > z" no tag was meant, and the words must not be lost.
      if (!this.hasQuotedValue && (next === '<' || (next === '>' && this.hasJunk))) return null;
      if (yield* input.accept('>')) return { draft: draft.keep('>'), name, isEmpty: false };
      if (yield* input.accept('/>')) return { draft: draft.keep('/>'), name, isEmpty: true };
      if (next === '<' || next === '') {
        const remedy = next === '' ? remedies.CUT_OFF : remedies.UNCLOSED_TAG;
        return { draft: draft.replace('', '>', remedy), name, isEmpty: false };
      }
      if (yield* input.accept('/')) draft.replace('/', '', remedies.NOT_AN_ATTRIBUTE);
      else yield* this.attribute(separator !== '');
    }
  }

  private *attribute(hasSeparator: boolean): Scan {
    const { draft, names } = this;
    const typed = yield* this.input.until(END_OF_ATTRIBUTE_NAME);
    const name = this.text.cleaned(typed);
    const attribute = this.text.literal(new Draft(), typed);
    yield* this.value(attribute);
    const { original, mended, guess } = attribute;
    if (!isQName(name) || names.has(name)) {
      this.hasJunk ||= !names.has(name);
      const remedy = names.has(name) ? remedies.DUPLICATE : remedies.NOT_AN_ATTRIBUTE;
      return void draft.replace(original, '', guess ?? remedy);
    }
    names.add(name);
    if (!hasSeparator) draft.replace('', ' ', remedies.NO_SPACE);
    draft.append(attribute);
    if (original !== mended && !guess) (draft.typedAttributes ??= new Map()).set(mended, original);
  }

  /** All of an attribute after its name. */
  private *value(attribute: Draft): Scan<Draft> {
    const { input } = this;
    const separator = yield* input.until(NOT_SPACE);
    if (!(yield* input.accept('='))) {
      input.giveBack(separator.length);
      return attribute.replace('', '=""', remedies.NO_VALUE);
    }
    attribute.keep(`${separator}=${yield* input.until(NOT_SPACE)}`);
    for (const quote of `"'`) {
      if (yield* input.accept(quote)) return yield* this.quotedValue(attribute.keep(quote), quote);
    }
    const raw = this.withoutTagEnd(yield* input.until(END_OF_BARE_VALUE), yield* input.peek());
    const value = this.text.content(new Draft(), raw, true);
    value.mended = `${value.mended.replaceAll('"', '&quot;')}"`;
    return attribute.replace('', '"', remedies.NO_QUOTES).append(value);
  }

  private *quotedValue(attribute: Draft, quote: string): Scan<Draft> {
    const { input, text } = this;
    this.hasQuotedValue = true;
    const raw = yield* input.before(quote);
    const isClosed = yield* input.accept(quote);
    // A value that has run over the end of its tag stops at a quote that opens another value.
    const tagEnd = raw.indexOf('>');
    const holdsMarkup = tagEnd >= 0 && raw.includes('<', tagEnd);
    const isLost = holdsMarkup && !(isClosed && ' \t\r\n/>'.includes(yield* input.peek()));
    if (isLost) {
      input.giveBack(raw.length - tagEnd + Number(isClosed));
      text.content(attribute, this.withoutTagEnd(raw.slice(0, tagEnd), '>'), true);
      return attribute.replace('', quote, remedies.LOST_QUOTE);
    }
    text.content(attribute, raw, true);
    if (isClosed) yield* this.restAfterBareQuote(attribute, quote);
    return isClosed ? attribute.keep(quote) : attribute.replace('', quote, remedies.CUT_OFF);
  }

  /** In `a="The "Best" blog"`, the value goes on to the last quote before the next attribute or the tag's end. */
  private *restAfterBareQuote(attribute: Draft, quote: string): Scan {
    const { input } = this;
    const stretch = yield* input.until(END_OF_STRETCH);
    const next = yield* input.peek();
    const last = stretch.lastIndexOf(quote);
    const after = stretch.slice(last + 1);
    const goesOn =
      last >= 0 &&
      (next === '=' ? /^\s+[^\s"']+\s*$/.test(after) : next === '>' && /^\s*\/?$/.test(after));
    input.giveBack(goesOn ? after.length : stretch.length);
    for (const part of goesOn ? stretch.slice(0, last).split(quote) : []) {
      attribute.replace(quote, quote === '"' ? '&quot;' : '&apos;', remedies.BARE_QUOTE);
      this.text.content(attribute, part, true);
    }
  }

  /** The "/" of "/>" is no part of a value that has no quote to end it. */
  private withoutTagEnd(raw: string, next: string): string {
    if (next !== '>' || !raw.endsWith('/')) return raw;
    this.input.giveBack(1);
    return raw.slice(0, -1);
  }
}
