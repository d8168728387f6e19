import type { Declaration } from '../../base/bindings';
import { COMMENT_TAG, isSpecialTag } from '../../base/node';
import { Walk } from '../../base/walk';
import type { Escaper } from '../../serialize/escaper';
import { indexIn } from '../../tree/children/links';
import { cannotWrite } from '../../tree/describe';
import type { Element } from '../../tree/element';
import { Lookups } from '../../tree/names/lookups';
import { EMPTY_SCOPE, type Scope } from '../../tree/names/scope';
import { declarationsForContent } from '../../tree/names/usage';
import { LocalNames } from '../../tree/output/local-names';
import type { Top } from '../../tree/top';
import { type Format, snippetOf, type TagFormat } from '../../tree/whitespace/formatting';
import { hasLineEnd, isProse } from '../../tree/whitespace/prose';
import { type ContentPlan, planContent } from '../layout/content';
import { movedWithTag, oneLevelDeeper } from '../layout/format';
import { indentOf, stepBetween } from '../record/line-starts';
import { LINE_END } from '../record/pieces';
import type { SourceDocument } from '../record/source-document';
import { type SourceNode, sourceNodeOf } from '../record/source-node';
import { isFromEntity } from '../record/spacings';
import { holdsBlockEntities } from '../record/unread';
import { withFormattedSeparators } from '../style/attribute-layout';
import { joinOpening } from '../style/tag-parts';
import { FileStyle } from '../style/file-style';
import { type Site, withOwnLineEnds } from '../style/site';
import { Precedents } from '../style/precedents';
import { hasSameContent, hasSameStartTag, keepsSourceLayout } from './changes';
import { type Endings, keptEnding, newEnding, shortEnding } from './end-tag';
import { neededPrefixes } from './needed-prefixes';
import { Output } from './output';
import type { SourceFaults } from './source-faults';
import { spellStartTag, type WrittenTag } from './start-tag';
import { inVersionOf } from './versions';

export interface WriterSetup {
  document: SourceDocument;
  escaper: Escaper;
  faults: SourceFaults;
  /** Whether the output has the document's DOCTYPE, and so its entities and defaults. */
  keepsDtd: boolean;
  keepsUnreadOf: Site['keepsUnreadOf'];
  shortEmptyElements: boolean;
  /** Overrides the file's own choice between `<a />` and `<a/>`. */
  emptyTagSpace: boolean | undefined;
  tagFormat: TagFormat | null;
}

/** An element whose children are being written. */
interface Frame {
  element: Element | null;
  sourceNode: SourceNode | null;
  /** `null` if its content is as it was read, so that the gaps are copied. */
  plan: ContentPlan | null;
  /** `null` if the end tag is copied. */
  endTag: string | null;
  nextChild: number;
  line: string | null;
  step: string;

  isMoved: boolean;
  format: Format | undefined;
  /** Whether it, or an ancestor, has declared what the moved elements inside need. */
  hasOuterPrefixes: boolean;
  /** Whether its content is prose, or `null` until that is needed. */
  isProse: boolean | null;
  /** The source's scope, while the output has exactly the same prefixes in force. */
  scope: Scope | null;
}

/** Whether `indent` has chosen the line of a node that was read. */
function isIndented(sourceNode: SourceNode | null, parent: Frame): boolean {
  const isFormatted = parent.sourceNode ? parent.sourceNode.format : parent.format;
  return sourceNode !== null && isFormatted !== undefined && !isFromEntity(sourceNode);
}

/** A node whose tag was changed to or from a comment's has nothing left to keep. */
function usableSourceOf(node: Element): SourceNode | null {
  const origin = sourceNodeOf(node);
  if (!origin || origin.tag === node.tag) return origin;
  return isSpecialTag(origin.tag) || isSpecialTag(node.tag) ? null : origin;
}

/** Walks the tree beside its source. It copies what is the same, and spells what is not. */
class PreservingWriter {
  private readonly output: Output;
  private readonly names: LocalNames;
  private readonly walk = new Walk<Element, Frame>();
  /** Ancestors whose other children cannot affect the output, and so are not looked at. */
  private skimmed = new Set<Element>();

  constructor(
    top: Top,
    private readonly setup: WriterSetup,
  ) {
    const { text, expansions, prefixes } = setup.document;
    this.names = new LocalNames(new Lookups(top, true), prefixes);
    const asTyped = [...setup.faults.patches, ...expansions].sort((a, b) => a.start - b.start);
    this.output = new Output(text, setup.keepsDtd ? asTyped : []);
  }

  write(top: Element, path: readonly Element[]): string {
    const { walk } = this;
    if (path.length > 0 && keepsSourceLayout([top, ...path]))
      this.skimmed = new Set([top, ...path.slice(0, -1)]);
    let current = top;
    try {
      this.open(top, this.outermostFrame(), sourceNodeOf(top)?.document === this.setup.document);
      for (current of path) this.openOnly(current, walk.note);
      while (walk.depth > path.length) {
        const frame = walk.note;
        const index = frame.nextChild++;
        const child = walk.nextChild();
        this.writeGap(frame, index);
        current = child ?? walk.leave();
        if (child) this.open(child, frame, frame.plan?.isInPlace[index] ?? true);
        else this.close(frame);
      }
      for (; walk.depth > 0; walk.leave()) this.close(walk.note);
    } catch (error) {
      throw cannotWrite(current, error);
    }
    return this.output.finish();
  }

  /** Opens a child where it stands, and leaves out its siblings. */
  private openOnly(child: Element, parent: Frame): void {
    const { element, plan } = parent;
    const index = plan
      ? indexIn(element as Element, child)
      : (sourceNodeOf(child) as SourceNode).index;
    parent.nextChild = index + 1;
    this.writeGap(parent, index);
    this.open(child, parent, plan?.isInPlace[index] ?? true);
  }

  private outermostFrame(): Frame {
    const { step } = this.setup.document;
    return {
      element: null,
      sourceNode: null,
      plan: null,
      endTag: null,
      nextChild: 0,
      line: null,
      step,

      isMoved: false,
      format: undefined,
      hasOuterPrefixes: false,
      isProse: false,
      scope: EMPTY_SCOPE,
    };
  }

  /**
   * Starts an element in three steps. It first finds what can be copied, since most leaves need no more.
   * It then plans the content, and writes the start tag last, since only the plan tells whether that ends in `/>`.
   */
  private open(element: Element, parent: Frame, isInPlace: boolean): void {
    const sourceNode = usableSourceOf(element);
    if (isSpecialTag(element.tag)) return this.writeSpecial(element, sourceNode);

    const isMoved = parent.isMoved || !isInPlace;
    const isCopyable = sourceNode !== null && !isMoved && this.setup.keepsDtd;
    const keepsContent =
      isCopyable && (this.skimmed.has(element) || hasSameContent(element, sourceNode));
    const keepsTags = isCopyable && this.canCopyTags(element, sourceNode, parent, keepsContent);
    if (keepsTags && keepsContent && sourceNode.children.length === 0)
      return this.output.copy(sourceNode.start, sourceNode.end);

    this.names.lookups.reach(element, parent.element);
    const frame = this.frameFor(element, sourceNode, parent, isMoved);
    const site = keepsTags && keepsContent ? null : this.siteOf(frame, parent);
    if (site && !keepsContent) this.planInto(frame, site);

    this.names.enter(element);
    if (keepsTags && !frame.plan?.losesEndTag) this.copyStartTag(frame, sourceNode);
    else this.spellStartTag(frame, parent, site as Site);
    this.walk.enter(element, frame);
  }

  private canCopyTags(
    element: Element,
    sourceNode: SourceNode,
    parent: Frame,
    keepsContent: boolean,
  ): boolean {
    if (parent.scope !== sourceNode.outerScope || !hasSameStartTag(element, sourceNode))
      return false;
    if (this.mayMoveAttributes(sourceNode, parent)) return false;
    const { shortEmptyElements, emptyTagSpace } = this.setup;
    const hasEndTag = sourceNode.contentEnd < sourceNode.end;
    return hasEndTag || (keepsContent && shortEmptyElements && emptyTagSpace === undefined);
  }

  private planInto(frame: Frame, site: Site): void {
    const plan = (frame.plan = planContent(frame.element as Element, frame.sourceNode, site));
    frame.isProse = !plan.isLaidOut;
    if (this.keepsFaults(frame)) plan.gaps = this.setup.faults.inGaps(plan.gaps, frame.sourceNode);
  }

  /** What `format` asks of the start tags in a parent. The root has no parent to take the note from. */
  private tagFormatIn(parent: Frame): TagFormat | null {
    const isFormatted = parent.sourceNode ? parent.sourceNode.format : parent.format;
    return isFormatted || !parent.element ? this.setup.tagFormat : null;
  }

  private mayMoveAttributes(sourceNode: SourceNode, parent: Frame): boolean {
    const tagFormat = this.tagFormatIn(parent);
    if (!isIndented(sourceNode, parent) && (parent.element || !tagFormat)) return false;
    const mayBeTooLong = tagFormat?.width !== undefined && sourceNode.startTag.includes('=');
    return mayBeTooLong || hasLineEnd(sourceNode.startTag + sourceNode.endTag);
  }

  /** Whether a recovered element is written with its faults. A copy of it is written well-formed. */
  private keepsFaults(frame: Frame): frame is Frame & { sourceNode: SourceNode } {
    const { sourceNode, element, isMoved } = frame;
    return (
      sourceNode?.document === this.setup.document && (!isMoved || sourceNode.element === element)
    );
  }

  private frameFor(
    element: Element,
    sourceNode: SourceNode | null,
    parent: Frame,
    isMoved: boolean,
  ): Frame {
    const { document } = this.setup;
    const isNative = sourceNode?.document === document;
    const line = parent.element ? this.output.lineStart() : (isNative && sourceNode.line) || null;
    return {
      element,
      sourceNode,
      plan: null,
      endTag: null,
      nextChild: 0,
      line: line ?? (parent.element || isNative ? null : document.newline),
      step: stepBetween(parent.line, line) ?? parent.step,

      isMoved,
      format: sourceNode?.format ?? (parent.format && oneLevelDeeper(parent.format)),
      hasOuterPrefixes: parent.hasOuterPrefixes,
      isProse: this.skimmed.has(element) ? false : null,
      scope: null,
    };
  }

  private siteOf(frame: Frame, parent: Frame): Site {
    const { document, escaper, keepsDtd, keepsUnreadOf } = this.setup;
    const source = frame.sourceNode?.document ?? document;
    const isInProse = (parent.isProse ??=
      !holdsBlockEntities(parent.sourceNode) &&
      isProse(parent.element as Element, this.names.lookups));

    return {
      escaper,
      newline: /^\r?\n?/.exec(frame.line ?? '')?.[0] || document.newline,
      source,
      keepsUnreadOf,
      keepsDtd: keepsDtd && source === document,
      line: isInProse ? null : frame.line,
      step: frame.step,
      precedents: this.precedentsOf(frame, parent),

      isMoved: frame.isMoved,
      format: frame.format,
      isIndented: isIndented(frame.sourceNode, parent),
      tagFormat: this.tagFormatIn(parent),
      isForeign: source !== document,
      inOwnVersion: (raw) => inVersionOf(escaper, raw, source),
    };
  }

  private precedentsOf({ element, sourceNode }: Frame, parent: Frame): Precedents {
    if (parent.plan) return parent.plan.precedents[parent.nextChild - 1];
    const { document } = this.setup;
    const own = sourceNode?.document === document ? sourceNode : null;
    const around = {
      file: FileStyle.of(document),
      lookups: this.names.lookups,
      model: own?.parent ?? null,
    };
    return new Precedents(element as Element, around, own?.start ?? 0);
  }

  private copyStartTag(frame: Frame, sourceNode: SourceNode): void {
    const { scope } = sourceNode;
    if (scope !== sourceNode.outerScope) {
      for (const [prefix, uri] of scope.declarations) this.names.declare(prefix, uri);
    }
    frame.scope = scope;
    this.output.copy(sourceNode.start, sourceNode.contentStart);
  }

  private spellStartTag(frame: Frame, parent: Frame, site: Site): void {
    const { sourceNode } = frame;
    const element = frame.element as Element;
    const isInScope = parent.scope === sourceNode?.outerScope;
    const needsOuterPrefixes =
      sourceNode !== null &&
      !isInScope &&
      !parent.hasOuterPrefixes &&
      (frame.isMoved || !parent.element);
    frame.hasOuterPrefixes ||= needsOuterPrefixes;
    const { names } = this;
    let outerPrefixes: Iterable<Declaration> = [];
    if (needsOuterPrefixes) outerPrefixes = neededPrefixes(element, names.lookups);
    // An ancestor can bring only one meaning of a prefix, and this element may need another.
    else if (frame.isMoved) outerPrefixes = declarationsForContent(element, names.lookups);
    const tag = spellStartTag(element, sourceNode, { names, site, outerPrefixes });
    // A renamed element loses the declarations that the DTD gave it.
    if (
      sourceNode &&
      isInScope &&
      !tag.changesScope &&
      site.keepsDtd &&
      element.tag === sourceNode.tag
    )
      frame.scope = sourceNode.scope;

    const { ending, endTag } = this.endingsOf(frame, tag, site);
    frame.endTag = endTag;
    const { emptyTagSpace } = this.setup;
    const isOverridden = endTag === '' && emptyTagSpace !== undefined && !hasLineEnd(ending);
    const chosen = emptyTagSpace ? ' />' : '/>';
    const isNewMarkup = this.setup.faults.patches.length > 0 && !this.keepsFaults(frame);
    const { line, tagFormat, precedents } = site;
    if (tagFormat && line !== null)
      tag.attributes = withFormattedSeparators(tag, ending, line, tagFormat, precedents.file);
    const opening = this.keepsFaults(frame)
      ? this.setup.faults.inStartTag(joinOpening(tag), frame.sourceNode)
      : joinOpening(tag);
    this.output.write(
      opening + (isOverridden ? chosen : ending),
      isNewMarkup ? undefined : sourceNode?.start,
    );
  }

  private endingsOf({ element, sourceNode, plan }: Frame, tag: WrittenTag, site: Site): Endings {
    const isEmpty = element?.length === 0 && !plan?.gaps[0];
    const mayBeShort = isEmpty && this.setup.shortEmptyElements;
    if (!sourceNode) return newEnding(tag, site, mayBeShort);
    if (mayBeShort && plan?.losesEndTag) return shortEnding(tag, site);
    const endTag = withOwnLineEnds(sourceNode.endTag, site);
    const { line } = site;
    if (!site.isIndented || line === null || !hasLineEnd(endTag))
      return keptEnding(tag, endTag, mayBeShort);
    return keptEnding(tag, `${movedWithTag(endTag.slice(0, -1), sourceNode, line)}>`, mayBeShort);
  }

  private writeSpecial(node: Element, sourceNode: SourceNode | null): void {
    const { document, escaper } = this.setup;
    const isSame = sourceNode !== null && node.text === sourceNode.text;
    if (isSame && sourceNode.document === document)
      return this.output.copy(sourceNode.start, sourceNode.end);
    const markup = isSame
      ? inVersionOf(
          escaper,
          sourceNode.document.text.slice(sourceNode.start, sourceNode.end),
          sourceNode.document,
        )
      : this.spellSpecial(node, escaper);
    this.output.write(markup.replace(LINE_END, document.newline));
  }

  /** The lines of a snippet's comment are indented as its first one is. */
  private spellSpecial(node: Element, escaper: Escaper): string {
    const markup = escaper.special(node);
    const line = node.tag === COMMENT_TAG && snippetOf(node) ? this.output.lineStart() : null;
    return line === null ? markup : markup.replace(/\n(?!\n)/g, `\n${indentOf(line)}`);
  }

  private writeGap({ plan, sourceNode }: Frame, index: number): void {
    if (plan) this.output.write(plan.gaps[index]);
    else if (sourceNode) this.output.copy(sourceNode.gapStart(index), sourceNode.gapEnd(index));
  }

  private close({ endTag, sourceNode }: Frame): void {
    if (endTag !== null) this.output.write(endTag);
    else if (sourceNode) this.output.copy(sourceNode.contentEnd, sourceNode.end);
    this.names.leave();
  }
}

/**
 * An element, without its tail, in the spelling of its source.
 *
 * @param path - Leads from a child of `top` down to the only descendant that is wanted, if any.
 */
export function writePreserved(top: Top, path: readonly Element[], setup: WriterSetup): string {
  return new PreservingWriter(top, setup).write(top.element, path);
}
