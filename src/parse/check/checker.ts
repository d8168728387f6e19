import type { Declaration } from '../../base/bindings';
import { detached, LONG_TEXT, normalizeLineEnds } from '../../base/characters';
import { isNCName, isQName } from '../../base/names';
import type { DocInfo } from '../../tree/document-record';
import type { Scope } from '../../tree/names/scope';
import { diagnose, invalidName, type OpenElement } from '../diagnose';
import { type AttributeList, collapseSpaces, Dtd } from '../dtd/dtd';
import { Entities, type UnreadEntities } from '../dtd/entities';
import { ExpansionBudget } from '../dtd/expansion-budget';
import { Fault } from '../errors';
import { limitFault, type LimitValues } from '../limits';
import type { Listener } from '../listener';
import type { Locator } from '../locator';
import { expectNoSectionEnd, referenceAt } from '../references';
import type { Segment } from '../segmenter';
import { type Doctype, type StartTag, tokenize, type TokenSink } from '../xmldom/tokenizer';
import { type Name, type NameMode, NamespaceResolver } from './namespaces';
import { declarationFacts, doctypeFacts } from './prolog';
import { TokenCursor } from './token-cursor';

interface Open extends OpenElement {
  tag: string;
  /** The scope outside the element. */
  outerScope: Scope;
}

/** What a {@link Checker} is wired to. */
export interface CheckerSetup {
  limits: LimitValues;
  locator: Locator;
  /** Whether it reads content in place of a document: any nodes and text, with any prefixes. */
  isContent: boolean;
  nameMode: NameMode;
  /** Gives `XMLParser.entity`. */
  suppliedEntities: () => Readonly<Record<string, string>>;
  unread: UnreadEntities;
  /** Told of the encoding that the XML declaration names. */
  onEncoding: (name: string, offset: number) => void;
  /** Throws the fault, or returns if reading may go on with that outcome. */
  onNamespaceFault: (fault: Fault, outcome: string) => void;
}

/**
 * Turns xmldom's tokens into a document's events. It adds what xmldom leaves out: the document's
 * structure, references, the DTD, line ends and namespaces.
 */
export class Checker implements TokenSink {
  readonly entities: Entities;
  readonly namespaces: NamespaceResolver;
  facts: Partial<DocInfo> = {};
  /** The DOCTYPE as it was spelt, if it has an internal subset. */
  doctypeWithSubset = '';
  hasRoot: boolean;

  /** The text being read, and in it the token of the current event. */
  private cursor = new TokenCursor('', 0, 0);
  private readonly limits: LimitValues;
  private readonly budget: ExpansionBudget;
  private dtd: Dtd | null = null;
  private readonly open: Open[] = [];
  /** Characters since the last tag. They become one string, so the limit on a token applies. */
  private textLength = 0;
  /** The line of the reference, while an entity is read. */
  private entityLine = 0;
  /** The current tag's attributes. The arrays are used again for each tag. */
  private readonly names: Name[] = [];
  private readonly values: string[] = [];
  /** Indentation by its length, so that a tree holds each only once. */
  private readonly indents: string[] = new Array<string>(64).fill('');

  constructor(
    private readonly listener: Listener,
    private readonly setup: CheckerSetup,
  ) {
    this.limits = setup.limits;
    this.hasRoot = setup.isContent;
    this.budget = new ExpansionBudget(setup.limits);
    this.entities = new Entities(setup.limits, this.budget, setup.suppliedEntities, setup.unread);
    this.namespaces = new NamespaceResolver(this.budget, setup.nameMode, setup.onNamespaceFault);
  }

  get innermost(): OpenElement | null {
    return this.open.length > this.cursor.depth ? this.open[this.open.length - 1] : null;
  }

  /** Reads the next segment of the document. */
  read(segment: Segment): void {
    const base = (this.cursor.base as number) + this.cursor.text.length;
    this.cursor = new TokenCursor(segment.text, base, 0);
    const closed = this.open.slice(Math.max(this.open.length - segment.closes, 0));
    tokenize(
      segment,
      base === 0 && !this.setup.isContent ? null : closed.map(({ name }) => name),
      this,
    );
  }

  startTag(tag: StartTag, start: number, end: number): void {
    const { open, namespaces, cursor, listener } = this;
    if (this.isOutsideRoot && this.hasRoot) {
      throw new Fault(
        'outside-root',
        'A document has one root element, and this is a second',
        start,
      );
    }
    if (open.length >= this.limits.depth) throw limitFault(this.limits, 'depth', start);
    this.hasRoot = true;
    this.textLength = 0;
    this.moveTo(start, end);
    if (cursor.base !== null) this.budget.earnNodes();

    const count = this.readAttributes(tag, cursor.isSimple(start, end));
    const outerScope = namespaces.scope;
    const given = this.declarationsAmong(count);
    const declarations = given && namespaces.enter(given, start);
    const name = namespaces.tag(tag.name, start);
    const { written, expanded } = name;
    const attributes =
      count > 0 ? namespaces.attributes(this.names, this.values, count, start) : null;
    const line = this.lineAt(end - 1);
    open.push({ name: written, line, tag: expanded, outerScope });
    if (declarations)
      for (const [prefix, uri] of declarations) listener.startNamespace(prefix, uri);
    listener.start(
      expanded,
      attributes,
      namespaces.namespaceInfoOf(name, declarations !== null),
      line,
      cursor,
    );
  }

  endTag(start: number, end: number): void {
    if (this.open.length === this.cursor.depth) this.refuse(start, start);
    const { tag, outerScope } = this.open.pop() as Open;
    this.textLength = 0;
    this.moveTo(start, end);
    this.listener.end(tag, this.cursor);
    const { scope } = this.namespaces;
    if (scope === outerScope) return;
    this.namespaces.leave();
    for (const [prefix] of scope.declarations.toReversed()) this.listener.endNamespace(prefix);
  }

  text(simple: string, start: number, end: number): void {
    if (this.isOutsideRoot) this.expectBlank(start, end);
    else if (this.cursor.isSimple(start, end)) this.emitText(simple, start);
    else this.textWithReferences(start, end);
  }

  cdata(start: number, end: number): void {
    if (this.isOutsideRoot) this.expectBlank(start, end);
    const text = this.contentOf(start, end, '<![CDATA[', ']]>');
    this.countText(text, start);
    this.listener.cdata(text, this.cursor);
  }

  comment(start: number, end: number): void {
    this.listener.comment(this.contentOf(start, end, '<!--', '-->'), this.cursor);
  }

  instruction(target: string, start: number, end: number): void {
    if (!isNCName(target)) throw invalidName(target, start + 2);
    const data = this.contentOf(start, end, `<?${target}`, '?>').replace(/^[ \t\r\n]+/, '');
    if (target !== 'xml') return this.listener.instruction(detached(target), data, this.cursor);
    this.facts = declarationFacts(this.cursor.markup);
    this.entities.isStandalone = this.facts.standalone === true;
    this.entities.isXml11 = this.facts.xml_version === '1.1';
    const { encoding } = this.facts;
    if (encoding) this.setup.onEncoding(encoding, this.cursor.markup.lastIndexOf(encoding));
  }

  doctype(doctype: Doctype, start: number, end: number): void {
    if (this.hasRoot || this.dtd) {
      throw new Fault(
        'invalid-doctype',
        'A document has one DOCTYPE, before its root element',
        start,
      );
    }
    if (!isQName(doctype.name)) throw invalidName(doctype.name, start);
    this.moveTo(start, end);
    const facts = doctypeFacts(doctype);
    this.facts = { ...this.facts, ...facts };
    if (doctype.subset) this.doctypeWithSubset = detached(this.cursor.markup);
    this.listener.doctype(facts.root_name, facts.public_id, facts.system_url, this.cursor);
    this.entities.mayBeIncomplete = facts.system_url !== null;
    this.dtd = new Dtd(this.entities);
    try {
      this.dtd.read(doctype.subset, doctype.subsetStart, this);
    } finally {
      this.listener.endDoctype();
    }
  }

  refuse(start: number, near: number): never {
    const { text, base } = this.cursor;
    throw diagnose(text, start, near, this.innermost, base === 0 && start === 0);
  }

  private get isOutsideRoot(): boolean {
    return this.open.length === 0 && !this.setup.isContent;
  }

  private moveTo(start: number, end: number): void {
    const { cursor } = this;
    cursor.start = start;
    cursor.end = end;
    if (cursor.base !== null) this.budget.inputRead = cursor.base + end;
  }

  private lineAt(offset: number): number {
    return this.cursor.base === null ? this.entityLine : this.setup.locator.lineAt(offset);
  }

  /** Fills `names` and `values`, and returns how many there are. */
  private readAttributes(tag: StartTag, isSimple: boolean): number {
    const { names, values, cursor } = this;
    const count = tag.attributeCount;
    for (let index = 0; index < count; index++) {
      names[index] = this.namespaces.attributeName(tag.attributeName(index), cursor.start);
      const start = tag.valueStart(index);
      values[index] = detached(
        isSimple
          ? tag.simpleValue(index)
          : this.entities.attributeValue(cursor.quotedAt(start), start),
      );
    }
    const declared = this.dtd?.attributeLists.get(tag.name);
    return declared ? this.applyDtd(declared, count) : count;
  }

  private applyDtd({ tokenized, defaults }: AttributeList, given: number): number {
    const { names, values } = this;
    const { start } = this.cursor;
    for (let index = 0; index < given && tokenized.size > 0; index++) {
      if (tokenized.has(names[index].written)) values[index] = collapseSpaces(values[index]);
    }
    if (defaults.size === 0) return given;
    const present = new Set(names.slice(0, given).map(({ written }) => written));
    let count = given;
    for (const [name, value] of defaults) {
      if (present.has(name)) continue;
      this.budget.spend(`${name}=""`.length + value.length, start);
      names[count] = this.namespaces.attributeName(name, start);
      values[count++] = value;
    }
    return count;
  }

  private declarationsAmong(count: number): Declaration[] | null {
    let declarations: Declaration[] | null = null;
    for (let index = 0; index < count; index++) {
      const prefix = this.names[index].declares;
      if (prefix !== null) (declarations ??= []).push([prefix, this.values[index]]);
    }
    return declarations;
  }

  private expectBlank(start: number, end: number): void {
    const found = this.cursor.text.slice(start, end).search(/[^ \t\r\n]/);
    if (found < 0) return;
    const where = this.hasRoot ? 'after the root element' : 'before the root element. Is this XML?';
    throw new Fault('outside-root', `There is text ${where}`, start + found);
  }

  private contentOf(start: number, end: number, opener: string, closer: string): string {
    this.moveTo(start, end);
    return detached(
      this.literal(this.cursor.text.slice(start + opener.length, end - closer.length)),
    );
  }

  /** A carriage return in an entity came from a character reference, and so it stays. */
  private literal(text: string): string {
    return this.cursor.base === null ? text : normalizeLineEnds(text, this.entities.isXml11);
  }

  private textWithReferences(start: number, end: number): void {
    const raw = this.cursor.text.slice(start, end);
    expectNoSectionEnd(raw, start);
    let text = '';
    let from = 0;
    for (let at = raw.indexOf('&'); at >= 0; at = raw.indexOf('&', from)) {
      const name = referenceAt(raw, at, start + at);
      text += this.literal(raw.slice(from, at));
      from = at + name.length + 2;
      this.moveTo(start + at, start + from);
      const replacement = this.entities.textOf(name, start + at);
      // An unread reference is an event of its own, so that a listener can tell it from text.
      if (replacement === null || this.entities.isUnread(name)) {
        this.emitText(text, start);
        if (replacement === null) this.readEntity(name);
        else this.emitText(replacement, start);
        text = '';
      } else if ((text += replacement).length > LONG_TEXT) {
        // Handing it on joins its parts, each of which takes more memory than its characters.
        this.emitText(text, start);
        text = '';
      }
    }
    this.emitText(text + this.literal(raw.slice(from)), start);
  }

  private readEntity(name: string): void {
    const outer = this.cursor;
    this.entityLine = this.lineAt(outer.start);
    if (outer.base !== null) {
      this.budget.earnNodes();
      this.listener.enterEntity(outer);
    }
    this.entities.readMarkup(name, outer.start, (text) => {
      this.cursor = new TokenCursor(text, null, this.open.length);
      tokenize({ text, closes: 0, longMarkup: -1 }, [], this);
      const unclosed = this.innermost;
      if (unclosed) throw new Fault('mismatched-tag', `<${unclosed.name}> is not closed`, 0);
    });
    this.cursor = outer;
    if (outer.base !== null) this.listener.leaveEntity(outer);
  }

  private countText(text: string, offset: number): void {
    this.textLength += text.length;
    if (this.textLength > this.limits.token_size)
      throw limitFault(this.limits, 'token_size', offset);
  }

  private emitText(text: string, offset: number): void {
    const { length } = text;
    if (length === 0) return;
    this.countText(text, offset);
    const { indents } = this;
    if (length >= indents.length || text.charCodeAt(0) !== 0x0a)
      return this.listener.text(detached(text), this.cursor);
    if (indents[length] !== text) indents[length] = detached(text);
    this.listener.text(indents[length], this.cursor);
  }
}
