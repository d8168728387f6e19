/** Lays out element-only content, in which whitespace is layout and comments belong to lines. */
import { isBlank } from '../base/node';
import type { Slots } from './slots';
import {
  hasComment,
  lineOfLastComment,
  spaceBefore,
  splitGap,
  startsLine,
  type SplitGap,
} from './style/gap-parts';
import { lineStartBefore } from './style/line-starts';

/** The lines of one element's content, as the source has them. */
export class Lines {
  private readonly gaps: SplitGap[];
  /** The comments after the last child, and the whitespace between them and the end tag. */
  private closingComments: string;
  private closingSpace: string;

  /**
   * @param ownLine - How the element's own line starts.
   * @param step - The indentation of one level, for when there is no child to copy.
   */
  constructor(
    source: readonly string[],
    private readonly slots: Slots,
    private readonly ownLine: string,
    private readonly step: string,
  ) {
    this.gaps = source.map(splitGap);
    const closing = this.gaps[this.gaps.length - 1];
    if (!startsLine(closing.lead) && (hasComment(closing.lead) || source.length === 1)) {
      // `<a></a>` opens up, and a comment before an end tag on the same line trails that line.
      closing.trailing = closing.lead.trimEnd();
      closing.lead = source.length === 1 ? ownLine : closing.lead.slice(closing.trailing.length);
    }
    this.dropRemoved();
    const tail = closing.leading + closing.lead;
    const lastComment = tail.lastIndexOf('>') + 1;
    const lineEnd = lastComment + Math.max(tail.slice(lastComment).search(/[\r\n]/), 0);
    this.closingComments = lastComment > 0 ? tail.slice(0, lineEnd) : '';
    this.closingSpace = tail.slice(this.closingComments.length);
  }

  /**
   * The layout before each child, and last before the end tag. `adjust` gets each in turn, and
   * gives what is to be written.
   */
  layOut(adjust: (layout: string, index: number, childLine: string) => string): string[] {
    const { gaps } = this;
    const { slotOf } = this.slots;
    const lastSlotted = slotOf.findLastIndex((slot) => slot >= 0);
    const nextSlots = slotOf.slice();
    for (let index = lastSlotted - 1; index >= 0; index--) {
      if (nextSlots[index] < 0) nextSlots[index] = nextSlots[index + 1];
    }
    let childLine = this.firstChildLine();
    const result: string[] = [];
    for (let index = 0; index <= slotOf.length; index++) {
      const previous = index === 0 ? 0 : slotOf[index - 1] + 1;
      let layout = index === 0 || previous > 0 ? gaps[previous].trailing : '';
      // What is appended goes after the comments at the end.
      if (index === lastSlotted + 1) layout += this.closingComments;
      const own = gaps[slotOf[index]] as SplitGap | undefined;
      const next = gaps[nextSlots[index]] as SplitGap | undefined;
      if (index === slotOf.length) layout += this.closingSpace;
      else if (own) layout += own.leading + own.lead;
      else layout += next && !startsLine(next.lead) ? spaceBefore(next.lead) : childLine;

      const written = adjust(layout, index, childLine);
      childLine = lineStartBefore(written, written.length) ?? childLine;
      result.push(written);
    }
    return result;
  }

  private firstChildLine(): string {
    const example = this.gaps.slice(0, -1).find(({ lead }) => startsLine(lead));
    if (example) return spaceBefore(example.lead);
    // A comment that is indented less than a child would be is no example.
    const comment = lineOfLastComment(this.closingComments);
    return comment !== null && comment.length > this.ownLine.length
      ? comment
      : this.ownLine + this.step;
  }

  /** A removed child takes its line with it. Its comments pass to whatever comes next. */
  private dropRemoved(): void {
    const { gaps } = this;
    let orphans = '';
    gaps.forEach((gap, slot) => {
      if (this.slots.isTaken[slot] !== false) {
        gap.leading = orphans + gap.leading;
        orphans = '';
        return;
      }
      const next = gaps[slot + 1];
      const ownsLine = startsLine(gap.lead);
      orphans += gap.leading;
      if (ownsLine && !startsLine(next.lead) && slot + 2 < gaps.length) {
        next.lead = gap.lead + next.lead.trimStart();
      } else if (hasComment(next.trailing)) {
        orphans +=
          gap.lead + (ownsLine || !isBlank(gap.lead) ? next.trailing.trimStart() : next.trailing);
      } else if (hasComment(gap.lead)) {
        orphans += gap.lead.trimEnd();
      }
    });
  }
}
