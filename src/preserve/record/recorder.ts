import { BYTE_ORDER_MARK } from '../../base/characters';
import { concat } from '../../encoding/bytes';
import type { Charset } from '../../encoding/charset';
import { withStrays } from '../../encoding/strays';
import type { Token, TypedStretch } from '../../parse/listener';
import type { Reader } from '../../parse/reader';
import { hasEntityReference } from '../../parse/references';
import type { Observer } from '../../parse/targets/target';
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
  private readonly document = new SourceDocument();
  /** XML 1.1's escapes are right for either version. */
  private readonly escaper = new Escaper(null, 'strict', true);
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
  private mendedText = '';
  private mendedEnd = 0;
  private tokenStart = 0;
  private tokenEnd = 0;

  /** In an entity, a control came from a reference. In the document it must be one again. */
  private readonly spellEntityTag = (markup: string): string =>
    this.escaper.aroundControls(withSpacesForReturns(markup));

  constructor(private readonly recovers: boolean) {}

  input(text: string): void {
    this.texts.push(text);
  }

  /** Keeps the input, in case its encoding turns out to have several spellings of a character. */
  keepBytes(bytes: Uint8Array, charset: Charset | null): void {
    if (charset?.has !== null) this.bytes.push(concat([bytes]));
  }

  start(node: unknown, token: Token): void {
    const element = expectElement("The result of the target's start", node);
    this.locateToken(token, this.spellEntityTag);
    const sourceNode = this.add(element);
    sourceNode.contentStart = this.tokenEnd;
    if (element._attrib) {
      const attributes: string[] = [];
      for (const key in element._attrib) attributes.push(key, element._attrib[key]);
      sourceNode.attributes = attributes.slice();
    }
    this.open.push(sourceNode);
  }

  end(_node: unknown, token: Token): void {
    this.locateToken(token);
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

  leaf(_kind: string, node: unknown, token: Token): void {
    this.locateToken(token);
    if (!iselement(node) || node._parent === null) return;
    const sourceNode = this.add(node);
    sourceNode.text = node.text;
    sourceNode.end = this.tokenEnd;
  }

  text(text: string, token: Token): void {
    const { expansion } = this;
    if (!expansion) return;
    const isUnread = text === token.markup && hasEntityReference(text);
    if (isUnread) return void (expansion.text += text);
    // Spelt out, the text must not join what is beside the reference into CR LF or "]]>".
    if (expansion.text === '' && expansion.followsReturn && text[0] === '\n') expansion.text = '\r';
    expansion.text += this.escaper.text(text).replace(/\]$/, '&#93;');
  }

  startNamespace(prefix: string, uri: string): void {
    if (!this.document.prefixes.has(uri)) this.document.prefixes.set(uri, prefix);
  }

  doctype(token: Token): void {
    this.locateToken(token);
    // With `recover` it is a segment of its own. After a lost quote, xmldom may see it end sooner.
    const skipped = this.recovers ? token.text.length - token.end : 0;
    this.document.doctype = { start: this.tokenStart, end: this.tokenEnd + skipped };
  }

  aside(side: Side): void {
    const { document } = this;
    document.asides.push({ start: this.tokenStart, end: this.tokenEnd, side, document });
  }

  enterEntity(token: Token): void {
    this.locateToken(token);
    const { text, start } = token;
    this.expansion = { start: this.tokenStart, text: '', followsReturn: text[start - 1] === '\r' };
  }

  leaveEntity({ markup: reference }: Token): void {
    const { start, text } = this.expansion as { start: number; text: string };
    this.document.expansions.push({ start, end: start + text.length, reference });
    this.expansionTexts.push(text);
    this.growth += text.length - reference.length;
    this.expansion = null;
  }

  /** Completes the document, once the parser is closed. */
  finish({ decoder, checker: { entities } }: Reader): void {
    const { document } = this;
    document.textOfReference = (name) => entities.knownText(name);
    document.isXml11 = entities.isXml11;
    document.needsUnreadDtd = entities.standIns.size > 0;
    for (const name of entities.standIns.keys())
      if (entities.isUnread(name)) document.unread.add(`&${name};`);
    document.suppliedEntities = entities.supplied();
    const whole = this.texts.join('');
    document.hasByteOrderMark = whole.startsWith(BYTE_ORDER_MARK);
    const typed = document.hasByteOrderMark ? whole.slice(1) : whole;
    const source = this.recovers ? this.mendedText : typed;
    document.newline = /\r\n?|\n/.exec(source)?.[0] ?? '\n';
    let from = 0;
    document.expansions.forEach(({ start, reference }, index) => {
      const referenceStart = from + start - document.text.length;
      document.text += source.slice(from, referenceStart) + this.expansionTexts[index];
      from = referenceStart + reference.length;
    });
    document.text += source.slice(from);
    const record = recordOf(document.root.element);
    record.source = document;
    for (const node of [...record.prolog, ...record.epilog]) {
      const place = record.placeOf(node);
      if (place >= 0) node._asideSource = document.asides[place];
    }
    document.step = document.root.step ?? document.step;

    const { charset: read, encodingName: name } = decoder;
    if (!read) return;
    const charset = document.patches.length > 0 ? withStrays(read) : read;
    document.encoding = { name, charset };
    if (charset.has) document.bytes = new SourceBytes(concat(this.bytes), whole, charset);
  }

  mended(text: string, typed: TypedStretch | null): void {
    const start = this.mendedEnd;
    this.mendedText += text;
    const end = (this.mendedEnd = this.mendedText.length + this.growth);
    if (!typed) return;
    const { original: reference, guess, typedAttributes } = typed;
    this.document.patches.push({ start, end, reference, isGuess: guess !== null, typedAttributes });
  }

  /** Finds the current token in the document's text. Inside an entity, it adds it there. */
  private locateToken(token: Token, adapt: (markup: string) => string = String): void {
    const { expansion } = this;
    if (expansion) {
      this.tokenStart = expansion.start + expansion.text.length;
      expansion.text += adapt(token.markup);
    } else {
      this.tokenStart = (token.base as number) + token.start + this.growth;
    }
    this.tokenEnd = this.tokenStart + token.end - token.start;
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
