/**
 * Finds what two texts have in common, at a cost that is linear in their length. Where that would
 * cost too much, it finds less, and the rest counts as changed.
 */
import { firstWhere } from '../../base/sorted';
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

/** What the windows may cost in all, counted as the square of each one's changes. */
const workFor = (words: number): number => 500_000 + 10 * words;

/** A changed middle of more characters than this is not cut into words, which take much memory. */
const LONGEST_MIDDLE = 500_000;

/** A character that is no part of a word, a reference or a surrogate pair. */
const SEPARATOR = /[^\w.:&;\x80-\uFFFF-]/;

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
  let work = workFor(old.length);
  while (from < old.length && to < fresh.length && work > 0) {
    const start = { from: origin.from + from, to: origin.to + to, length: 0 };
    const [one, other] = [old.slice(from, from + WINDOW), fresh.slice(to, to + WINDOW)];
    const found = diffWords(one, other, WINDOW, start) ?? [];
    runs.push(...found);
    const shared = found.reduce((sum, { length }) => sum + length, 0);
    work -= Math.min(one.length + other.length - 2 * shared, WINDOW) ** 2;
    const last = found.at(-1) ?? { ...start, length: WINDOW };
    from = last.from + last.length - origin.from;
    to = last.to + last.length - origin.to;
  }
  return runs;
}

/** How many items two lists have in common at their start, and after those at their end. */
function equalEnds(
  old: ArrayLike<string>,
  fresh: ArrayLike<string>,
): [atStart: number, atEnd: number] {
  const shorter = Math.min(old.length, fresh.length);
  let [atStart, atEnd] = [0, 0];
  while (atStart < shorter && old[atStart] === fresh[atStart]) atStart++;
  while (
    atStart + atEnd < shorter &&
    old[old.length - 1 - atEnd] === fresh[fresh.length - 1 - atEnd]
  )
    atEnd++;
  return [atStart, atEnd];
}

/** The runs, counted in words. The first is at the start and the last at the end, even if empty. */
function commonWords(old: string[], fresh: string[]): Run[] {
  const [atStart, atEnd] = equalEnds(old, fresh);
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

/** The runs of whole words, counted in characters. */
function runsOfWords(old: string, fresh: string): Run[] {
  if (Math.max(old.length, fresh.length) > LONGEST_MIDDLE) return [];
  const [oldWords, freshWords] = [old, fresh].map((text): string[] => text.match(WORD) ?? []);
  const [oldOffsets, freshOffsets] = [oldWords, freshWords].map(offsetsOf);
  return commonWords(oldWords, freshWords).map(({ from, to, length }) => ({
    from: oldOffsets[from],
    to: freshOffsets[to],
    length: oldOffsets[from + length] - oldOffsets[from],
  }));
}

/** How many characters two texts share at their start and at their end, up to a separator. */
function sharedEnds(old: string, fresh: string): [atStart: number, atEnd: number] {
  let [atStart, atEnd] = equalEnds(old, fresh);
  while (atStart > 0 && !SEPARATOR.test(old[atStart - 1])) atStart--;
  while (atEnd > 0 && !SEPARATOR.test(old[old.length - atEnd])) atEnd--;
  return [atStart, atEnd];
}

/** The stretches of the old text that are in the new one too, in order. */
export function commonRuns(old: string, fresh: string): Run[] {
  const [atStart, atEnd] = sharedEnds(old, fresh);
  const [one, other] = [old, fresh].map((text) => text.slice(atStart, text.length - atEnd));
  const middle = runsOfWords(one, other).map(({ from, to, length }) => ({
    from: from + atStart,
    to: to + atStart,
    length,
  }));
  const end = { from: old.length - atEnd, to: fresh.length - atEnd, length: atEnd };
  const runs: Run[] = [{ from: 0, to: 0, length: atStart }];
  for (const run of [...middle, end]) {
    const last = runs[runs.length - 1];
    growIntoWords(last, run, old, fresh);
    const touchesLast = last.from + last.length === run.from && last.to + last.length === run.to;
    if (touchesLast) last.length += run.length;
    else runs.push(run);
  }
  return runs.filter(({ length }) => length > 0);
}

/** The parts of the runs that lie in a stretch of the old text. A run that only touches it gives an empty one. */
export function runsWithin(runs: readonly Run[], start: number, end: number): Run[] {
  const parts: Run[] = [];
  let index = firstWhere(runs, ({ from, length }) => from + length >= start);
  for (; index < runs.length && runs[index].from <= end; index++) {
    const { from, to, length } = runs[index];
    const first = Math.max(from, start);
    parts.push({
      from: first,
      to: to + first - from,
      length: Math.min(from + length, end) - first,
    });
  }
  return parts;
}
