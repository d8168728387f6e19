import { XML_SPACE } from '../base/names';
import { attributeOf, CDATA_TAG, isBlank } from '../base/node';
import { mergePositional, readOptions } from '../base/options';
import { Walk } from '../base/walk';
import { expectElement, type Element } from './element';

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

/** Whether text stands directly in the element, so that whitespace there would be content. */
export function hasMixedContent(element: Element): boolean {
  const isText = (child: Element): boolean => child.tag === CDATA_TAG || !isBlank(child.tail);
  return !isBlank(element.text) || (element._children?.some(isText) ?? false);
}

/** Whether `xml:space="preserve"` is in force inside the element. */
export function keepsSpace(element: Element, inherited: boolean): boolean {
  const setting = attributeOf(element, XML_SPACE) ?? attributeOf(element, 'xml:space');
  return setting === null ? inherited : setting === 'preserve';
}

/**
 * Puts each element on a line of its own, by changing the whitespace in `text` and `tail`. Mixed
 * content and whatever is under `xml:space="preserve"` stay as they are.
 */
export function indent(tree: Element | HasRoot, options?: IndentOptions): void;
/** Indents with `space` for each level, starting at `level`. */
export function indent(
  tree: Element | HasRoot,
  space: string,
  level?: number | IndentOptions,
): void;
export function indent(tree: Element | HasRoot, ...args: unknown[]): void {
  const given = mergePositional('indent', ['space', 'level'], args);
  const types = { space: 'string', level: 'number' } as const;
  const { space = '  ', level = 0 } = readOptions<IndentOptions>('indent', given, types);
  if (!Number.isInteger(level) || level < 0) {
    throw new RangeError(`The level of indent must be a whole number from 0, not ${level}.`);
  }

  const lineStarts = [`\n${space.repeat(level)}`];
  const spaceKept = [false];
  const walk = new Walk<Element>();
  const visit = (element: Element): void => {
    if (element.length === 0 || hasMixedContent(element)) return;
    const { depth } = walk;
    spaceKept[depth + 1] = keepsSpace(element, spaceKept[depth]);
    lineStarts[depth + 1] ??= lineStarts[depth] + space;
    walk.enter(element);
    if (spaceKept[depth + 1]) return;
    element.text = lineStarts[depth + 1];
    const children = element._children as Element[];
    for (const child of children) child.tail = lineStarts[depth + 1];
    children[children.length - 1].tail = lineStarts[depth];
  };

  visit(elementOf('The first argument of indent', tree));
  while (walk.depth > 0) {
    const child = walk.nextChild();
    if (child) visit(child);
    else walk.leave();
  }
}
