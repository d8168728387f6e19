import { isSpecialTag } from '../../base/node';
import { bind } from '../../base/signature';
import { Walk } from '../../base/walk';
import type { Element } from '../element';
import { Lookups } from '../names/lookups';
import { documentRootOf, type HasRoot, type Top, topOf } from '../top';
import { type Format, type FormattableOrigin, hasBlankLine, type Spacing } from './formatting';
import { hasLineEnd, hasMixedContent, isProse, isSpaceKept, keepsSpace, ownTexts } from './prose';
import { isInline } from './standards';

/** Options of {@link indent}. */
export interface IndentOptions {
  /** The whitespace for one level. The default is two spaces. */
  space?: string | null | undefined;
  /** The level that the element itself stands at. The default is 0. */
  level?: number | null | undefined;
  /** Keeps one blank line wherever there were any. The default is to remove them. */
  keep_blank_lines?: boolean | null | undefined;
}

/**
 * Puts each element on a line of its own, by changing the whitespace in `text` and `tail`. Mixed
 * content and whatever is under `xml:space="preserve"` stay as they are. In a preserved tree,
 * comments, PIs and the lines of wrapped tags move too.
 *
 * @example
 * ```js
 * const a = ET.fromstring('<a><b/></a>');
 * ET.indent(a, { space: '\t' });
 * console.log(JSON.stringify(ET.tostring(a))); // => "<a>\n\t<b />\n</a>"
 * ```
 */
export function indent(tree: Element | HasRoot, options?: IndentOptions): void;
/** Indents with `space` for each level, starting at `level`. */
export function indent(
  tree: Element | HasRoot,
  space: string | null | undefined,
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
  /** Whether `isProse` is asked in any other tree too. */
  knowsProse?: boolean;
  /** `false` only indents the lines that there are. */
  addsLines?: boolean;
  /** The elements whose content stays as it is. */
  kept?: ReadonlySet<Element>;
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

/** For an element of which only the texts are known. Its spacings are read from those. */
const PLAIN: readonly Spacing[] = [];

const plainSpacing = (text: string | null): Spacing => ({
  hasBlankLine: hasBlankLine(text),
  blockEntities: [],
  isInEntity: false,
});

/** Marks the spacings without a line break that must stay so: all of them, or those at an inline element. */
function markJoined(
  element: Element,
  spacings: readonly Spacing[],
  { addsLines = true }: IndentRules,
  lookups: Lookups,
): void {
  const children = element._children ?? [];
  const inline = [element, ...children, element].map((each) => isInline(each, lookups));
  const hasInline = inline.includes(true);
  // A comment between two words does not part them.
  const isWord = (at: number): boolean =>
    inline[at] || (hasInline && isSpecialTag(children[at - 1]?.tag));
  ownTexts(element).forEach((text, index) => {
    spacings[index].staysJoined =
      !hasLineEnd(text) && (!addsLines || isWord(index) || isWord(index + 1));
  });
}

/** Gives what reads the spacings of an element, or `null` for one whose content must stay. */
export function spacingsReader(
  top: Top,
  rules: IndentRules,
): (element: Element) => readonly Spacing[] | null {
  const lookups = new Lookups(top);
  const knowsProse = rules.knowsProse ?? (rules.asksSource && documentRootOf(top)._origin !== null);
  const read = (element: Element): readonly Spacing[] | null => {
    const origin = rules.asksSource ? (element._origin as FormattableOrigin | null) : null;
    if (origin) return origin.spacingsOf(element, lookups);
    if (element.length === 0) return null;
    if (knowsProse) return isProse(element, lookups) ? null : ownTexts(element).map(plainSpacing);
    return hasMixedContent(element) || !rules.isLaidOut(element) ? null : PLAIN;
  };
  return (element) => {
    const spacings = rules.kept?.has(element) ? null : read(element);
    if (spacings && knowsProse) markJoined(element, spacings, rules, lookups);
    return spacings;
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
  for (let index = 0; index <= children.length; index++) {
    const [spacing, isLast] = [spacings.at(index), index === children.length];
    if (spacing?.isInEntity || spacing?.staysJoined) continue;
    if (index > 0 && !isLast && !rules.mayBreak(children[index - 1], children[index])) continue;
    const old = index === 0 ? element.text : children[index - 1].tail;
    const blank = keepsBlankLines && (spacing?.hasBlankLine ?? hasBlankLine(old)) ? '\n' : '';
    const blockEntities = spacing?.blockEntities.map((each) => inner + each).join('') ?? '';
    const text = blank + blockEntities + (isLast ? line : inner);
    if (index === 0) element.text = text;
    else children[index - 1].tail = text;
  }
}

/** An element whose children are being indented. */
interface OpenElement {
  /** The level of the line on which it starts, counted from the top. */
  level: number;
  /** How many of the children that are still to come start on that line too. */
  joinedChildren: number;
  isSpaceKept: boolean;
}

export function indentWhere(top: Top, style: IndentStyle, rules = PYTHON_RULES): void {
  const spacingsOf = spacingsReader(top, rules);
  const formats: (Format & { inner: string })[] = [];
  const formatAt = (level: number): Format & { inner: string } => {
    const line = formats[level - 1]?.inner ?? `\n${style.space.repeat(style.level)}`;
    const space = level === 0 && style.isFlush ? '' : style.space;
    const [{ keepsBlankLines }, { addsLines = true }] = [style, rules];
    const hasFixedLevel = level === 0 && style.level > 0;
    return { line, inner: line + space, space, keepsBlankLines, addsLines, hasFixedLevel };
  };
  const walk = new Walk<Element, OpenElement>();
  const visit = (element: Element, level: number, inheritsSpace: boolean): void => {
    const isLeaf = element._list === null && element._origin === null;
    const spacings = isLeaf || isSpecialTag(element.tag) ? null : spacingsOf(element);
    if (!spacings) return;
    const format = (formats[level] ??= formatAt(level));
    let joinedChildren = 0;
    while (spacings.at(joinedChildren)?.staysJoined) joinedChildren++;
    const isKept = keepsSpace(element, inheritsSpace);
    walk.enter(element, {
      level,
      joinedChildren,
      isSpaceKept: isKept,
    });
    if (isKept) return;
    if (element.length > 0) setLines(element, spacings, format, rules);
    if (element._origin && rules.asksSource)
      element._origin = (element._origin as FormattableOrigin).formatted(format);
  };

  visit(top.element, 0, top.parent !== null && isSpaceKept(top.parent, new Lookups(top)));
  while (walk.depth > 0) {
    const [child, open] = [walk.nextChild(), walk.note];
    if (child) visit(child, open.level + (open.joinedChildren-- > 0 ? 0 : 1), open.isSpaceKept);
    else walk.leave();
  }
}
