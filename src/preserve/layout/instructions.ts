/**
 * Keeps hidden PIs where they are. They may be a preprocessor's `if` and `else`, so they cut an
 * element's content into regions, and it matters in which one a child stands.
 *
 *     <a/> <?if?> <b/> <c/> <?endif?> <d/>       a is in region 0, b and c in 1, and d in 2
 */
import { isBlank } from '../../base/node';
import { isInstruction, piecesOf, type Piece } from '../record/pieces';
import { heaviestAscending } from './ascending';
import { fillSlots, type ChildSlots, type Slots } from './slots';

interface Instruction {
  /** Whether text follows it in its gap, so that it is inside a tail. */
  isInText: boolean;
  /** Whether it trails the line of the tag before it. */
  isTrailing: boolean;
}

const hasInstruction = (gap: string): boolean => gap.includes('<?');

function instructionsIn(source: string): Instruction[] {
  if (!hasInstruction(source)) return [];
  const pieces = piecesOf(source);
  const lastText = pieces.findLastIndex(({ kind, raw }) => kind !== 'hidden' && !isBlank(raw));
  const firstBreak = pieces.findIndex(({ kind, raw }) => kind === 'text' && /[\r\n]/.test(raw));
  return pieces.flatMap((piece, index) =>
    isInstruction(piece) ? [{ isInText: index < lastText, isTrailing: index < firstBreak }] : [],
  );
}

/** For each gap, and one past the last, the region that it starts in. */
function startRegions(byGap: readonly Instruction[][]): number[] {
  let count = 0;
  return [0, ...byGap.map(({ length }) => (count += length))];
}

/** The region of each child. They ascend, and as few children as possible change theirs. */
function assignRegions(source: readonly string[], slots: ChildSlots): number[] {
  const byGap = source.map(instructionsIn);
  const starts = startRegions(byGap);
  const count = starts[source.length];
  const inText = byGap.map((each) => each.filter(({ isInText }) => isInText).length);
  const trailing = byGap.map((each) => each.filter(({ isTrailing }) => isTrailing).length);

  const { homes } = slots;
  const wishes = homes.map(({ slot, side, isCertain }) => {
    if (slot < 0) return null;
    // What is added after an element follows its tail, with any PI inside that text.
    const value = starts[slot + 1] + (side === 'after' ? inText[slot + 1] : 0);
    return { value, weight: isCertain ? homes.length + 1 : 1 };
  });
  const granted = heaviestAscending(wishes, count);
  const lastGranted = granted.findLastIndex((region) => region !== null);
  const limits = granted.map((region) => region ?? count);
  for (let index = limits.length - 2; index >= 0; index--)
    limits[index] = Math.min(limits[index], limits[index + 1]);

  // Any other child goes below the line of the one before it, or if it is appended, after all PIs.
  const below = (gap: number): number => starts[gap] + Math.max(inText[gap], trailing[gap]);
  const regions: number[] = [];
  let free = below(0);
  granted.forEach((region, index) => {
    const { slot, side } = homes[index];
    const previous = regions[index - 1] ?? 0;
    if (region !== null) free = below(slot + 1);
    const unwished =
      index > lastGranted ? count : Math.min(Math.max(free, previous), limits[index]);
    regions.push(region ?? (side === 'after' ? previous : unwished));
  });
  for (let index = regions.length - 2; index >= 0; index--) {
    if (granted[index] === null && homes[index].side === 'before')
      regions[index] = regions[index + 1];
  }
  return regions;
}

/** For each PI, the index of the child that it now stands before, or else the number of children. */
function placeInstructions(source: readonly string[], slots: ChildSlots): number[] {
  const count = source.flatMap(instructionsIn).length;
  const places: number[] = [];
  [...assignRegions(source, slots), count].forEach((region, index) => {
    while (places.length < region) places.push(index);
  });
  return places;
}

/** Content in which each PI is counted as a child, so that it has a line and comments of its own. */
export interface Rows {
  /** The source between the rows. */
  gaps: readonly string[];
  slots: Slots;
  /** For each row, the index of its child, or the markup of its PI. */
  items: (number | string)[];
}

export function rowsOf(source: readonly string[], slots: ChildSlots): Rows {
  if (!source.some(hasInstruction))
    return { gaps: source, slots, items: slots.slotOf.map((_, index) => index) };
  const gaps: string[] = [];
  const instructions: { raw: string; slot: number }[] = [];
  const rowSlots = source.map((gap) => {
    gaps.push('');
    for (const piece of piecesOf(gap)) {
      if (isInstruction(piece)) instructions.push({ raw: piece.raw, slot: gaps.push('') - 2 });
      else gaps[gaps.length - 1] += piece.raw;
    }
    return gaps.length - 1;
  });

  const places = placeInstructions(source, slots);
  const rows: { item: number | string; slot: number }[] = [];
  for (let [index, next] = [0, 0]; index <= slots.slotOf.length; index++) {
    for (; places[next] === index; next++)
      rows.push({ item: instructions[next].raw, slot: instructions[next].slot });
    if (index < slots.slotOf.length)
      rows.push({ item: index, slot: slots.isInPlace[index] ? rowSlots[slots.slotOf[index]] : -1 });
  }
  const oldSlots = rows.map(({ slot }) => slot);
  return { gaps, slots: fillSlots(oldSlots, gaps.length - 1), items: rows.map(({ item }) => item) };
}

/**
 * The pieces of each gap of the output, where no layout is added.
 *
 * @param carried - For each gap of the output, the indexes of the source's gaps that go there.
 */
export function piecesAroundChildren(
  source: readonly string[],
  slots: ChildSlots,
  carried: readonly number[][],
): Piece[][] {
  const pieces = source.map(piecesOf);
  const gaps = carried.map((indexes) => indexes.flatMap((index) => pieces[index]));
  if (!source.some(hasInstruction)) return gaps;
  const places = placeInstructions(source, slots);
  const due = gaps.map((): Piece[] => []);
  pieces
    .flat()
    .filter(isInstruction)
    .forEach((piece, index) => due[places[index]].push(piece));

  return gaps.map((gap, index) => {
    const [wanted, present] = [new Set(due[index]), new Set(gap)];
    const firstPresent = due[index].findIndex((piece) => present.has(piece));
    const earlier = due[index].slice(0, Math.max(firstPresent, 0));
    const later = due[index].slice(earlier.length).filter((piece) => !present.has(piece));
    const kept = gap.filter((piece) => !isInstruction(piece) || wanted.has(piece));
    return [...earlier, ...kept, ...later];
  });
}
