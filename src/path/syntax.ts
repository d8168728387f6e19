import { memoized } from '../base/memo';
import { isNCName, splitPrefixed } from '../base/names';
import { isSpecialTag } from '../base/node';
import { PathError } from '../base/path-error';

/** A name in a path. `uri` and `local` may each be the wildcard `*`. */
export interface Name {
  /** What stood in braces, or `null` without braces. */
  uri: string | null;
  prefix: string;
  local: string;
  offset: number;
}

/** `='value'` or `!='value'`. */
export interface Comparison {
  equal: boolean;
  value: string;
}

export type Predicate =
  | { kind: 'attribute'; name: Name; comparison: Comparison | null }
  | { kind: 'child'; name: Name; comparison: Comparison | null }
  | { kind: 'text'; comparison: Comparison }
  /** `rank` counts from 1, among the siblings with the same tag. */
  | { kind: 'position'; rank: number; fromEnd: boolean };

export interface Step {
  axis: 'self' | 'parent' | 'child' | 'descendant';
  name: Name | null;
  predicates: Predicate[];
}

const USE_XPATH = 'For full XPath 1.0, use xpath() instead.';
const WORD = /(?:\{[^}]*\})?[^\s/[\]()@!='"{}|<>,$]*/y;

/**
 * Reads ElementPath:
 *
 *     path      = step (("/" | "//") step)* ("/")?
 *     step      = ("." | ".." | name)? ("[" predicate "]")*
 *     predicate = ("@" name | name) comparison? | "." comparison | n | "last()" ("-" n)?
 */
class PathReader {
  private at = 0;

  constructor(private readonly path: string) {}

  steps(): Step[] {
    if (this.path === '') return [];
    if (this.path.startsWith('/')) {
      this.fail(
        `A path on an element cannot start with "/". Write ".${this.path.slice(0, 60)}". ${USE_XPATH}`,
      );
    }
    const steps = [this.step('child')];
    while (this.at < this.path.length) {
      if (this.take('//')) steps.push(this.step('descendant'));
      else if (this.take('/') || this.followsDots()) steps.push(this.step('child'));
      else this.unexpected('"/", "[" or the end of the path');
    }
    return steps;
  }

  /** As in Python, `.*` is `./*`. */
  private followsDots(): boolean {
    return this.path[this.at - 1] === '.' && this.path[this.at] === '*';
  }

  private step(axis: 'child' | 'descendant'): Step {
    const offset = this.at;
    // As in Python, a path that ends in a slash ends in a silent "*".
    const word =
      offset === this.path.length ? '*' : (this.match(/\.\.?(?=\*)/y)?.[0] ?? this.word());
    const isMove = word === '.' || word === '..' || (word === '' && this.path[offset] === '[');
    if (isMove && axis === 'descendant') {
      this.fail(`"//" must be followed by a tag or "*". ${USE_XPATH}`, offset);
    }
    const step: Step = isMove
      ? { axis: word === '..' ? 'parent' : 'self', name: null, predicates: [] }
      : { axis, name: this.name(word, offset), predicates: [] };
    while (this.take('[')) {
      this.skipSpace();
      step.predicates.push(this.predicate());
      this.skipSpace();
      if (!this.take(']')) this.unexpected('"]"');
    }
    return step;
  }

  private predicate(): Predicate {
    const start = this.at;
    const last = this.match(/last\s*\(\s*\)(?:\s*-\s*(\d+))?/y);
    if (last) {
      if (Number(last[1]) === 0) this.fail('Write last() for the last element.', start);
      return { kind: 'position', rank: Number(last[1] ?? 0) + 1, fromEnd: true };
    }
    const number = this.match(/-?\d+/y);
    if (number) {
      if (Number(number[0]) < 1) this.fail('Positions count from 1. The last is last().', start);
      return { kind: 'position', rank: Number(number[0]), fromEnd: false };
    }
    const kind = this.match(/@\s*/y) ? 'attribute' : 'child';
    const offset = this.at;
    const word = this.word();
    if (word === '.' && kind === 'child') {
      return { kind: 'text', comparison: this.comparison() ?? this.unexpected('"=" or "!="') };
    }
    const name = this.name(word, offset);
    if (word === '*' || (kind === 'attribute' && (name.local === '*' || name.uri === '*'))) {
      this.fail(`This wildcard is not allowed in a predicate. ${USE_XPATH}`, offset);
    }
    return { kind, name, comparison: this.comparison() };
  }

  private comparison(): Comparison | null {
    const operator = this.match(/\s*(!?)=\s*/y);
    if (!operator) return null;
    const quoted = this.match(/'([^']*)'|"([^"]*)"/y) ?? this.unexpected('a value in quotes');
    return { equal: operator[1] === '', value: quoted[1] ?? quoted[2] };
  }

  private name(word: string, offset: number): Name {
    if (word === '') this.unexpected('a name');
    if (this.path[this.at] === '(' || word.includes('::')) {
      this.fail(`Paths have no axes, and no functions but last(). ${USE_XPATH}`, offset);
    }
    const close = word.indexOf('}');
    const [prefix, local] = close < 0 ? splitPrefixed(word) : ['', word.slice(close + 1)];
    const isValid = local === '*' || isNCName(local) || isSpecialTag(word);
    if (!isValid || (prefix !== '' && !isNCName(prefix))) {
      const hint = prefix === '*' ? ` For any namespace, write {*}${local}.` : '';
      this.fail(`"${word}" is not a valid name.${hint}`, offset);
    }
    return { uri: close < 0 ? null : word.slice(1, close), prefix, local, offset };
  }

  private word(): string {
    return (this.match(WORD) as RegExpExecArray)[0];
  }

  private skipSpace(): void {
    this.match(/\s+/y);
  }

  private take(text: string): boolean {
    const found = this.path.startsWith(text, this.at);
    if (found) this.at += text.length;
    return found;
  }

  private match(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.at;
    const match = pattern.exec(this.path);
    if (match) this.at = pattern.lastIndex;
    return match;
  }

  private unexpected(expected: string): never {
    const found = this.path[this.at];
    if (found === undefined) this.fail(`Expected ${expected}, but the path ends.`);
    if (found === '{') this.fail('This "{" is not closed, or not at the start of a name.');
    this.fail(`Expected ${expected}, but found "${found}". ${USE_XPATH}`);
  }

  private fail(cause: string, offset = this.at): never {
    throw new PathError(cause, this.path, offset);
  }
}

/** The steps of a path. Prefixes are left open, so one entry serves every namespace map. */
export const compilePath = memoized((path): readonly Step[] => new PathReader(path).steps());
