/** Lays out element-only content, in which whitespace is layout and comments belong to lines. */
import { rowsOf, type Rows } from './instructions';
import { dropRemoved } from './removals';
import type { ChildSlots, Slots } from './slots';
import {
  hasComment,
  lineOfLastComment,
  spaceBefore,
  splitGap,
  startsLine,
  upToLastComment,
  type SplitGap,
} from '../style/gap-parts';
import { lineStartBefore } from '../record/line-starts';

/** What the file's style says of the lines in one element. */
export interface LineStyle {
  /** How the element's own line starts. */
  ownLine: string;
  /** The indentation of one level, for when there is no child to copy. */
  step: string;
  /** The blank lines after the start tag and before the end tag, if it had no content. */
  opening: string;
  closing: string;
  /** The blank line before the child at an index, if that is beside a new neighbour. */
  blankBefore(index: number): string;
  haveSameTag(first: number, second: number): boolean;
}

/** The lines of one element's content, as the source has them. Inside, a PI counts as a child. */
export class Lines {
  private readonly slots: Slots;
  private readonly items: Rows['items'];
  private readonly gaps: SplitGap[];
  /** For each child, the index of the first from there on that has a place in the source, or -1. */
  private readonly nextPlaced: number[];
  /** The slot that followed the start tag, once the removed children are gone. */
  private readonly firstSlot: number;
  private readonly opening: string;
  /** The comments after the last child, and the whitespace between them and the end tag. */
  private readonly closingComments: string;
  private readonly closingSpace: string;
  /** The child whose blank line has gone to the new ones in front of it. */
  private gaveAwayBlank = -1;

  constructor(
    source: readonly string[],
    childSlots: ChildSlots,
    private readonly style: LineStyle,
  ) {
    const rows = rowsOf(source, childSlots);
    const slots = (this.slots = rows.slots);
    this.items = rows.items;
    const gaps = (this.gaps = rows.gaps.map(splitGap));
    const closing = gaps[gaps.length - 1];
    const wasEmpty = source.length === 1;
    if (!startsLine(closing.lead) && (hasComment(closing.lead) || wasEmpty)) {
      // `<a></a>` opens up, and a comment before an end tag on the same line trails that line.
      closing.trailing = closing.lead.trimEnd();
      closing.lead = wasEmpty
        ? style.closing + style.ownLine
        : closing.lead.slice(closing.trailing.length);
    }
    dropRemoved(gaps, slots.isTaken);
    const lines = closing.blank + closing.leading + closing.lead;
    this.closingComments = hasComment(lines) ? upToLastComment(lines) : '';
    this.closingSpace = lines.slice(this.closingComments.length);
    this.firstSlot = slots.isTaken.indexOf(true);
    this.opening = wasEmpty ? style.opening : gaps[0].blank;
    this.nextPlaced = slots.slotOf.map((slot, index) => (slot < 0 ? -1 : index));
    for (let index = this.nextPlaced.length - 2; index >= 0; index--) {
      if (this.nextPlaced[index] < 0) this.nextPlaced[index] = this.nextPlaced[index + 1];
    }
  }

  /**
   * The layout before each child, and last before the end tag. `adjust` gets each in turn, and
   * gives what is to be written.
   */
  layOut(adjust: (layout: string, index: number, childLine: string) => string): string[] {
    const count = this.slots.slotOf.length;
    const firstAppended = this.slots.slotOf.findLastIndex((slot) => slot >= 0) + 1;
    let childLine = this.firstChildLine();
    const result: string[] = [];
    let layout = '';
    for (let index = 0; index <= count; index++) {
      // What is appended goes after the comments at the end.
      const comments = index === firstAppended ? this.closingComments : '';
      const lines =
        index === count ? this.closingSpace : this.linesBefore(index, childLine, comments !== '');
      layout += this.trailingBefore(index) + comments + lines;
      if (this.isInstruction(index)) {
        layout += this.items[index];
        continue;
      }
      const written = adjust(layout, result.length, childLine);
      layout = '';
      childLine = lineStartBefore(written, written.length) ?? childLine;
      result.push(written);
    }
    return result;
  }

  private isInstruction(index: number): boolean {
    return typeof this.items[index] === 'string';
  }

  /** The gap that stood before the child's place in the source, if it has one. */
  private gapOf(index: number): SplitGap | undefined {
    return this.gaps[this.slots.slotOf[index]];
  }

  /** The rest of the line of the start tag, or of the child before. */
  private trailingBefore(index: number): string {
    if (index === 0) return this.gaps[0].trailing;
    const previous = this.slots.slotOf[index - 1];
    return previous < 0 ? '' : this.gaps[previous + 1].trailing;
  }

  private linesBefore(index: number, childLine: string, followsComments: boolean): string {
    const own = this.gapOf(index);
    const lines = own ? own.leading + own.lead : this.newLead(index, childLine);
    return followsComments || !startsLine(lines) ? lines : this.blankBefore(index) + lines;
  }

  /** What a new child starts with. */
  private newLead(index: number, childLine: string): string {
    const next = this.gapOf(this.nextPlaced[index]);
    if (!next || this.isInstruction(this.nextPlaced[index])) return childLine;
    // The children between two PIs may be indented further than the rest.
    const followsNext = !startsLine(next.lead) || this.isInstruction(index - 1);
    return followsNext ? spaceBefore(next.lead) : childLine;
  }

  private blankBefore(index: number): string {
    if (index === 0) return this.opening;
    const own = this.gapOf(index);
    const hasNewNeighbour =
      this.slots.slotOf[index] === this.firstSlot || index === this.gaveAwayBlank;
    if (own && !hasNewNeighbour) return own.blank;
    const child = this.items[index];
    if (typeof child === 'string' || this.isInstruction(index - 1)) return '';
    if (own || !this.startsGroup(index, child)) return this.style.blankBefore(child);
    this.gaveAwayBlank = this.nextPlaced[index];
    return (this.gapOf(this.gaveAwayBlank) as SplitGap).blank;
  }

  /** Whether a new child is now the first of those with its tag, and so has the gap before them. */
  private startsGroup(index: number, child: number): boolean {
    const next = this.nextPlaced[index];
    if (next === this.gaveAwayBlank || this.gapOf(next)?.leading !== '') return false;
    const nextChild = this.items[next];
    if (typeof nextChild === 'string') return false;
    return this.style.haveSameTag(child, nextChild) && !this.style.haveSameTag(child - 1, child);
  }

  private firstChildLine(): string {
    const { ownLine, step } = this.style;
    const instructionSlots = this.slots.slotOf.filter((_, index) => this.isInstruction(index));
    const skipped = new Set(instructionSlots);
    const example = this.gaps
      .slice(0, -1)
      .find(({ lead }, slot) => startsLine(lead) && !skipped.has(slot));
    if (example) return spaceBefore(example.lead);
    // A comment or PI that is indented less than a child would be is no example.
    const instructionLead = this.gaps[instructionSlots.at(-1) ?? -1]?.lead ?? '';
    const comment =
      lineOfLastComment(this.closingComments) ??
      (startsLine(instructionLead) ? spaceBefore(instructionLead) : null);
    return comment !== null && comment.length > ownLine.length ? comment : ownLine + step;
  }
}
