/** Keeps the references and line breaks in those parts of a text or a value that have not changed. */
import { hasEntityReference } from '../../parse/references';
import type { TextSetting } from '../style/site';
import { commonRuns, runsWithin } from './common-runs';
import type { UnreadReferences } from './unread-references';

/** A reference or a line end with a CR, which is kept or lost as a whole, or else the text between those. */
const STRETCH = /&[^;]*;|\r[\n\x85]?|[^&\r]+/g;

/** Most values, such as versions and paths, have no spelling that could be lost. */
const HAS_ONE_SPELLING = /^[\w .:/\\-]*$/;

/** A part of a new value: the markup that is kept for it, or text that has yet to be spelt. */
export type Part = string | { text: string; isCdata?: boolean };

/** Collects the parts of a new value, from its start. Neighbours that are kept become one part. */
class Parts {
  private readonly parts: Part[] = [];
  /** How much of the value they stand for. */
  private done = 0;
  /** The stretch of the old spelling that was kept last. */
  private kept = { start: 0, end: -1 };

  constructor(
    private readonly raw: string,
    private readonly value: string,
  ) {}

  /** Keeps a stretch of the old spelling for `length` characters of the value, from `to` on. */
  keep(start: number, end: number, to: number, length: number): void {
    const goesOn = this.done === to && this.kept.end === start;
    if (goesOn) this.parts.pop();
    else if (this.done < to) this.parts.push({ text: this.value.slice(this.done, to) });
    this.kept = { start: goesOn ? this.kept.start : start, end };
    this.parts.push(this.raw.slice(this.kept.start, end));
    this.done = to + length;
  }

  finish(): Part[] {
    const text = this.value.slice(this.done);
    return text === '' ? this.parts : [...this.parts, { text }];
  }
}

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
  const parts = new Parts(old.raw, value);
  if (HAS_ONE_SPELLING.test(old.raw)) return parts.finish();
  const runs = commonRuns(old.valueOf(old.raw), value);
  let end = 0;
  for (const { 0: raw, index } of old.raw.matchAll(STRETCH)) {
    const isPlain = raw[0] !== '&' && raw[0] !== '\r';
    const from = end;
    end += (isPlain ? raw : old.valueOf(raw)).length;
    const shared = runsWithin(runs, from, end);
    if (isPlain) {
      for (const run of shared.filter(({ length }) => length > 0)) {
        const start = index + run.from - from;
        parts.keep(start, start + run.length, run.to, run.length);
      }
      continue;
    }
    const whole = shared.find(({ length }) => length === end - from);
    const isUnread = source.unread.has(raw);
    if (whole && (keepsDtd || isUnread || !hasEntityReference(raw))) {
      if (isUnread) unread.checked(raw, source);
      parts.keep(index, index + raw.length, whole.to, whole.length);
    } else if (isUnread) {
      unread.release([raw], source);
    }
  }
  return parts.finish();
}

/** Joins parts that were not neighbours. They must not make "]]>" in a text, or one CR LF of two line ends. */
export function joinAtSeams(
  parts: readonly string[],
  isText: boolean,
  { source }: TextSetting,
): string {
  let joined = '';
  let ending = '';
  for (let next of parts) {
    const seam = (ending + next.slice(0, 2)).indexOf(']]>');
    if (isText && seam >= 0 && seam < ending.length) next = next.replace('>', '&gt;');
    const endsLine = next[0] === '\n' || (source.isXml11 && next[0] === '\x85');
    if (ending.endsWith('\r') && endsLine) next = `\r${next}`;
    joined += next;
    ending = (ending + next.slice(-2)).slice(-2);
  }
  return joined;
}
