/** Keeps the references and line breaks in those parts of a text or a value that have not changed. */
import { hasEntityReference } from '../../parse/references';
import type { TextSetting } from '../style/placement';
import { commonRuns } from './common-runs';
import type { UnreadReferences } from './unread-references';

/** The smallest part that is kept or lost as a whole: a word, a reference or a character. */
const ATOM = /&[^;]*;|\r[\n\x85]|\w+|[^]/gu;

/** Most values, such as versions and paths, have no spelling that could be lost. */
const HAS_ONE_SPELLING = /^[\w .:/\\-]*$/;

/** A part of a new value: the markup that is kept for it, or text that has yet to be spelt. */
export type Part = string | { text: string; isCdata?: boolean };

/**
 * Divides a new value into what keeps its old spelling and what does not. `unread` is given the
 * unread references that were not kept, since they may only have moved.
 *
 * @param valueOf - What a part of the old spelling is read as.
 */
export function keepSpelling(
  old: { raw: string; valueOf: (raw: string) => string },
  value: string,
  { source, keepsDtd }: TextSetting,
  unread: UnreadReferences,
): Part[] {
  if (HAS_ONE_SPELLING.test(old.raw)) return value === '' ? [] : [{ text: value }];
  const atoms: string[] = old.raw.match(ATOM) ?? [];
  const values = atoms.map((raw) => (/^\w/.test(raw) ? raw : old.valueOf(raw)));
  const runs = commonRuns(values.join(''), value);
  const parts: Part[] = [];
  let [from, done, runIndex] = [0, 0, 0];
  atoms.forEach((raw, index) => {
    const end = from + values[index].length;
    while (runIndex < runs.length && runs[runIndex].from + runs[runIndex].length < end) runIndex++;
    const run = runs.at(runIndex);
    const isUnread = source.unread.has(raw);
    const isUsable = keepsDtd || isUnread || !hasEntityReference(raw);
    if (run && run.from <= from && isUsable) {
      const to = run.to + from - run.from;
      if (done < to) parts.push({ text: value.slice(done, to) });
      parts.push(isUnread ? unread.checked(raw, source) : raw);
      done = to + values[index].length;
    } else if (isUnread) {
      unread.release([raw], source);
    }
    from = end;
  });
  if (done < value.length) parts.push({ text: value.slice(done) });
  return parts;
}

/** Joins parts that were not neighbours. They must not make "]]>" in a text, or one CR LF of two line ends. */
export function joinAtSeams(parts: readonly string[], isText: boolean): string {
  let joined = '';
  let ending = '';
  for (let next of parts) {
    const seam = (ending + next.slice(0, 2)).indexOf(']]>');
    if (isText && seam >= 0 && seam < ending.length) next = next.replace('>', '&gt;');
    if (ending.endsWith('\r') && next.startsWith('\n')) next = `\r${next}`;
    joined += next;
    ending = (ending + next).slice(-2);
  }
  return joined;
}
