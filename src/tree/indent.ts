import { bind } from '../base/signature';
import { Walk } from '../base/walk';
import { expectElement, type Element } from './element';
import { hasMixedContent, keepsSpace } from './whitespace';

/** Options of {@link indent}. */
export interface IndentOptions {
  /** The whitespace for one level. The default is two spaces. */
  space?: string | null;
  /** The level that the element itself stands at. The default is 0. */
  level?: number | null;
}

/** Anything with a root element, such as an `ElementTree`. */
export interface HasRoot {
  getroot(): Element;
}

/** The element, or the root of the tree. */
export function elementOf(what: string, value: unknown): Element {
  const isTree = typeof (value as HasRoot | null)?.getroot === 'function';
  return expectElement(what, isTree ? (value as HasRoot).getroot() : value);
}

/**
 * Puts each element on a line of its own, by changing the whitespace in `text` and `tail`. Mixed
 * content and whatever is under `xml:space="preserve"` stay as they are.
 */
export function indent(tree: Element | HasRoot, options?: IndentOptions): void;
/** Indents with `space` for each level, starting at `level`. */
export function indent(
  tree: Element | HasRoot,
  space: string | null,
  level?: number | null | IndentOptions,
): void;
export function indent(...args: unknown[]): void {
  const types = { space: 'string', level: 'number' } as const;
  const [tree, { space = '  ', level = 0 }] = bind<IndentOptions, [unknown]>(
    'indent(tree, [space, level])',
    args,
    types,
  );
  if (!Number.isInteger(level) || level < 0) {
    throw new RangeError(`The level of indent must be a whole number from 0, not ${level}.`);
  }

  indentWhere(elementOf('The first argument of indent', tree), space, level, {
    isLaidOut: () => true,
    mayBreak: () => true,
  });
}

/** Where line breaks may go, beyond what mixed content and `xml:space` forbid. */
export interface IndentRules {
  /** Whether there may be any inside the element. */
  isLaidOut(element: Element): boolean;
  mayBreak(before: Element, after: Element): boolean;
}

export function indentWhere(top: Element, space: string, level: number, rules: IndentRules): void {
  const lineStarts = [`\n${space.repeat(level)}`];
  const spaceKept = [false];
  const walk = new Walk<Element>();
  const visit = (element: Element): void => {
    if (element.length === 0 || hasMixedContent(element) || !rules.isLaidOut(element)) return;
    const { depth } = walk;
    spaceKept[depth + 1] = keepsSpace(element, spaceKept[depth]);
    lineStarts[depth + 1] ??= lineStarts[depth] + space;
    walk.enter(element);
    if (spaceKept[depth + 1]) return;
    element.text = lineStarts[depth + 1];
    const children = element._children as Element[];
    children.forEach((child, index) => {
      if (index === children.length - 1) child.tail = lineStarts[depth];
      else if (rules.mayBreak(child, children[index + 1])) child.tail = lineStarts[depth + 1];
    });
  };

  visit(top);
  while (walk.depth > 0) {
    const child = walk.nextChild();
    if (child) visit(child);
    else walk.leave();
  }
}
