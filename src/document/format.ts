/** The command's formatter: `indent`, in the style that the file already has. */

import { sourceNodeOf } from '../preserve/record/source-node';
import { recordOf } from '../tree/document-record';
import type { Element } from '../tree/element';
import { type Top, topAt } from '../tree/top';
import { indentWhere, spacingsReader } from '../tree/whitespace/indent';
import { hasLineEnd, keepsSpace } from '../tree/whitespace/prose';

const DEFAULT_STEP = '  ';

/** How much further than its parent's line each child that starts a line is indented. */
function readSteps(top: Top): { first: string[]; deeper: string[] } {
  const steps = { first: [] as string[], deeper: [] as string[] };
  const spacingsOf = spacingsReader(top);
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

/** Formats a preserved document. `space` is one level, and by default the file's own. */
export function formatDocument(root: Element, space?: string): void {
  const top = topAt(root);
  const { first, deeper } = readSteps(top);
  const stepOfComments = root.length === 0 ? /\n( +|\t+)/.exec(root.text ?? '')?.[1] : undefined;
  indentWhere(top, {
    space: space ?? usualStep([...first, ...deeper]) ?? stepOfComments ?? DEFAULT_STEP,
    level: 0,
    keepsBlankLines: true,
    isFlush: areMostlyEmpty(first) && deeper.length > 0 && !areMostlyEmpty(deeper),
  });
  const source = sourceNodeOf(root)?.document.typed.text ?? '';
  recordOf(root).wantsLines = !hasLineEnd(source.trimEnd());
}
