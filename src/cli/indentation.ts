/** Finds how far a file indents, even if parts of it are indented wrongly. */
import { hasMixedContent, keepsSpace } from '../core';
import type { Element } from '../index';

const DEFAULT_STEP = '  ';

/** The indentation of what follows some whitespace, or `null` if that does not start a line. */
function indentAfter(whitespace: string | null): string | null {
  const lineEnd = whitespace?.lastIndexOf('\n') ?? -1;
  return whitespace && lineEnd >= 0 ? whitespace.slice(lineEnd + 1) : null;
}

/** For each child that starts a line, how much further it is indented than its parent's line. */
function* stepsIn(root: Element): Generator<string, void, undefined> {
  const waiting = [{ parent: root, margin: '' }];
  for (let next = waiting.pop(); next; next = waiting.pop()) {
    const { parent, margin } = next;
    if (hasMixedContent(parent) || keepsSpace(parent, false)) continue;
    let [before, line] = [parent.text, margin];
    for (const child of parent) {
      const indent = indentAfter(before);
      if (indent?.startsWith(margin)) yield indent.slice(margin.length);
      line = indent ?? line;
      if (child.length > 0) waiting.push({ parent: child, margin: line });
      before = child.tail;
    }
  }
}

/** The most common step of spaces or of tabs. A file that has none gets two spaces. */
export function ownIndentation(root: Element): string {
  const counts = new Map<string, number>();
  for (const step of stepsIn(root)) {
    if (/^( +|\t+)$/.test(step)) counts.set(step, (counts.get(step) ?? 0) + 1);
  }
  // In a tie the narrower one wins, since the other is likely a line that is a level too deep.
  const ranked = [...counts].sort(
    ([step, count], [otherStep, otherCount]) =>
      otherCount - count || step.length - otherStep.length,
  );
  return ranked[0]?.[0] ?? DEFAULT_STEP;
}
