/** Closes the gaps that removed children leave. */

import { isBlank } from '../../base/node';
import { hasComment, startsLine, upToLastComment, type SplitGap } from '../style/gap-parts';
import { LINE_END } from '../record/pieces';

/** What a removed child leaves of the lines above it. */
interface LeftLines {
  blank: string;
  comments: string;
}

function smallerBlank(one: string, other: string): string {
  const count = (blank: string): number => blank.match(LINE_END)?.length ?? Infinity;
  return count(other) < count(one) ? other : one;
}

/** Puts the orphans in front of a gap, with no doubled blank line and no new one beside a tag. */
function prependLeftLines(
  gap: SplitGap,
  { blank, comments }: LeftLines,
  isFirst: boolean,
  isLast: boolean,
): void {
  const isBeforeEndTag = isLast && gap.leading === '';
  if (comments !== '') {
    const above = gap.blank !== '' || isBeforeEndTag ? upToLastComment(comments) : comments;
    gap.leading = above + gap.blank + gap.leading;
    gap.blank = blank;
  } else if (!isBeforeEndTag) {
    gap.blank = isFirst ? blank : smallerBlank(gap.blank, blank);
  }
}

/** A removed child takes its line with it. Its comments pass to whatever comes next. */
export function dropRemoved(gaps: SplitGap[], isTaken: readonly boolean[]): void {
  let isFirst = true;
  isTaken.forEach((stays, slot) => {
    isFirst &&= !stays;
    if (stays) return;
    const [gap, next] = [gaps[slot], gaps[slot + 1]];
    const isLast = slot + 1 === isTaken.length;
    const ownsLine = startsLine(gap.lead);
    let comments = gap.leading;
    if (ownsLine && !startsLine(next.lead) && !isLast) {
      next.lead = gap.lead + next.lead.trimStart();
    } else if (hasComment(next.trailing)) {
      comments +=
        gap.lead + (ownsLine || !isBlank(gap.lead) ? next.trailing.trimStart() : next.trailing);
    } else if (hasComment(gap.lead)) {
      comments += gap.lead.trimEnd();
    }
    prependLeftLines(next, { blank: gap.blank, comments }, isFirst, isLast);
  });
}
