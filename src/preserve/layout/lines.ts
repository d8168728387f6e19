/** Lays out element-only content, in which whitespace is layout and comments belong to lines. */
import { dropRemoved } from './removals';
import type { Slots } from './slots';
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

/** The lines of one element's content, as the source has them. */
export class Lines {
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
    private readonly slots: Slots,
    private readonly style: LineStyle,
  ) {
    const gaps = (this.gaps = source.map(splitGap));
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
    for (let index = 0; index <= count; index++) {
      // What is appended goes after the comments at the end.
      const comments = index === firstAppended ? this.closingComments : '';
      const lines =
        index === count ? this.closingSpace : this.linesBefore(index, childLine, comments !== '');
      const written = adjust(this.trailingBefore(index) + comments + lines, index, childLine);
      childLine = lineStartBefore(written, written.length) ?? childLine;
      result.push(written);
    }
    return result;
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
    const next = this.gapOf(this.nextPlaced[index]);
    const newLead = next && !startsLine(next.lead) ? spaceBefore(next.lead) : childLine;
    const lines = own ? own.leading + own.lead : newLead;
    return followsComments || !startsLine(lines) ? lines : this.blankBefore(index) + lines;
  }

  private blankBefore(index: number): string {
    if (index === 0) return this.opening;
    const own = this.gapOf(index);
    const hasNewNeighbour =
      this.slots.slotOf[index] === this.firstSlot || index === this.gaveAwayBlank;
    if (own && !hasNewNeighbour) return own.blank;
    if (own || !this.startsGroup(index)) return this.style.blankBefore(index);
    this.gaveAwayBlank = this.nextPlaced[index];
    return (this.gapOf(this.gaveAwayBlank) as SplitGap).blank;
  }

  /** Whether a new child is now the first of those with its tag, and so has the gap before them. */
  private startsGroup(index: number): boolean {
    const next = this.nextPlaced[index];
    if (next === this.gaveAwayBlank || this.gapOf(next)?.leading !== '') return false;
    return this.style.haveSameTag(index, next) && !this.style.haveSameTag(index - 1, index);
  }

  private firstChildLine(): string {
    const { ownLine, step } = this.style;
    const example = this.gaps.slice(0, -1).find(({ lead }) => startsLine(lead));
    if (example) return spaceBefore(example.lead);
    // A comment that is indented less than a child would be is no example.
    const comment = lineOfLastComment(this.closingComments);
    return comment !== null && comment.length > ownLine.length ? comment : ownLine + step;
  }
}
