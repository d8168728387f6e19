import { isSpecialTag } from '../../base/node';
import { bind } from '../../base/signature';
import { Walk } from '../../base/walk';
import type { Element } from '../element';
import { Lookups } from '../names/lookups';
import { documentRootOf, type HasRoot, type Top, topOf } from '../top';
import { type Format, type FormattableOrigin, hasBlankLine, type Spacing } from './formatting';
import { hasMixedContent, isProse, isSpaceKept, keepsSpace, ownTexts } from './prose';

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

  const top = topOf('The first argument of indent', tree);

  indentWhere(top, { space, level, keepsBlankLines: keep_blank_lines });
}

/** Where line breaks may go, beyond what mixed content and `xml:space` forbid. */
export interface IndentRules {
  /** Whether there may be any inside the element. */
  isLaidOut(element: Element): boolean;
  mayBreak(before: Element, after: Element): boolean;
  /** Whether a preserved tree is formatted, with `isProse` in place of `isLaidOut`. */
  asksSource: boolean;
}

export const PYTHON_RULES: IndentRules = {
  isLaidOut: () => true,
  mayBreak: () => true,
  asksSource: true,
};

export interface IndentStyle {
  space: string;
  level: number;
  keepsBlankLines: boolean;
  /** Whether the top's children stand as far left as it does. */
  isFlush?: boolean;
}

const NO_INCLUDES: readonly string[] = [];

const plainSpacings = (element: Element): Spacing[] =>
  ownTexts(element).map((text) => ({
    hasBlankLine: hasBlankLine(text),
    includes: NO_INCLUDES,
    isInEntity: false,
  }));

/** Gives what reads the spacings of an element, or `null` for one whose content must stay. */
export function spacingsReader(
  top: Top,
  rules = PYTHON_RULES,
): (element: Element) => Spacing[] | null {
  const lookups = new Lookups(top);
  const isPreserved = rules.asksSource && documentRootOf(top)._origin !== null;
  return (element) => {
    const origin = rules.asksSource ? (element._origin as FormattableOrigin | null) : null;
    if (origin) return origin.spacingsOf(element, lookups);
    if (element.length === 0) return null;
    const stays = isPreserved
      ? isProse(element, lookups)
      : hasMixedContent(element) || !rules.isLaidOut(element);
    return stays ? null : plainSpacings(element);
  };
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

export function indentWhere(top: Top, style: IndentStyle, rules = PYTHON_RULES): void {
  const { level, keepsBlankLines } = style;
  const spacingsOf = spacingsReader(top, rules);
  const lineStarts = [`\n${style.space.repeat(level)}`];
  const formats: (Format & { inner: string })[] = [];
  const spaceKept = [top.parent !== null && isSpaceKept(top.parent, new Lookups(top))];
  const walk = new Walk<Element>();
  const visit = (element: Element): void => {
    if (isSpecialTag(element.tag)) return;
    const spacings = spacingsOf(element);
    if (!spacings) return;
    const { depth } = walk;
    const space = depth === 0 && style.isFlush ? '' : style.space;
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
    if (element._origin && rules.asksSource)
      element._origin = (element._origin as FormattableOrigin).formatted(format);
  };

  visit(top.element);
  while (walk.depth > 0) {
    const child = walk.nextChild();
    if (child) visit(child);
    else walk.leave();
  }
}
