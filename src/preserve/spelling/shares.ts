/** Divides a new text among the plain text, CDATA sections and comments that the old one was made of. */
import { isBlank } from '../../base/node';
import type { Piece } from '../record/pieces';
import { commonRuns } from './common-runs';

/** A piece of a gap, what it was read as, and the part of the new text that falls to it. */
export interface Share extends Piece {
  asRead: string;
  value: string;
}

const holdsText = ({ kind }: Share): boolean => kind !== 'hidden';
const isContent = ({ kind, asRead }: Share): boolean => kind === 'cdata' || !isBlank(asRead);

/** Goes through the old text, and tells which pieces each stretch of it lay in. */
class OldText {
  private index = 0;
  private passed = 0;

  constructor(private readonly shares: readonly Share[]) {}

  get current(): Share {
    return this.shares[this.index];
  }

  take(length: number): [share: Share, length: number][] {
    const taken: [Share, number][] = [];
    for (let left = length; left > 0;) {
      while (this.passed === this.current.asRead.length)
        [this.index, this.passed] = [this.index + 1, 0];
      const amount = Math.min(left, this.current.asRead.length - this.passed);
      taken.push([this.current, amount]);
      this.passed += amount;
      left -= amount;
    }
    return taken;
  }
}

/** What is unchanged stays in its piece. What replaces several pieces goes to the first with content. */
function shareByDiff(shares: readonly Share[], text: string): void {
  const asRead = shares.map((share) => share.asRead).join('');
  let end = 0;
  const ends = new Set(shares.map((share) => (end += share.asRead.length)));
  const crossesPieces = (from: number, length: number): boolean =>
    Array.from({ length: length - 1 }).some((_, offset) => ends.has(from + offset + 1));
  // Any two texts have spaces in common. Those count only if they stand around a comment or the like.
  const runs = (shares.length > 1 ? commonRuns(asRead, text) : []).filter(
    ({ from, length }) =>
      !isBlank(asRead.slice(from, from + length)) || crossesPieces(from, length),
  );

  const old = new OldText(shares);
  let [from, to] = [0, 0];
  for (const run of [...runs, { from: asRead.length, to: text.length, length: 0 }]) {
    const replaced = old.take(run.from - from).map(([share]) => share);
    (replaced.find(isContent) ?? replaced[0] ?? old.current).value += text.slice(to, run.to);
    to = run.to;
    for (const [share, length] of old.take(run.length))
      share.value += text.slice(to, (to += length));
    from = run.from + run.length;
  }
}

/** Sets the `value` of each share, so that together they are the text. It adds one if none can hold text. */
export function shareOut(shares: Share[], text: string): void {
  let rest = text;
  let [first, last] = [0, shares.length];
  for (; first < last && rest.startsWith(shares[first].asRead); first++) {
    shares[first].value = shares[first].asRead;
    rest = rest.slice(shares[first].asRead.length);
  }
  for (; first < last && rest.endsWith(shares[last - 1].asRead); last--) {
    shares[last - 1].value = shares[last - 1].asRead;
    rest = rest.slice(0, rest.length - shares[last - 1].asRead.length);
  }
  if (first < last) return shareByDiff(shares.slice(first, last).filter(holdsText), rest);
  if (rest === '') return;

  // All fit, and there is more: the nearest piece that holds text grows.
  const before = shares.slice(0, first).findLast(holdsText);
  const after = shares.find(holdsText);
  if (before) before.value += rest;
  else if (after) after.value = rest + after.value;
  else shares.push({ kind: 'text', raw: '', asRead: '', value: rest });
}
