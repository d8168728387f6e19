/** Decides what stands between the children of an element that is new, edited or moved. */
import type { Element } from '../tree/element';
import { hasMixedContent } from '../tree/indent';
import { Lines } from './lines';
import { adopted, type Placement } from './placement';
import { reindented, withComments } from './reindent';
import { assignSlots, removedAfter, type Slots } from './slots';
import { spellingOf, type Spelling } from './spelling';
import { breaksLine } from './style/gap-parts';
import { indentOf, lineStartBefore } from './style/line-starts';
import { isLayout, piecesOf } from './style/pieces';
import { respell, spellText } from './text';

export interface ContentPlan {
  /** What to write before each child, and last before the end tag. */
  gaps: string[];
  isAtHome: boolean[];
}

class ContentPlanner {
  private readonly children: readonly Element[];
  private readonly originals: readonly Spelling[];
  private readonly source: string[];
  readonly slots: Slots;

  constructor(
    private readonly element: Element,
    private readonly spelling: Spelling | null,
    private readonly place: Placement,
  ) {
    this.children = element._children ?? [];
    this.originals = spelling?.children ?? [];
    this.slots = assignSlots(this.children, this.originals);
    this.source = Array.from({ length: this.originals.length + 1 }, (_, index) =>
      adopted(spelling?.gap(index) ?? '', place),
    );
  }

  plan(): string[] {
    const { element, children, originals, place } = this;
    if (children.length + originals.length === 0 || place.keepsSpace || hasMixedContent(element)) {
      return this.prose();
    }
    // Text that children have replaced leaves only its comments.
    const source =
      originals.length > 0 || element.text ? this.source : this.source.map(withoutText);
    const isIndented = [element.text, ...children.map(({ tail }) => tail)].every((each) =>
      each?.includes('\n'),
    );
    const hasLines =
      isIndented || source.some(breaksLine) || (originals.length === 0 && place.line !== null);
    return hasLines && source.every(isLayout) ? this.lines(source) : this.prose();
  }

  /** The text before the child at an index, or for the last index, before the end tag. */
  private valueAt(index: number): string | null {
    return (index === 0 ? this.element.text : this.children[index - 1].tail) ?? null;
  }

  /** Every text is written exactly. A comment stays with the text that it stood in. */
  private prose(): string[] {
    const { slots, source, place } = this;
    return [-1, ...slots.slotOf].map((slot, index) => {
      if (slot < 0 && index > 0)
        return respell(this.broughtTail(index), this.valueAt(index), place);
      const pieces = [slot, ...removedAfter(slot, slots)].flatMap((each) =>
        piecesOf(source[each + 1]),
      );
      return respell(pieces, this.valueAt(index), place);
    });
  }

  /** The spelling of a tail that came along with a child from elsewhere in the same document. */
  private broughtTail(index: number): ReturnType<typeof piecesOf> {
    const child = spellingOf(this.children[index - 1]);
    if (!child?.parent || child.document !== this.spelling?.document) return [];
    const gap = adopted(child.parent.gap(child.index + 1), this.place);
    return piecesOf(gap).filter(({ kind }) => kind !== 'hidden');
  }

  private lines(source: readonly string[]): string[] {
    const { place, children } = this;
    const closing = source[source.length - 1];
    const ownLine = place.line ?? lineStartBefore(closing, closing.length) ?? place.newline;
    const lines = new Lines(
      place.isMoved ? this.shifted(source) : source,
      this.slots,
      ownLine,
      place.step,
    );
    return lines.layOut((layout, index, childLine) => {
      if (!this.isSetByScript(index)) return layout;
      const whitespace = spellText(this.valueAt(index), place);
      const own = index < children.length ? lineStartBefore(whitespace, whitespace.length) : null;
      return withComments(layout, whitespace, own ?? childLine);
    });
  }

  /** The gaps of a moved element, indented for where it now stands. */
  private shifted(source: readonly string[]): readonly string[] {
    const { spelling, place, originals } = this;
    const oldLine = spelling?.line ?? null;
    if (oldLine === null || place.line === null) return source;
    const oldStep = spelling?.step;
    const [from, to] = [indentOf(oldLine), indentOf(place.line)];
    const inner = (gap: string): string =>
      oldStep !== undefined && place.isForeign
        ? reindented(gap, from + oldStep, to + place.step)
        : reindented(gap, from, to);
    return source.map((gap, index) => {
      const endLine = index === originals.length ? lineStartBefore(gap, gap.length) : null;
      return endLine === null
        ? inner(gap)
        : inner(gap.slice(0, -endLine.length)) + reindented(endLine, from, to);
    });
  }

  /** Whether a script chose this whitespace, as opposed to leaving what was read, or nothing. */
  private isSetByScript(index: number): boolean {
    const { slots, spelling, originals } = this;
    const value = this.valueAt(index);
    const owner = index === 0 ? spelling : spellingOf(this.children[index - 1]);
    const asRead = (index === 0 ? owner?.text : owner?.tail) ?? null;
    if (value === asRead) return false;
    // The lines of a fragment that was parsed without `preserve` are not this file's.
    if (!spelling && this.element._line > 0 && value?.includes('\n')) return false;
    if (index > 0 && !slots.isAtHome[index - 1]) return value !== null;

    const slot = index === 0 ? -1 : slots.slotOf[index - 1];
    if (value === null) {
      // Only between the same two neighbours does `null` mean that the whitespace should go.
      const next = index < this.children.length ? slots.slotOf[index] : originals.length;
      return next === slot + 1 && originals.length > 0 && !owner?.isCleared;
    }
    const keptTails = removedAfter(slot, slots).map((removed) => originals[removed].tail ?? '');
    return value !== (asRead ?? '') + keptTails.join('') || value === '';
  }
}

function withoutText(gap: string): string {
  return isLayout(gap)
    ? gap
    : piecesOf(gap)
        .map(({ kind, raw }) => (kind === 'hidden' ? raw : ''))
        .join('');
}

export function planContent(
  element: Element,
  spelling: Spelling | null,
  place: Placement,
): ContentPlan {
  const planner = new ContentPlanner(element, spelling, place);
  return { gaps: planner.plan(), isAtHome: planner.slots.isAtHome };
}
