import { BYTE_ORDER_MARK } from '../../base/characters';
import { concat } from '../../encoding/bytes';
import { withStrays } from '../../encoding/strays';
import type { Reader } from '../../parse/reader';
import type { Draft } from '../../parse/recover/draft';
import type { Observer } from '../../parse/targets/target';
import { TreeBuilder } from '../../parse/targets/tree-builder';
import { SectionKeeper } from '../../parse/targets/tree-options';
import type { XMLParser } from '../../parse/xml-parser';
import { Escaper } from '../../serialize/escaper';
import { recordOf, type Side } from '../../tree/document-record';
import { expectElement, iselement, type Element } from '../../tree/element';
import { SourceBytes } from './source-bytes';
import { SourceDocument } from './source-document';
import { SourceNode } from './source-node';

/** In an entity, CR LF in a value is two spaces. In the document it would be one. */
const withSpacesForReturns = (markup: string): string => markup.replaceAll('\r', ' ');

/** Watches a parse, and gives each node its {@link SourceNode}. */
export class Recorder implements Observer {
  private readonly document: SourceDocument;
  private readonly reader: Reader;
  private readonly escaper = new Escaper(null);
  private readonly texts: string[] = [];
  private readonly bytes: Uint8Array[] = [];
  private readonly open: SourceNode[] = [];

  /** The expansion so far of the entity being read, and where it starts. */
  private expansion: { start: number; text: string; followsReturn: boolean } | null = null;
  /** How much longer the expansions so far have made the text. */
  private growth = 0;
  /** The text of each of the document's `expansions`. */
  private readonly expansionTexts: string[] = [];
  /** With `recover`, the text that the parser has read, and how long it is in the document. */
  private mended = '';
  private mendedEnd = 0;
  private tokenStart = 0;
  private tokenEnd = 0;

  constructor(parser: XMLParser<unknown>) {
    if (!(parser.target instanceof TreeBuilder)) {
      throw new TypeError('preserve needs a parser whose target is a TreeBuilder.');
    }
    this.reader = parser._reader;
    const { entities } = this.reader.checker;
    this.document = new SourceDocument((name) => entities.knownText(name));
    // The source has its CDATA sections anyway.
    const others = parser._driver.observers.filter((each) => !(each instanceof SectionKeeper));
    parser._driver.observers = [...others, this];
    this.reader.onText = (text) => this.texts.push(text);
    const { recovery } = this.reader;
    if (recovery) recovery.onMended = (text, draft) => this.addMended(text, draft);
    this.document.suppliedEntities = parser.entity;
  }

  /** Keeps the input, in case its encoding turns out to have several spellings of a character. */
  keepBytes(bytes: Uint8Array): void {
    if (this.reader.decoder.charset?.has !== null) this.bytes.push(concat([bytes]));
  }

  start(node: unknown): void {
    const element = expectElement("The result of the target's start", node);
    this.locateToken(withSpacesForReturns);
    const sourceNode = this.add(element);
    sourceNode.contentStart = this.tokenEnd;
    if (element._attrib) {
      const attributes: string[] = [];
      for (const key in element._attrib) attributes.push(key, element._attrib[key]);
      sourceNode.attributes = attributes.slice();
    }
    this.open.push(sourceNode);
  }

  end(): void {
    this.locateToken(String);
    const sourceNode = this.open.pop() as SourceNode;
    sourceNode.contentEnd = this.tokenStart;
    sourceNode.end = this.tokenEnd;
    // Only now has the builder placed all the text.
    sourceNode.text = sourceNode.element.text;
    for (const child of sourceNode.children) child.tail = child.element.tail;
    // A grown array has room to spare, which adds up over a large tree.
    if (sourceNode.children.length > 1) sourceNode.children = sourceNode.children.slice();
    if (this.open.length === 0) this.document.root = sourceNode;
  }

  leaf(_kind: string, node: unknown): void {
    this.locateToken(String);
    if (!iselement(node) || node._parent === null) return;
    const sourceNode = this.add(node);
    sourceNode.text = node.text;
    sourceNode.end = this.tokenEnd;
  }

  text(text: string): void {
    const { expansion } = this;
    if (!expansion) return;
    // Spelt out, the text must not join what is beside the reference into CR LF or "]]>".
    if (expansion.text === '' && expansion.followsReturn && text[0] === '\n') expansion.text = '\r';
    expansion.text += this.escaper.text(text).replace(/\]$/, '&#93;');
  }

  startNamespace(prefix: string, uri: string): void {
    if (!this.document.prefixes.has(uri)) this.document.prefixes.set(uri, prefix);
  }

  doctype(): void {
    this.locateToken(String);
    // With `recover` it is a segment of its own. After a lost quote, xmldom may see it end sooner.
    const { text, end } = this.reader.checker.source;
    const skipped = this.reader.recovery ? text.length - end : 0;
    this.document.doctype = { start: this.tokenStart, end: this.tokenEnd + skipped };
  }

  aside(side: Side): void {
    const { asides } = this.document;
    asides.push({ start: this.tokenStart, end: this.tokenEnd, side });
  }

  enterEntity(): void {
    this.locateToken(String);
    const { text, start } = this.reader.checker.source;
    this.expansion = { start: this.tokenStart, text: '', followsReturn: text[start - 1] === '\r' };
  }

  leaveEntity(): void {
    const { start, text } = this.expansion as { start: number; text: string };
    const reference = this.reader.checker.source.markup;
    this.document.expansions.push({ start, end: start + text.length, reference });
    this.expansionTexts.push(text);
    this.growth += text.length - reference.length;
    this.expansion = null;
  }

  /** Completes the document, once the parser is closed. */
  finish(): void {
    const { document } = this;
    const whole = this.texts.join('');
    document.hasByteOrderMark = whole.startsWith(BYTE_ORDER_MARK);
    const typed = document.hasByteOrderMark ? whole.slice(1) : whole;
    const source = this.reader.recovery ? this.mended : typed;
    document.newline = /\r\n?|\n/.exec(source)?.[0] ?? '\n';
    let from = 0;
    document.expansions.forEach(({ start, reference }, index) => {
      const referenceStart = from + start - document.text.length;
      document.text += source.slice(from, referenceStart) + this.expansionTexts[index];
      from = referenceStart + reference.length;
    });
    document.text += source.slice(from);
    recordOf(document.root.element).source = document;
    document.step = document.root.step ?? document.step;

    const { charset: read, encodingName: name } = this.reader.decoder;
    if (!read) return;
    const charset = document.patches.length > 0 ? withStrays(read) : read;
    document.encoding = { name, charset };
    if (charset.has) document.bytes = new SourceBytes(concat(this.bytes), whole, charset);
  }

  private addMended(text: string, draft: Draft | null): void {
    const start = this.mendedEnd;
    this.mended += text;
    const end = (this.mendedEnd = this.mended.length + this.growth);
    if (!draft) return;
    const { original: reference, guess, typedAttributes } = draft;
    this.document.patches.push({ start, end, reference, isGuess: guess !== null, typedAttributes });
  }

  /** Finds the current token in the document's text. Inside an entity, it adds it there. */
  private locateToken(adapt: (markup: string) => string): void {
    const { source } = this.reader.checker;
    const { expansion } = this;
    if (expansion) {
      this.tokenStart = expansion.start + expansion.text.length;
      expansion.text += adapt(source.markup);
    } else {
      this.tokenStart = (source.base as number) + source.start + this.growth;
    }
    this.tokenEnd = this.tokenStart + source.end - source.start;
  }

  private add(node: Element): SourceNode {
    const parent = this.open.length > 0 ? this.open[this.open.length - 1] : null;
    const sourceNode = new SourceNode(this.document, node, parent, this.tokenStart);
    node._origin = sourceNode;
    if (parent === null) return sourceNode;
    sourceNode.index = parent.children.length;
    if (sourceNode.index === 0) parent.children = [sourceNode];
    else (parent.children as SourceNode[]).push(sourceNode);
    return sourceNode;
  }
}
