/** The formatter: `indent`, in the style that the file already has, and with care for its words. */

import { isSpecialTag } from '../base/node';
import { optionsOf } from '../base/options';
import { bind } from '../base/signature';
import { subtree } from '../base/walk';
import { sourceNodeOf } from '../preserve/record/source-node';
import { holdsBlockEntities } from '../preserve/record/unread';
import { recordOf } from '../tree/document-record';
import type { Element } from '../tree/element';
import { type HasRoot, type Top, topOf } from '../tree/top';
import {
  type IndentRules,
  indentWhere,
  PYTHON_RULES,
  spacingsReader,
} from '../tree/whitespace/indent';
import { hasLineEnd, hasMixedContent, holdsLines, keepsSpace } from '../tree/whitespace/prose';

/** Options of {@link format}. */
export interface FormatOptions {
  /** The whitespace for one level. The default is the file's own, or else two spaces. */
  space?: string | null | undefined;
  /** Whether tags that touch get lines of their own. By default they do in data and in a minified file. */
  expand?: boolean | null | undefined;
  /** A start tag with a longer line gets a line for each attribute. It needs `preserve`. */
  width?: number | null | undefined;
  /** A path, as for `all`, to elements whose content stays as it is. It may match nothing. */
  keep?: string | null | undefined;
}

const FORMAT_OPTIONS = optionsOf('format', {
  space: 'string',
  expand: 'boolean',
  width: 'number',
  keep: 'string',
});

const DEFAULT_STEP = '  ';

/** How much further than its parent's line each child that starts a line is indented. */
function readSteps(top: Top, rules: IndentRules): { first: string[]; deeper: string[] } {
  const steps = { first: [] as string[], deeper: [] as string[] };
  const spacingsOf = spacingsReader(top, rules);
  const waiting = [{ parent: top.element, margin: '' }];
  for (let next = waiting.pop(); next; next = waiting.pop()) {
    const { parent, margin } = next;
    if (keepsSpace(parent, false) || !spacingsOf(parent)) continue;
    const level = parent === top.element ? steps.first : steps.deeper;
    let [before, line] = [parent.text, margin];
    for (const child of parent) {
      const indent = hasLineEnd(before) ? before?.slice(before.lastIndexOf('\n') + 1) : undefined;
      if (indent?.startsWith(margin)) level.push(indent.slice(margin.length));
      line = indent ?? line;
      if (child.length > 0) waiting.push({ parent: child, margin: line });
      before = child.tail;
    }
  }
  return steps;
}

/** The most common step of spaces or of tabs. */
function usualStep(steps: readonly string[]): string | undefined {
  const counts = new Map<string, number>();
  for (const step of steps) {
    if (/^( +|\t+)$/.test(step)) counts.set(step, (counts.get(step) ?? 0) + 1);
  }
  // In a tie the narrower one wins, since the other is likely a line that is a level too deep.
  const ranked = [...counts].sort(
    ([step, count], [otherStep, otherCount]) =>
      otherCount - count || step.length - otherStep.length,
  );
  return ranked[0]?.[0];
}

const areMostlyEmpty = (steps: readonly string[]): boolean =>
  2 * steps.filter((step) => step === '').length > steps.length;

/** The root of what was given, which must be a whole document. */
function documentOf(tree: unknown): Top {
  const top = topOf('The first argument of format', tree);
  if (top.parent) throw new TypeError('format takes a tree or its root. For a part, use indent.');
  return top;
}

const isSentence = (element: Element): boolean =>
  hasMixedContent(element) &&
  element.slice().some(({ tag }) => !isSpecialTag(tag)) &&
  !holdsBlockEntities(sourceNodeOf(element));

/** Whether the file is data or minified. In any other, two tags that touch may be one word. */
function isSafeToExpand(root: Element): boolean {
  const elements = [...subtree(root)];
  return !elements.some(isSentence) || !holdsLines(elements);
}

/**
 * Indents a document in its own style, as the command `xml-etree format` does. Unlike `indent`, it
 * keeps single blank lines, and parts tags that touch only where that is unlikely to change a text.
 */
export function format(tree: Element | HasRoot, options?: FormatOptions): void;
export function format(...args: unknown[]): void {
  const [tree, { space: given, expand, width, keep }] = bind<FormatOptions, [unknown]>(
    'format(tree, [])',
    args,
    FORMAT_OPTIONS,
  );
  const top = documentOf(tree);
  const root = top.element;
  const source = sourceNodeOf(root)?.document.typed.text;
  if (/[^ \t]/.test(given ?? ''))
    throw new RangeError('The space of format must be spaces or tabs.');
  if (width !== undefined && !(width > 0))
    throw new RangeError('The width of format must be above 0.');
  if (width !== undefined && source === undefined)
    throw new TypeError('width needs a tree that was read with { preserve: true }.');

  const kept = new Set(keep === undefined ? [] : root.all(keep, { missing_ok: true }));
  const addsLines = expand ?? isSafeToExpand(root);
  const rules = { ...PYTHON_RULES, knowsProse: true, addsLines, kept };
  const { first, deeper } = readSteps(top, rules);
  const stepOfComments = root.length === 0 ? /\n( +|\t+)/.exec(root.text ?? '')?.[1] : undefined;
  const oldSpace = usualStep([...first, ...deeper]) ?? stepOfComments;
  const space = given ?? oldSpace ?? DEFAULT_STEP;
  const isFlush = areMostlyEmpty(first) && deeper.length > 0 && !areMostlyEmpty(deeper);
  indentWhere(top, { space, level: 0, keepsBlankLines: true, isFlush }, rules);

  // The tree shows neither the lines inside tags nor those around the root, so the writer is told.
  const record = recordOf(root);
  record.tagFormat = { space, oldSpace: record.tagFormat?.oldSpace ?? oldSpace, width };
  record.wantsLines = addsLines && !hasLineEnd(source?.trimEnd() ?? '');
}
