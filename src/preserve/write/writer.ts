import { COMMENT_TAG, isSpecialTag } from '../../base/node';
import { Walk } from '../../base/walk';
import type { Speller } from '../../serialize/escaper';
import { cannotWrite } from '../../tree/describe';
import type { Element } from '../../tree/element';
import { LocalNames } from '../../tree/names/local-names';
import { Lookups } from '../../tree/names/resolve';
import { EMPTY_SCOPE, type Scope } from '../../tree/names/scope';
import { pastedOf } from '../../tree/snippet-layout';
import { hasLineEnd, hasMixedContent, keepsSpace } from '../../tree/whitespace';
import { hasSameContent, hasSameStartTag } from './changes';
import { planContent, type ContentPlan } from '../layout/content';
import { keptEnding, newEnding } from './end-tag';
import { neededPrefixes } from './needed-prefixes';
import { Output } from './output';
import { adopted, type Placement } from '../style/placement';
import type { SourceDocument } from '../record/source-document';
import type { SourceFaults } from './source-faults';
import { spellingOf, type Spelling } from '../record/source-node';
import { spellStartTag } from './start-tag';
import { FileStyle } from '../style/file-style';
import { indentOf, stepBetween } from '../record/line-starts';
import { Precedents } from '../style/precedents';
import { isLaidOutInSpiteOfSpace } from '../style/prose';

export interface WriterSetup {
  document: SourceDocument;
  speller: Speller;
  faults: SourceFaults;
  /** Whether the output has the document's DOCTYPE, and so its entities and defaults. */
  keepsDtd: boolean;
  shortEmptyElements: boolean;
  /** Overrides the file's own choice between `<a />` and `<a/>`. */
  emptyTagSpace: boolean | undefined;
}

/** An element whose children are being written. */
interface Frame {
  element: Element | null;
  spelling: Spelling | null;
  /** `null` if its content is as it was read, so that the gaps are copied. */
  plan: ContentPlan | null;
  /** `null` if the end tag is copied. */
  endTag: string | null;
  nextChild: number;
  line: string | null;
  step: string;
  keepsSpace: boolean;
  isMoved: boolean;
  /** Whether it, or an ancestor, has declared what the moved elements inside need. */
  hasBrought: boolean;
  /** Whether its content is prose, once a child has asked. */
  isProse: boolean | null;
  /** The source's scope, while the output has exactly the same prefixes in force. */
  scope: Scope | null;
}

/** Walks the tree beside its source. It copies what is the same, and spells what is not. */
class PreservingWriter {
  private readonly output: Output;
  private readonly names: LocalNames;
  private readonly walk = new Walk<Element, Frame>();

  constructor(private readonly setup: WriterSetup) {
    const { text, expansions, prefixes } = setup.document;
    this.names = new LocalNames(new Lookups(true), prefixes);
    const asTyped = [...setup.faults.patches, ...expansions].sort((a, b) => a.start - b.start);
    this.output = new Output(text, setup.keepsDtd ? asTyped : []);
  }

  write(top: Element): string {
    const { walk } = this;
    let current = top;
    try {
      this.open(top, this.outermostFrame(), spellingOf(top)?.document === this.setup.document);
      while (walk.depth > 0) {
        const frame = walk.note;
        const index = frame.nextChild++;
        const child = walk.nextChild();
        this.writeGap(frame, index);
        current = child ?? walk.leave();
        if (child) this.open(child, frame, frame.plan?.isAtHome[index] ?? true);
        else this.close(frame);
      }
    } catch (error) {
      throw cannotWrite(current, error);
    }
    return this.output.finish();
  }

  private outermostFrame(): Frame {
    const { step } = this.setup.document;
    return {
      element: null,
      spelling: null,
      plan: null,
      endTag: null,
      nextChild: 0,
      line: null,
      step,
      keepsSpace: false,
      isMoved: false,
      hasBrought: false,
      isProse: false,
      scope: EMPTY_SCOPE,
    };
  }

  private open(element: Element, parent: Frame, isAtHome: boolean): void {
    const { output, setup } = this;
    const origin = spellingOf(element);
    // A node whose tag was changed to or from a comment's has nothing left to keep.
    const isOtherKind =
      origin &&
      origin.tag !== element.tag &&
      (isSpecialTag(origin.tag) || isSpecialTag(element.tag));
    const spelling = isOtherKind ? null : origin;
    if (isSpecialTag(element.tag)) return this.writeSpecial(element, spelling);

    const isMoved = parent.isMoved || !isAtHome;
    const isCopyable = spelling !== null && !isMoved && setup.keepsDtd;
    const keepsContent = isCopyable && hasSameContent(element, spelling);
    const keepsTags =
      isCopyable &&
      parent.scope === spelling.outerScope &&
      hasSameStartTag(element, spelling) &&
      (spelling.contentEnd < spelling.end ||
        (keepsContent && setup.shortEmptyElements && setup.emptyTagSpace === undefined));
    if (keepsTags && keepsContent && spelling.children.length === 0) {
      return output.copy(spelling.start, spelling.end);
    }

    const frame = this.frameFor(element, spelling, parent, isMoved);
    const place = keepsTags && keepsContent ? null : this.placementOf(frame, parent);
    if (place && !keepsContent) {
      frame.plan = planContent(element, spelling, place);
      frame.isProse = !frame.plan.isLaidOut;
      if (this.keepsFaults(frame))
        frame.plan.gaps = setup.faults.inGaps(frame.plan.gaps, frame.spelling);
    }
    this.names.enter(element);
    if (keepsTags) this.copyStartTag(frame, spelling);
    else this.spellStartTag(frame, parent, place as Placement);
    this.walk.enter(element, frame);
  }

  /** A copy is new markup, and so is well-formed. */
  private keepsFaults(frame: Frame): frame is Frame & { spelling: Spelling } {
    const { spelling, element, isMoved } = frame;
    return spelling?.document === this.setup.document && (!isMoved || spelling.element === element);
  }

  private frameFor(
    element: Element,
    spelling: Spelling | null,
    parent: Frame,
    isMoved: boolean,
  ): Frame {
    const { document } = this.setup;
    const isNative = spelling?.document === document;
    const line = parent.element ? this.output.lineStart() : (isNative && spelling.line) || null;
    return {
      element,
      spelling,
      plan: null,
      endTag: null,
      nextChild: 0,
      line: line ?? (parent.element || isNative ? null : document.newline),
      step: stepBetween(parent.line, line) ?? parent.step,
      keepsSpace: keepsSpace(element, parent.keepsSpace),
      isMoved,
      hasBrought: parent.hasBrought,
      isProse: null,
      scope: null,
    };
  }

  private placementOf(frame: Frame, parent: Frame): Placement {
    const { document, speller, keepsDtd } = this.setup;
    const source = frame.spelling?.document ?? document;
    const isInProse = (parent.isProse ??= hasMixedContent(parent.element as Element));
    const precedents = this.precedentsOf(frame, parent);
    return {
      speller,
      newline: /^\r?\n?/.exec(frame.line ?? '')?.[0] || document.newline,
      textOfReference: source.textOfReference,
      keepsDtd: keepsDtd && source === document,
      line: isInProse ? null : frame.line,
      step: frame.step,
      precedents,
      keepsSpace: frame.keepsSpace && !isLaidOutInSpiteOfSpace(precedents, frame.spelling),
      isMoved: frame.isMoved,
      isForeign: source !== document,
    };
  }

  private precedentsOf({ element, spelling }: Frame, parent: Frame): Precedents {
    if (parent.plan) return parent.plan.precedents[parent.nextChild - 1];
    const { document } = this.setup;
    const own = spelling?.document === document ? spelling : null;
    const around = {
      file: FileStyle.of(document),
      lookups: this.names.lookups,
      model: own?.parent ?? null,
    };
    return new Precedents(element as Element, around, own?.start ?? 0);
  }

  private copyStartTag(frame: Frame, spelling: Spelling): void {
    const { scope } = spelling;
    if (scope !== spelling.outerScope) {
      for (const [prefix, uri] of scope.declarations) this.names.declare(prefix, uri);
    }
    frame.scope = scope;
    this.output.copy(spelling.start, spelling.contentStart);
  }

  private spellStartTag(frame: Frame, parent: Frame, place: Placement): void {
    const { spelling } = frame;
    const element = frame.element as Element;
    const isInScope = parent.scope === spelling?.outerScope;
    const brings =
      spelling !== null && !isInScope && !parent.hasBrought && (frame.isMoved || !parent.element);
    frame.hasBrought ||= brings;
    const tag = spellStartTag(element, spelling, {
      names: this.names,
      place,
      brought: brings ? neededPrefixes(element, this.names.lookups) : [],
    });
    // A renamed element loses the declarations that the DTD gave it.
    if (
      spelling &&
      isInScope &&
      !tag.changesScope &&
      place.keepsDtd &&
      element.tag === spelling.tag
    )
      frame.scope = spelling.scope;

    const isEmpty = element.length === 0 && !frame.plan?.gaps[0];
    const mayBeShort = isEmpty && this.setup.shortEmptyElements;
    const { ending, endTag } = spelling
      ? keptEnding(tag, adopted(spelling.endTag, place), mayBeShort)
      : newEnding(tag, place, mayBeShort);
    frame.endTag = endTag;
    const { emptyTagSpace } = this.setup;
    const isOverridden = endTag === '' && emptyTagSpace !== undefined && !hasLineEnd(ending);
    const chosen = emptyTagSpace ? ' />' : '/>';
    const isNewMarkup = this.setup.faults.patches.length > 0 && !this.keepsFaults(frame);
    const opening = this.keepsFaults(frame)
      ? this.setup.faults.inStartTag(tag.opening, frame.spelling)
      : tag.opening;
    this.output.write(
      opening + (isOverridden ? chosen : ending),
      isNewMarkup ? undefined : spelling?.start,
    );
  }

  private writeSpecial(node: Element, spelling: Spelling | null): void {
    const { document, speller } = this.setup;
    const isSame = spelling !== null && node.text === spelling.text;
    if (isSame && spelling.document === document)
      return this.output.copy(spelling.start, spelling.end);
    const markup = isSame
      ? spelling.document.text.slice(spelling.start, spelling.end)
      : this.spellSpecial(node, speller);
    this.output.write(adopted(markup, { isForeign: true, newline: document.newline }));
  }

  /** The lines of a snippet's comment are indented as its first one is. */
  private spellSpecial(node: Element, speller: Speller): string {
    const markup = speller.special(node);
    const line = node.tag === COMMENT_TAG && pastedOf(node) ? this.output.lineStart() : null;
    return line === null ? markup : markup.replace(/\n(?!\n)/g, `\n${indentOf(line)}`);
  }

  private writeGap({ plan, spelling }: Frame, index: number): void {
    if (plan) this.output.write(plan.gaps[index]);
    else if (spelling) this.output.copy(spelling.gapStart(index), spelling.gapEnd(index));
  }

  private close({ endTag, spelling }: Frame): void {
    if (endTag !== null) this.output.write(endTag);
    else if (spelling) this.output.copy(spelling.contentEnd, spelling.end);
    this.names.leave();
  }
}

/** An element, without its tail, in the spelling of its source. */
export function writePreserved(top: Element, setup: WriterSetup): string {
  return new PreservingWriter(setup).write(top);
}
