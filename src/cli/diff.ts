/** A unified diff that `patch -p1` and `git apply` accept. */
import { diffArrays, FILE_HEADERS_ONLY, formatPatch, type StructuredPatchHunk } from 'diff';
import { expectCharset, heaviestAscending, markedEncoding } from '../core';

interface DiffLine {
  mark: ' ' | '-' | '+';
  /** With its line end, if it has one. */
  text: string;
}

const CONTEXT = 3;

/** The shortest diff costs the square of the changes, so one with more than these is given up. */
const MOST_CHANGES = 1000;
/** What is left to compare after that is taken in windows of this many lines. */
const WINDOW = 200;

/** UTF-16 and UTF-32 become UTF-8, because neither a terminal nor `patch` can read them. */
function readable(bytes: Buffer): Buffer {
  const encoding = markedEncoding(bytes) ?? 'UTF-8';
  if (encoding === 'UTF-8') return bytes;
  const { text, invalid } = expectCharset(encoding).decoder().write(bytes);
  return invalid ? bytes : Buffer.from(text);
}

/** The lines, with one character for each byte, so that the diff has the file's own encoding. */
function linesOf(bytes: Buffer): string[] {
  const text = readable(bytes).toString('latin1');
  return text.split(/(?<=\n)/);
}

const marked = (mark: DiffLine['mark'], texts: string[]): DiffLine[] =>
  texts.map((text) => ({ mark, text }));

/** `undefined` if more than `limit` lines were added or removed. */
function compare(old: string[], fresh: string[], limit: number): DiffLine[] | undefined {
  return diffArrays(old, fresh, { maxEditLength: limit })?.flatMap(({ added, removed, value }) =>
    marked(added ? '+' : removed ? '-' : ' ', value),
  );
}

const countOld = (lines: DiffLine[]): number => lines.filter(({ mark }) => mark !== '+').length;
const countNew = (lines: DiffLine[]): number => lines.filter(({ mark }) => mark !== '-').length;

function compareWindow(old: string[], fresh: string[]): DiffLine[] {
  const inFresh = new Set(fresh);
  if (!old.some((line) => inFresh.has(line))) return [...marked('-', old), ...marked('+', fresh)];
  const lines = compare(old, fresh, 2 * WINDOW) as DiffLine[];
  // What follows the last common line may have its match in the next window.
  return lines.slice(0, lines.findLastIndex(({ mark }) => mark === ' ') + 1);
}

/** A correct diff in linear time, which may not be the shortest. */
function compareInWindows(old: string[], fresh: string[]): DiffLine[] {
  const windows: DiffLine[][] = [];
  for (let from = 0, to = 0; from < old.length || to < fresh.length;) {
    const lines = compareWindow(old.slice(from, from + WINDOW), fresh.slice(to, to + WINDOW));
    windows.push(lines);
    from += countOld(lines);
    to += countNew(lines);
  }
  return windows.flat();
}

/** Sets aside the lines that both start and end with. A long block that was only removed or added leaves nothing to compare. */
function compareStretch(old: string[], fresh: string[]): DiffLine[] {
  const shorter = Math.min(old.length, fresh.length);
  let [head, tail] = [0, 0];
  while (head < shorter && old[head] === fresh[head]) head++;
  while (head + tail < shorter && old.at(-1 - tail) === fresh.at(-1 - tail)) tail++;
  const middle = (lines: string[]): string[] => lines.slice(head, lines.length - tail);
  const changes = compareInWindows(middle(old), middle(fresh));
  return marked(' ', old.slice(0, head)).concat(changes, marked(' ', old.slice(old.length - tail)));
}

/** For each line that stands only once, its index. The others have -1. */
function uniqueLines(lines: string[]): Map<string, number> {
  const indexes = new Map<string, number>();
  lines.forEach((line, index) => indexes.set(line, indexes.has(line) ? -1 : index));
  return indexes;
}

/** Compares the stretches between the lines that each file has once, which keep the two in step. */
function compareBetweenAnchors(old: string[], fresh: string[]): DiffLine[] {
  const [inOld, inFresh] = [uniqueLines(old), uniqueLines(fresh)];
  const twins = old.map((line) => (inOld.get(line) === -1 ? -1 : (inFresh.get(line) ?? -1)));
  const candidates = twins.map((value) => (value < 0 ? null : { value, weight: 1 }));
  let [from, to] = [0, 0];
  return [...heaviestAscending(candidates, fresh.length), fresh.length].flatMap((twin, index) => {
    if (twin === null) return [];
    const lines = compareStretch(old.slice(from, index + 1), fresh.slice(to, twin + 1));
    [from, to] = [index + 1, twin + 1];
    return lines;
  });
}

/** The stretches of the lines that hold changes, with their context. */
function findHunks(lines: DiffLine[]): { start: number; end: number }[] {
  const hunks: { start: number; end: number }[] = [];
  lines.forEach(({ mark }, index) => {
    if (mark === ' ') return;
    const [start, end] = [Math.max(index - CONTEXT, 0), index + CONTEXT + 1];
    const last = hunks.at(-1);
    if (last && start <= last.end) last.end = end;
    else hunks.push({ start, end });
  });
  return hunks;
}

const patchLinesOf = ({ mark, text }: DiffLine): string[] =>
  text.endsWith('\n') ? [mark + text.slice(0, -1)] : [mark + text, '\\ No newline at end of file'];

/** The package can find hunks only in a diff of its own, which has no bound on its cost. */
function hunksOf(lines: DiffLine[]): StructuredPatchHunk[] {
  let shift = 0;
  let added = 0;
  return findHunks(lines).map(({ start, end }) => {
    const hunk = lines.slice(start, end);
    const [oldLines, newLines, oldStart] = [countOld(hunk), countNew(hunk), start + 1 - added];
    const newStart = oldStart + shift;
    added += hunk.length - oldLines;
    shift += newLines - oldLines;
    return { oldStart, oldLines, newStart, newLines, lines: hunk.flatMap(patchLinesOf) };
  });
}

export function unifiedDiff(path: string, before: Buffer, after: Buffer): Buffer {
  const [old, fresh] = [linesOf(before), linesOf(after)];
  const lines = compare(old, fresh, MOST_CHANGES) ?? compareBetweenAnchors(old, fresh);
  // `patch` takes a name with spaces only if a tab and some label follow it.
  const [oldHeader, newHeader] = path.includes(' ') ? ['before', 'after'] : [];
  const names = { oldFileName: `a/${path}`, newFileName: `b/${path}`, oldHeader, newHeader };
  return Buffer.from(formatPatch({ ...names, hunks: hunksOf(lines) }, FILE_HEADERS_ONLY), 'latin1');
}
