/** Keeps the references and line breaks in those parts of a text or a value that have not changed. */

/** The smallest part that is kept or lost as a whole: a word, a reference or a character. */
export interface Atom {
  raw: string;
  value: string;
}

/** How many atoms after a change must agree, and how far on they are looked for. */
const AGREEMENT = 3;
const REACH = 200;

/** @param valueOf - What a reference or a line end is read as. */
export function atomsOf(raw: string, valueOf: (raw: string) => string): Atom[] {
  return (raw.match(/&[^;]*;|\r\n|\w+|[^]/gu) ?? []).map((each) => ({
    raw: each,
    value: valueOf(each),
  }));
}

/** How many of the old and the new atoms to pass over until they agree again. */
function findAgreement(
  old: readonly Atom[],
  from: number,
  words: readonly string[],
  at: number,
): [number, number] {
  const agrees = (oldAt: number, newAt: number): boolean =>
    oldAt + AGREEMENT <= old.length &&
    old.slice(oldAt, oldAt + AGREEMENT).every(({ value }, index) => value === words[newAt + index]);
  const reach = Math.min(REACH, old.length - from + words.length - at);
  for (let distance = 1; distance <= reach; distance++) {
    for (let lost = 0; lost <= distance; lost++) {
      if (agrees(from + lost, at + distance - lost)) return [lost, distance - lost];
    }
  }
  return [old.length - from, words.length - at];
}

/** Spells the part between the first change and the last, which may have unchanged stretches. */
function spellMiddle(
  old: readonly Atom[],
  value: string,
  spell: (text: string) => string,
): string[] {
  if (!old.some((atom) => atom.raw !== atom.value || /[>'"]/.test(atom.raw))) return [spell(value)];
  const words = value.match(/\w+|[^]/gu) ?? [];
  const parts: string[] = [];
  for (let [from, at] = [0, 0]; at < words.length;) {
    const isKept = old[from]?.value === words[at];
    const [lost, added] = isKept ? [1, 1] : findAgreement(old, from, words, at);
    parts.push(isKept ? old[from].raw : spell(words.slice(at, at + added).join('')));
    from += lost;
    at += added;
  }
  return parts;
}

/** The parts of a new value's spelling. `spell` makes those that the old one does not have. */
export function keepSpelling(
  old: readonly Atom[],
  value: string,
  spell: (text: string) => string,
): string[] {
  let [first, last] = [0, old.length];
  let [start, end] = [0, value.length];
  while (first < last && value.startsWith(old[first].value, start))
    start += old[first++].value.length;
  const fitsAtEnd = (atom: Atom): boolean =>
    end - atom.value.length >= start && value.endsWith(atom.value, end);
  while (first < last && fitsAtEnd(old[last - 1])) end -= old[--last].value.length;
  return [
    ...old.slice(0, first).map(({ raw }) => raw),
    ...spellMiddle(old.slice(first, last), value.slice(start, end), spell),
    ...old.slice(last).map(({ raw }) => raw),
  ];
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
