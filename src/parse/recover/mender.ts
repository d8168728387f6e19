import { isNCName, isQName } from '../../base/names';
import { isBlank } from '../../base/node';
import { findLateStart } from '../late-start';
import { limitFault, type LimitValues } from '../limits';
import { Draft, type Remedy } from './draft';
import type { Input, Scan } from './input';
import { OpenElements } from './open-elements';
import { ANGLE_BRACKET, mendDeclaration, takeDoctype, takeRestOfTag } from './prolog';
import * as remedies from './remedies';
import { END_OF_NAME, StartTagMender } from './start-tag';
import type { TextMender } from './text';
import { TextRun } from './text-run';

const END_OF_TARGET = /[ \t\r\n<>?]/g;

const isCutOff = ({ repairs }: Draft): boolean =>
  repairs.some(({ code }) => code === 'unexpected-end');

/** Takes well-formed text and markup, one piece at a time. */
export interface DraftSink {
  /** @param depthChange - By how many elements it opens, or closes if negative. */
  take(draft: Draft, depthChange: number): void;
  takeDoctype(draft: Draft): void;
}

/**
 * Rewrites broken input as well-formed XML, for the parser to read as it reads any other. This
 * file sees to the structure: what is markup, which end tag closes what, and what is outside the root.
 */
export class Mender {
  /** The text since the last markup. */
  run: TextRun;
  private readonly open = new OpenElements();
  /** Whether a search for "?>" has reached the end, so that no other need be made. */
  private lacksInstructionEnd = false;
  private isAtStart = true;
  private hasDoctype = false;
  private hasRoot = false;

  constructor(
    private readonly input: Input,
    private readonly text: TextMender,
    private readonly limits: LimitValues,
    private readonly sink: DraftSink,
  ) {
    this.run = new TextRun(text);
  }

  *mend(): Scan {
    const { input } = this;
    yield* this.skipToStart();
    for (;;) {
      yield* input.before('<');
      this.addText();
      if (!(yield* input.accept('<'))) break;
      if (!(yield* this.markup())) this.addText();
    }
    this.endRun();
    if (this.open.depth > 0) this.emitCutOff(new Draft());
  }

  /** Comments stay in the document if the declaration after them can go, as one for UTF-8 can. */
  private *skipToStart(): Scan {
    const late = yield* this.input.lookAhead(findLateStart);
    if (!late || (!late.followsTags && /^utf-?8$/i.test(late.encoding ?? 'utf-8'))) return;
    this.input.skip(late.start);
    if (late.isDeclaration) this.run.draft.keep(this.input.endToken());
    else this.drop(remedies.JUNK);
  }

  private get isAfterRoot(): boolean {
    return this.hasRoot && this.open.depth === 0;
  }

  /** Goes on after a "<". It returns `false` if what it has taken is text after all. */
  private *markup(): Scan<boolean> {
    const { input } = this;
    const next = yield* input.peek();
    if (next === '?') return yield* this.instruction();
    if (next === '/') return this.open.depth > 0 && (yield* this.endTag());
    if (next !== '!') return !this.isAfterRoot && (yield* this.startTag());
    if (yield* input.accept('!--')) return yield* this.comment();
    if (yield* input.accept('!DOCTYPE')) return yield* this.doctype();
    if (this.open.depth === 0 || !(yield* input.accept('![CDATA['))) return false;
    yield* input.before(']]>');
    return yield* this.enclosed(this.text.literal(new Draft(), input.token), ']]>');
  }

  private *startTag(): Scan<boolean> {
    const tag = yield* new StartTagMender(this.input, this.text).mend();
    if (!tag) return false;
    this.endRun();
    this.hasRoot = true;
    if (!tag.isEmpty) this.open.open(tag.name);
    const depthChange = tag.isEmpty ? 0 : 1;
    if (isCutOff(tag.draft)) return this.emitCutOff(tag.draft, depthChange);
    return this.emit(tag.draft, depthChange);
  }

  private *endTag(): Scan<boolean> {
    const { input } = this;
    yield* input.accept('/');
    const typed = yield* input.until(END_OF_NAME);
    const name = this.text.cleaned(typed);
    const rest = yield* input.until(ANGLE_BRACKET);
    const isClosed = yield* input.accept('>');
    const isAtEnd = !isClosed && (yield* input.peek()) === '';
    if (isAtEnd && isBlank(rest))
      return this.emitCutOff(new Draft().replace(input.token, '', remedies.CUT_OFF));
    if (!isQName(name)) return false;
    // Without its ">", the tag ends with its name, and the rest is text.
    if (!isClosed) input.giveBack(rest.length);
    const closed = this.open.closedBy(name);
    if (closed === undefined) return this.drop(remedies.strayEndTag(name));

    this.endRun();
    const draft = new Draft();
    const depth = this.open.depth;
    for (let inner; (inner = this.open.closeInnermost()) !== closed;) {
      draft.replace('', `</${inner}>`, remedies.missingEndTag(inner));
    }
    if (closed === name) this.text.literal(draft, `</${typed}`);
    else draft.replace(`</${typed}`, `</${closed}`, remedies.wrongCase(closed));
    if (!isClosed) draft.replace('', '>', remedies.UNCLOSED_TAG);
    else if (isBlank(rest)) draft.keep(`${rest}>`);
    else draft.replace(rest, '', remedies.JUNK_IN_END_TAG).keep('>');
    return this.emit(draft, this.open.depth - depth);
  }

  private *comment(): Scan<boolean> {
    const draft = new Draft().keep('<!--');
    const content = yield* this.commentContent();
    if (content === null) return this.neverEnds('<!--');
    content.split(/(-)(?=-|$)/).forEach((part, index) => {
      if (index % 2 === 0) this.text.literal(draft, part);
      else draft.replace('-', '- ', remedies.DASHES);
    });
    return yield* this.enclosed(draft, '-->');
  }

  /** It is `null` if the comment runs over the end of its element, to the next comment or the end of the input. */
  private *commentContent(): Scan<string | null> {
    const { input } = this;
    const first = yield* input.before('--');
    let content = first;
    // Dashes that neither open nor close a comment decide nothing.
    for (let last = first; !last.endsWith('<!') && (yield* input.peek()) !== ''; content += last) {
      if (yield* input.accept('-->')) {
        input.giveBack('-->'.length);
        return content;
      }
      input.skip(1);
      last = `-${yield* input.before('--')}`;
    }
    return this.overruns(content) ? null : content + (yield* input.before('-->'));
  }

  /** Whether the content of a comment or PI without an end has swallowed the rest of the document. */
  private overruns(content: string): boolean {
    return this.hasRoot
      ? this.open.endIn(content)
      : /<\/\w/.test(content) && !content.endsWith('<!');
  }

  /** Reads the opener of a comment or PI as text, and goes on after it. */
  private neverEnds(opener: string): true {
    const { input } = this;
    input.giveBack(input.token.length - opener.length);
    this.run.draft.replace('', '', remedies.NEVER_ENDS);
    this.addText();
    return true;
  }

  private *instruction(): Scan<boolean> {
    const { input } = this;
    yield* input.accept('?');
    const target = this.text.cleaned(yield* input.until(END_OF_TARGET));
    if (target.toLowerCase() === 'xml') return yield* this.declaration();
    if (!isNCName(target)) return false;
    if (yield* input.accept('?>')) input.giveBack('?>'.length);
    else if (!isBlank(yield* input.peek())) return false;
    if (this.lacksInstructionEnd) return this.neverEnds('<?');
    const content = yield* input.before('?>');
    this.lacksInstructionEnd = (yield* input.peek()) === '' && this.overruns(content);
    if (this.lacksInstructionEnd) return this.neverEnds('<?');
    return yield* this.enclosed(this.text.literal(new Draft(), input.token), '?>');
  }

  /** Ends a comment, a PI or a CDATA section, whose content is in the draft. */
  private *enclosed(draft: Draft, closer: string): Scan<boolean> {
    if (yield* this.input.accept(closer)) return this.emit(draft.keep(closer), 0);
    return this.emitCutOff(draft.replace('', closer, remedies.CUT_OFF));
  }

  private *declaration(): Scan<boolean> {
    yield* takeRestOfTag(this.input);
    if (!this.isAtStart) return this.drop(remedies.LATE_DECLARATION);
    const lead = this.run.draft.original;
    this.run = new TextRun(this.text);
    return this.emit(mendDeclaration(lead, this.input.token), 0);
  }

  private *doctype(): Scan<boolean> {
    const { input } = this;
    const isInPlace = !this.hasDoctype && !this.hasRoot;
    this.hasDoctype = true;
    if (!isInPlace) yield* takeRestOfTag(input);
    if (!isInPlace || !(yield* takeDoctype(input))) return this.drop(remedies.BAD_DOCTYPE);
    this.endRun();
    this.isAtStart = false;
    this.sink.takeDoctype(this.text.literal(new Draft(), input.endToken()));
    return true;
  }

  /** Leaves out the current token. */
  private drop(remedy: Remedy): true {
    this.run.draft.replace(this.input.endToken(), this.open.depth > 0 ? '' : ' ', remedy);
    return true;
  }

  /** Adds the current token to the text. */
  private addText(): void {
    const { run, limits } = this;
    const raw = this.input.endToken();
    if (raw === '') return;
    if (run.draft.original.length + raw.length > limits.token_size)
      throw limitFault(limits, 'token_size', 0);
    if (this.open.depth > 0) run.addContent(raw);
    else run.addOutside(raw, this.hasRoot);
  }

  private endRun(): void {
    const { draft } = this.run;
    if (draft.original === '') return;
    this.run = new TextRun(this.text);
    this.isAtStart = false;
    this.sink.take(draft, 0);
  }

  private emit(draft: Draft, depthChange: number): true {
    this.endRun();
    this.input.endToken();
    this.isAtStart = false;
    this.sink.take(draft, depthChange);
    return true;
  }

  /** Emits the last markup of the input, and end tags for all that is still open. */
  private emitCutOff(draft: Draft, opened = 0): true {
    const depth = this.open.depth;
    if (!isCutOff(draft)) draft.replace('', '', remedies.CUT_OFF);
    while (this.open.depth > 0) draft.mended += `</${this.open.closeInnermost()}>`;
    return this.emit(draft, opened - depth);
  }
}
