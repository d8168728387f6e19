/** Finds what two texts have in common, at a cost that is linear in their length. */
import { REFERENCE } from '../record/pieces';
import { diffPackage } from './load-diff';

/** A stretch that starts at `from` in the old text and at `to` in the new one. */
export interface Run {
  from: number;
  to: number;
  length: number;
}

/** Texts are compared by words, and what looks like a reference is one word. */
const WORD = new RegExp(`${REFERENCE.source}|\\w+|[^]`, 'gu');

/** A diff costs the square of the changes, so one with more than these is given up. */
const MOST_CHANGES = 400;
/** The texts are then compared in windows of this many words, of which half must agree. */
const WINDOW = 100;

/** The runs of words, or `null` if more than `limit` words were added or removed. */
function diffWords(old: string[], fresh: string[], limit: number, origin: Run): Run[] | null {
  const changes = diffPackage().diffArrays(old, fresh, { maxEditLength: limit });
  if (!changes) return null;
  const runs: Run[] = [];
  let { from, to } = origin;
  for (const { added, removed, count: length } of changes) {
    if (!added && !removed) runs.push({ from, to, length });
    if (!added) from += length;
    if (!removed) to += length;
  }
  return runs;
}

function diffInWindows(old: string[], fresh: string[], origin: Run): Run[] {
  const runs: Run[] = [];
  let [from, to] = [0, 0];
  while (from < old.length && to < fresh.length) {
    const start = { from: origin.from + from, to: origin.to + to, length: 0 };
    const [one, other] = [old.slice(from, from + WINDOW), fresh.slice(to, to + WINDOW)];
    const found = diffWords(one, other, WINDOW, start) ?? [];
    runs.push(...found);
    const last = found.at(-1) ?? { ...start, length: WINDOW };
    from = last.from + last.length - origin.from;
    to = last.to + last.length - origin.to;
  }
  return runs;
}

/** The runs, counted in words. The first is at the start and the last at the end, even if empty. */
function commonWords(old: string[], fresh: string[]): Run[] {
  const shorter = Math.min(old.length, fresh.length);
  let [atStart, atEnd] = [0, 0];
  while (atStart < shorter && old[atStart] === fresh[atStart]) atStart++;
  while (atStart + atEnd < shorter && old.at(-1 - atEnd) === fresh.at(-1 - atEnd)) atEnd++;
  const [one, other] = [old, fresh].map((words) => words.slice(atStart, words.length - atEnd));
  const origin = { from: atStart, to: atStart, length: 0 };
  const middle =
    one.length === 0 || other.length === 0
      ? []
      : (diffWords(one, other, MOST_CHANGES, origin) ?? diffInWindows(one, other, origin));
  return [
    { from: 0, to: 0, length: atStart },
    ...middle,
    { from: old.length - atEnd, to: fresh.length - atEnd, length: atEnd },
  ];
}

/** Where each word starts, and last where the text ends. */
function offsetsOf(words: readonly string[]): number[] {
  const offsets = [0];
  for (const word of words) offsets.push(offsets[offsets.length - 1] + word.length);
  return offsets;
}

/** Lets two runs grow towards each other, over the letters that the changed words share. */
function growIntoWords(before: Run, after: Run, old: string, fresh: string): void {
  const isShared = (from: number, to: number): boolean =>
    before.from + before.length < after.from &&
    before.to + before.length < after.to &&
    old[from] === fresh[to] &&
    /\w/.test(old[from]);
  while (isShared(before.from + before.length, before.to + before.length)) before.length++;
  while (isShared(after.from - 1, after.to - 1)) {
    after.from--;
    after.to--;
    after.length++;
  }
}

/** The stretches of the old text that are in the new one too, in order. */
export function commonRuns(old: string, fresh: string): Run[] {
  const [oldWords, freshWords] = [old, fresh].map((text): string[] => text.match(WORD) ?? []);
  const [oldOffsets, freshOffsets] = [oldWords, freshWords].map(offsetsOf);
  const runs: Run[] = [];
  for (const { from, to, length } of commonWords(oldWords, freshWords)) {
    const size = oldOffsets[from + length] - oldOffsets[from];
    const run = { from: oldOffsets[from], to: freshOffsets[to], length: size };
    const last = runs.at(-1);
    if (last) growIntoWords(last, run, old, fresh);
    const touchesLast =
      last?.from === run.from - (last?.length ?? 0) && last.to + last.length === run.to;
    if (touchesLast) last.length += run.length;
    else runs.push(run);
  }
  return runs.filter(({ length }) => length > 0);
}
