import { isSpecialTag } from '../../base/node';
import { bind } from '../../base/signature';
import { Walk } from '../../base/walk';
import type { Element } from '../element';
import {
  hasBlankLine,
  textsIn,
  type Format,
  type FormattableOrigin,
  type Spacing,
} from './formatting';
import { elementOf, type HasRoot } from '../top';
import { hasMixedContent, keepsSpace } from './prose';

/** Options of {@link indent}. */
export interface IndentOptions {
  /** The whitespace for one level. The default is two spaces. */
  space?: string | null;
  /** The level that the element itself stands at. The default is 0. */
  level?: number | null;
  /** Keeps one blank line wherever there were any. The default is to remove them. */
  keep_blank_lines?: boolean | null;
}

/**
 * Puts each element on a line of its own, by changing the whitespace in `text` and `tail`. Mixed
 * content and whatever is under `xml:space="preserve"` stay as they are. In a preserved tree,
 * comments, PIs and the lines of wrapped tags move too.
 */
export function indent(tree: Element | HasRoot, options?: IndentOptions): void;
/** Indents with `space` for each level, starting at `level`. */
export function indent(
  tree: Element | HasRoot,
  space: string | null,
  level?: number | null | IndentOptions,
): void;
export function indent(...args: unknown[]): void {
  const types = { space: 'string', level: 'number', keep_blank_lines: 'boolean' } as const;
  const [tree, { space = '  ', level = 0, keep_blank_lines = false }] = bind<
    IndentOptions,
    [unknown]
  >('indent(tree, [space, level])', args, types);
  if (!Number.isInteger(level) || level < 0) {
    throw new RangeError(`The level of indent must be a whole number from 0, not ${level}.`);
  }

  const top = elementOf('The first argument of indent', tree);
  const rules = { isLaidOut: () => true, mayBreak: () => true, asksSource: true };
  indentWhere(top, { space, level, keepsBlankLines: keep_blank_lines }, rules);
}

/** Where line breaks may go, beyond what mixed content and `xml:space` forbid. */
export interface IndentRules {
  /** Whether there may be any inside the element. */
  isLaidOut(element: Element): boolean;
  mayBreak(before: Element, after: Element): boolean;
  /** Whether the source of a preserved element decides in place of `isLaidOut`, and is formatted too. */
  asksSource: boolean;
}

export interface IndentStyle {
  space: string;
  level: number;
  keepsBlankLines: boolean;
}

const NO_INCLUDES: readonly string[] = [];

function plainSpacings(element: Element, rules: IndentRules): Spacing[] | null {
  if (element.length === 0 || hasMixedContent(element) || !rules.isLaidOut(element)) return null;
  return textsIn({ text: element.text, children: element._children ?? [] }).map((text) => ({
    hasBlankLine: hasBlankLine(text),
    includes: NO_INCLUDES,
    isInEntity: false,
  }));
}

/** Sets the text of an element and the tails of its children. `inner` starts the line of a child. */
function setLines(
  element: Element,
  spacings: readonly Spacing[],
  { line, inner, keepsBlankLines }: Format & { inner: string },
  rules: IndentRules,
): void {
  const children = element._children ?? [];
  spacings.forEach(({ hasBlankLine: isBlankLine, includes, isInEntity }, index) => {
    const isLast = index === children.length;
    if (isInEntity) return;
    if (index > 0 && !isLast && !rules.mayBreak(children[index - 1], children[index])) return;
    const blank = keepsBlankLines && isBlankLine ? '\n' : '';
    const text = blank + includes.map((each) => inner + each).join('') + (isLast ? line : inner);
    if (index === 0) element.text = text;
    else children[index - 1].tail = text;
  });
}

export function indentWhere(top: Element, style: IndentStyle, rules: IndentRules): void {
  const { space, level, keepsBlankLines } = style;
  const lineStarts = [`\n${space.repeat(level)}`];
  const formats: (Format & { inner: string })[] = [];
  const spaceKept = [false];
  const walk = new Walk<Element>();
  const visit = (element: Element): void => {
    if (isSpecialTag(element.tag)) return;
    const origin = rules.asksSource ? (element._origin as FormattableOrigin | null) : null;
    const spacings = origin ? origin.spacingsOf(element) : plainSpacings(element, rules);
    if (!spacings) return;
    const { depth } = walk;
    spaceKept[depth + 1] = keepsSpace(element, spaceKept[depth]);
    lineStarts[depth + 1] ??= lineStarts[depth] + space;
    walk.enter(element);
    if (spaceKept[depth + 1]) return;
    const format = (formats[depth] ??= {
      line: lineStarts[depth],
      inner: lineStarts[depth + 1],
      space,
      keepsBlankLines,
      hasFixedLevel: depth === 0 && level > 0,
    });
    if (element.length > 0) setLines(element, spacings, format, rules);
    if (origin) element._origin = origin.formatted(format);
  };

  visit(top);
  while (walk.depth > 0) {
    const child = walk.nextChild();
    if (child) visit(child);
    else walk.leave();
  }
}
