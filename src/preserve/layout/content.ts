/** Decides what stands between the children of an element that is new, edited or moved. */
import { isBlank } from '../../base/node';
import type { Element } from '../../tree/element';
import { type Format, type SnippetLayout, snippetOf } from '../../tree/whitespace/formatting';
import { hasLineEnd, holdsText, isProse, ownTexts } from '../../tree/whitespace/prose';
import { indentOf, lineStartBefore } from '../record/line-starts';
import { isLayout, type Piece, piecesOf, replacePieces } from '../record/pieces';
import { type SourceNode, sourceNodeOf } from '../record/source-node';
import { isGapInEntity } from '../record/spacings';
import { holdsBlockEntities, unreadAfter } from '../record/unread';
import { respell, spellCdata, spellText } from '../spelling/text';
import { UnreadReferences } from '../spelling/unread-references';
import { blankBetween, blanksInside } from '../style/blank-lines';
import { wantsCdata } from '../style/cdata';
import type { Question } from '../style/file-style';
import { breaksLine, hasComment } from '../style/gap-parts';
import { type Site, stepInside, withOwnLineEnds } from '../style/site';
import { type Neighbourhood, Precedents } from '../style/precedents';
import { evidenceOfLike, hasLinesInLike, hasProse } from '../style/prose';
import { emptyFormInLike } from '../style/tag-endings';
import { formatGap, isFromIndent } from './format';
import { type ContentView, undisguise, viewContent } from './block-entities';
import { piecesAroundChildren } from './instructions';
import { Lines } from './lines';
import { reindented, withComments } from './reindent';
import { assignSlots, type ChildSlots, removedAfter } from './slots';

export interface ContentPlan {
  /** What to write before each child, and last before the end tag. */
  gaps: string[];
  isInPlace: boolean[];
  /** Whether the gaps are layout, and not the very texts of the tree. */
  isLaidOut: boolean;
  /** Whether it has lost its last child, and is now to be written as `<a/>`. */
  losesEndTag: boolean;
  /** What each child takes after. */
  precedents: Precedents[];
}

const startsItsLine: Question<boolean> = ({ line }) => line !== null;

class ContentPlanner {
  private readonly children: readonly Element[];
  private readonly originals: readonly SourceNode[];
  private readonly view: ContentView;
  private readonly source: string[];
  private readonly unread: UnreadReferences;
  private readonly slots: ChildSlots;
  /** Its spelling, if that is of this file. */
  private readonly own: SourceNode | null;
  private readonly inside: Neighbourhood;
  private readonly precedents: Precedents[];

  constructor(
    private readonly element: Element,
    private readonly sourceNode: SourceNode | null,
    private readonly site: Site,
  ) {
    this.children = element._children ?? [];
    this.originals = sourceNode?.children ?? [];
    this.slots = assignSlots(this.children, this.originals);
    this.view = viewContent(element, sourceNode, this.slots);
    this.source = this.view.gaps.map((gap) => withOwnLineEnds(gap, site));
    this.unread = new UnreadReferences(site.keepsUnreadOf);
    this.own = site.isForeign ? null : sourceNode;
    this.inside = site.precedents.inside(this.own);
    this.precedents = this.childPrecedents();
  }

  plan(): ContentPlan {
    const { element, originals, precedents } = this;
    // Text that children have replaced leaves only its comments.
    const source =
      originals.length > 0 || element.text ? this.source : this.source.map(withoutText);
    const hasLines =
      !this.isVoid() && (this.isFormatted() || (!this.isProse() && this.wantsLines(source)));
    const isLaidOut = hasLines && source.every(isLayout);
    const gaps = (isLaidOut ? this.lines(source) : this.prose()).map((gap) =>
      undisguise(gap, (reference) => this.unread.checked(reference, this.site.source)),
    );
    const form = this.isEmptied(gaps, isLaidOut) ? emptyFormInLike(this.site) : undefined;
    if (form === 'short' || form === 'pair') gaps[0] = '';
    const { isInPlace } = this.slots;
    return { gaps, isInPlace, isLaidOut, losesEndTag: form === 'short', precedents };
  }

  /** How much further than the element its children are indented. */
  private get step(): string {
    return this.own?.step ?? this.site.format?.space ?? stepInside(this.site);
  }

  /** Whether the tree has nothing in the element. Any layout would then be read back as its text. */
  private isVoid(): boolean {
    return this.children.length === 0 && !this.element.text && !holdsBlockEntities(this.sourceNode);
  }

  /** Whether `indent` has laid out the content, and no text has been put there since. */
  private isFormatted(): boolean {
    const { element, sourceNode, children, originals } = this;
    if (!sourceNode?.format || holdsText(this.view.values, children)) return false;
    return children.length + originals.length > 0 || element.text === sourceNode.text;
  }

  /** Whether the children are those that were read, in their order. */
  private hasSameChildren(): boolean {
    const { children, originals, slots } = this;
    const isUnmoved = (child: Element, index: number): boolean =>
      slots.isInPlace[index] && slots.slotOf[index] === index && !child._arrival;
    return children.length === originals.length && children.every(isUnmoved);
  }

  /** Whether it has lost its last child, and nothing but that child's layout is left. */
  private isEmptied([content]: readonly string[], isLaidOut: boolean): boolean {
    if (this.children.length > 0 || this.originals.length === 0) return false;
    const format = this.sourceNode?.format;
    const isIndented = format !== undefined && isFromIndent(this.valueAt(0), format);
    return (
      content === '' || (isLaidOut && isBlank(content) && (isIndented || !this.isSetByScript(0)))
    );
  }

  /** A new child stands where the last one that has a place in the source ended. */
  private childPrecedents(): Precedents[] {
    let offset = this.own?.contentStart ?? this.site.precedents.offset;
    return this.children.map((child, index) => {
      this.inside.lookups.reach(child, this.element);
      const slot = this.own?.children[this.slots.slotOf[index]];
      const precedents = new Precedents(child, this.inside, slot?.start ?? offset);
      offset = slot ? slot.end - 1 : offset;
      return precedents;
    });
  }

  private isProse(): boolean {
    const { element, sourceNode, children, originals, site } = this;
    if (children.length + originals.length === 0) return true;
    const evidence = sourceNode?.evidence ?? evidenceOfLike(site.precedents, sourceNode);
    return isProse(element, this.inside.lookups, evidence, this.view.values);
  }

  private wantsLines(source: readonly string[]): boolean {
    const { element, originals, site } = this;
    const breaks = ownTexts(element).map((each) => each?.includes('\n'));
    const snippet = snippetOf(element);
    if (snippet?.touchesContent) {
      const followsLike = snippet.isOneLine && hasLinesInLike(site.precedents) === true;
      return site.line !== null && (followsLike || breaks.some(Boolean));
    }
    if (source.some(breaksLine) || (breaks.every(Boolean) && !snippet)) return true;
    if (originals.length > 0 || site.line === null) return false;
    if (breaks.some(Boolean)) return true;
    // In a file of prose, an unknown tag may be one whose text is verbatim.
    return hasLinesInLike(site.precedents) ?? !hasProse(site.precedents.file);
  }

  /** The text before the child at an index, or for the last index, before the end tag. */
  private valueAt(index: number): string | null {
    return this.view.values[index];
  }

  /** Every text is written exactly. A comment stays with the text that it stood in. */
  private prose(): string[] {
    const { slots, source, site } = this;
    if (!this.sourceNode && wantsCdata(site.precedents))
      return [spellCdata(this.element.text as string, site)];
    const carried = [-1, ...slots.slotOf].map((slot, index) =>
      slot < 0 && index > 0 ? [] : [slot, ...removedAfter(slot, slots)].map((each) => each + 1),
    );
    const texts = piecesAroundChildren(source, slots, carried).map((pieces, index) => {
      const tail = carried[index].length === 0 ? this.movedTail(index) : [];
      return { gap: [...tail, ...pieces], text: this.valueAt(index) };
    });
    this.releaseMovedReferences(carried);
    return respell(texts, site, this.unread);
  }

  /** The unread references in a tail go with the child, also where the tail's spelling does not. */
  private releaseMovedReferences(carried: readonly number[][]): void {
    this.children.map(sourceNodeOf).forEach((child, index) => {
      if (!child || this.slots.isInPlace[index] || this.view.withBlockEntities.has(index + 1))
        return;
      const keepsSpelling = carried[index + 1].length === 0 && child.document === this.site.source;
      if (!keepsSpelling) this.unread.release(unreadAfter(child), child.document);
    });
  }

  /** The spelling of a tail that came along with a child from elsewhere in the same document. */
  private movedTail(index: number): Piece[] {
    const child = sourceNodeOf(this.children[index - 1]);
    if (!child?.parent || child.document !== this.site.source) return [];
    if (this.view.withBlockEntities.has(index)) return [];
    const gap = withOwnLineEnds(child.parent.gap(child.index + 1), this.site);
    return piecesOf(gap).filter(({ kind }) => kind !== 'hidden');
  }

  private lines(source: readonly string[]): string[] {
    const { site } = this;
    const isFormatted = this.sourceNode?.format !== undefined;
    if (isFormatted && this.hasSameChildren())
      return source.map((gap, index) => this.gapFrom(gap, index, site.newline));
    const closing = source[source.length - 1];
    const ownLine = site.line ?? lineStartBefore(closing, closing.length) ?? site.newline;
    const { precedents } = this;
    const lines = new Lines(
      site.isMoved && !isFormatted ? this.shifted(source) : source,
      this.slots,
      {
        ownLine,
        step: this.step,
        ...blanksInside(this.originals.length > 0 ? null : this.inside.model),
        blankBefore: (index) => blankBetween(precedents[index - 1], precedents[index]),
        haveSameTag: (first, second) => precedents[first].tag === precedents[second].tag,
      },
    );
    return lines.layOut((layout, index, childLine) => this.gapFrom(layout, index, childLine));
  }

  /**
   * What to write for a gap's layout. `indent` is asked first, then a snippet, and the script last, because
   * the first two also leave whitespace in the tree, which would pass for the script's.
   */
  private gapFrom(layout: string, index: number, childLine: string): string {
    const { sourceNode } = this;
    const format = sourceNode ? sourceNode.format : this.site.format;
    const indented = format ? this.indentedGap(layout, index, format) : null;
    if (indented !== null) return indented;
    const snippet = this.snippetGap(index, layout);
    if (snippet === null && this.isSetByScript(index))
      return this.scriptedGap(layout, index, format ? this.linesOf(format).inner : childLine);
    // What is added after `indent` is laid out like the rest, unless a snippet has two tags touch.
    const gap = snippet ?? layout;
    return sourceNode?.format && snippet !== ''
      ? this.formatted(gap, index, sourceNode.format)
      : gap;
  }

  /** The gap as `indent` wants it, or `null` if its text has come from elsewhere since. */
  private indentedGap(layout: string, index: number, format: Format): string | null {
    if (this.staysAsRead(index)) return layout;
    // Of an empty element, only the end tag moves.
    if (this.children.length + this.originals.length === 0 && isBlank(layout))
      return layout.replace(/[ \t]*$/, indentOf(this.linesOf(format).outer));
    const value = this.valueAt(index);
    if (this.view.withBlockEntities.has(index) || !isFromIndent(value, format))
      return this.hasBroughtLine(index) ? this.formatted(layout, index, format) : null;
    if (hasComment(layout)) return this.formatted(layout, index, format);
    // Without comments, the tree shows all the lines that there are.
    return this.formatted(value as string, index, { ...format, keepsBlankLines: true });
  }

  /** The whitespace that a script has set, with the layout's comments on the next child's line, or else on `commentLine`. */
  private scriptedGap(layout: string, index: number, commentLine: string): string {
    const whitespace = spellText(this.valueAt(index), this.site);
    const isLast = index === this.children.length;
    const own = isLast ? null : lineStartBefore(whitespace, whitespace.length);
    return withComments(layout, whitespace, own ?? commentLine);
  }

  /** Whether a child was moved here after `indent`, with the line break of its old place as its tail. */
  private hasBroughtLine(index: number): boolean {
    if (index === 0 || this.slots.isInPlace[index - 1]) return false;
    const { _origin: origin, tail } = this.children[index - 1];
    return origin !== null && hasLineEnd(tail ?? '');
  }

  /** Whether `indent` has left a gap as it was read: it is part of an entity, or has got no line break. */
  private staysAsRead(index: number): boolean {
    const { sourceNode, slots, originals } = this;
    const slot = index === 0 ? -1 : slots.slotOf[index - 1];
    const next = slots.slotOf[index] ?? originals.length;
    const hasSameNeighbours = (index === 0 || slot >= 0) && next === slot + 1;
    if (!sourceNode || !hasSameNeighbours || this.isSetByScript(index)) return false;
    return !hasLineEnd(this.valueAt(index)) || isGapInEntity(sourceNode, next);
  }

  /** The lines of the end tag and of the children. A moved element takes them from where it stands. */
  private linesOf({ line, space, hasFixedLevel }: Format): { outer: string; inner: string } {
    const { site } = this;
    const actual = site.isMoved && !hasFixedLevel ? site.line : null;
    const outer = actual ?? line.replaceAll('\n', site.newline);
    return { outer, inner: outer + space };
  }

  private formatted(layout: string, index: number, format: Format): string {
    const { outer, inner } = this.linesOf(format);
    const last = index < this.children.length ? inner : outer;

    const blank = format.keepsBlankLines ? this.site.newline : '';
    return formatGap(layout, { inner, last, blank, addsLines: format.addsLines });
  }

  /** A gap inside a snippet has the snippet's line breaks and the file's indentation. */
  private snippetGap(index: number, layout: string): string | null {
    const { element, children } = this;
    const before = snippetOf(index === 0 ? element : children[index - 1]);
    const after = snippetOf(children[index] ?? element);
    // A template also gives a tail to the elements that it inserts.
    const followsBuilt = index > 0 && children[index - 1]._line === 0;
    if (!before && !snippetOf(element) && !(followsBuilt && snippetOf(children[index])))
      return null;
    const value = this.valueAt(index);
    const isInSnippet = after !== undefined && !hasComment(layout);
    if (value === null) return isInSnippet && before && this.staysJoined(index, before) ? '' : null;
    const lineCount = String(value).split('\n').length - 1;
    const line = lineStartBefore(layout, layout.length);
    if (lineCount === 0) return null;
    return isInSnippet && line !== null ? this.site.newline.repeat(lineCount - 1) + line : layout;
  }

  /** Whether two tags that touch in a snippet do so in the file. `before` is the layout of the first. */
  private staysJoined(index: number, before: SnippetLayout): boolean {
    if (!(index === 0 ? before.touchesContent : before.touchesNext)) return false;
    if (!before.isOneLine) return true;
    const isTopLevel = !snippetOf(this.element);
    return isTopLevel && !this.precedents[index]?.ofLike(startsItsLine);
  }

  /** Whether the whitespace is as a parse without `preserve` has left it, for some other file's lines. */
  private isFromPlainParse(index: number): boolean {
    const { element, sourceNode } = this;
    if (!this.valueAt(index)?.includes('\n')) return false;
    if (!sourceNode && element._line > 0) return true;
    const child = this.children[index - 1] as Element | undefined;
    // A root was read with no tail, and `indent` sets the parent's text too.
    const isRead = child !== undefined && child._line > 0 && !child._origin && !child._document;
    return isRead && element.text === (sourceNode?.text ?? null);
  }

  /** The gaps of a moved element, indented for where it now stands. */
  private shifted(source: readonly string[]): readonly string[] {
    const { sourceNode, site, originals } = this;
    const oldLine = sourceNode?.line ?? null;
    if (oldLine === null || site.line === null) return source;
    const oldStep = sourceNode?.step;
    const [from, to] = [indentOf(oldLine), indentOf(site.line)];
    const inner = (gap: string): string =>
      oldStep !== undefined && site.isForeign
        ? reindented(gap, from + oldStep, to + this.step)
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
    const { slots, sourceNode, originals } = this;
    const value = this.valueAt(index);
    const owner = index === 0 ? sourceNode : sourceNodeOf(this.children[index - 1]);
    const asRead = (index === 0 ? owner?.text : owner?.tail) ?? null;
    if (value === asRead || this.view.withBlockEntities.has(index)) return false;
    if (this.isFromPlainParse(index)) return false;
    if (index > 0 && !slots.isInPlace[index - 1]) return value !== null;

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
    : replacePieces(gap, ({ kind, raw }) => (kind === 'hidden' ? raw : ''));
}

export function planContent(
  element: Element,
  sourceNode: SourceNode | null,
  site: Site,
): ContentPlan {
  return new ContentPlanner(element, sourceNode, site).plan();
}
