import { CDATA_TAG, isBlank, isSpecialTag } from '../../base/node';
import { cannotWrite } from '../../tree/describe';
import type { Element } from '../../tree/element';
import { LocalNames } from '../../tree/output/local-names';
import { Lookups } from '../../tree/names/lookups';
import { topAt } from '../../tree/top';
import { keepsSpace } from '../../tree/whitespace/prose';
import {
  repertoireOf,
  spellDeclaration,
  type OutputEncoding,
  type SpellingOptions,
} from '../options';
import { indentedCopy } from './pretty';
import { Escaper } from '../escaper';
import { spellAttributes, writeXml } from './xml';

interface Open {
  name: string;
  /** Whether whitespace in it would be content: it has text, or `xml:space` says so. */
  isVerbatim: boolean;
  hasChildren: boolean;
}

/** Spells a document one part at a time, and refuses each part that would make it ill-formed. */
export class IncrementalWriter {
  private escaper: Escaper;
  private readonly names = new LocalNames(new Lookups());
  private readonly open: Open[] = [];
  private hasBegun = false;
  private hasDoctype = false;
  private hasRoot = false;

  /** @param space - One level of indentation, or `null` for no layout. */
  constructor(
    private readonly encoding: OutputEncoding,
    private readonly space: string | null,
    private readonly spelling: SpellingOptions,
  ) {
    this.escaper = new Escaper(repertoireOf(encoding), spelling.errors);
  }

  declaration(standalone: boolean | undefined, isXml11 = false): string {
    if (this.hasBegun) throw new Error('The XML declaration must come before all else.');
    this.hasBegun = true;
    const { encoding, spelling } = this;
    this.escaper = new Escaper(repertoireOf(encoding), spelling.errors, isXml11);
    return `${spellDeclaration(encoding.name, standalone, spelling.declaration_quote, isXml11)}\n`;
  }

  doctype(doctype: string): string {
    if (this.hasDoctype || this.hasRoot)
      throw new Error('A document has one DOCTYPE, before its root.');
    this.hasDoctype = true;
    return `${this.begin()}${this.escaper.unreferenced(doctype, 'a DOCTYPE')}\n`;
  }

  start(element: Element): string {
    const { names, escaper } = this;
    const before = this.beforeNode(element);
    try {
      names.enter(element);
      names.declareScripted();
      const name = escaper.name(names.name(element.tag, true).name);
      const attributes = names.attributes();
      const isVerbatim = keepsSpace(element, this.open.at(-1)?.isVerbatim ?? false);
      this.open.push({ name, isVerbatim, hasChildren: false });
      return `${before}<${name}${spellAttributes(names.added, attributes, escaper)}>`;
    } catch (error) {
      throw cannotWrite(element, error);
    }
  }

  end(): string {
    const element = this.open.pop();
    if (!element) throw new Error('There is no open element to end.');
    this.names.leave();
    const isLaidOut = element.hasChildren && !element.isVerbatim;
    return `${isLaidOut ? this.lineStart() : ''}</${element.name}>${this.afterNode()}`;
  }

  node(element: Element, withTail: boolean, isPretty: boolean): string {
    const before = this.beforeNode(element);
    const parent = this.open.at(-1);
    const isLaidOut = this.space !== null && !parent?.isVerbatim;
    const isOnItsOwn = isPretty && this.space === null && !parent?.isVerbatim;
    const layout = { space: this.space ?? '  ', level: isLaidOut ? this.open.length : 0 };
    const isIndented = (isLaidOut || isOnItsOwn) && element.length > 0;
    const top = isIndented ? indentedCopy(topAt(element), layout) : topAt(element);
    const setup = {
      outer: this.names.bindings,
      shortEmptyElements: true,
      emptyTagSpace: this.spelling.empty_tag_space,
      skipsTail: true,
    };
    const markup = writeXml(top, this.escaper, setup).join('');
    const { tail } = element;
    const keepsTail = withTail && tail !== null && !(isLaidOut && isBlank(tail));
    const written = before + markup + (keepsTail ? this.text(tail) : '');
    return written + (isOnItsOwn && !parent?.isVerbatim ? '\n' : this.afterNode());
  }

  text(text: string): string {
    const parent = this.open.at(-1);
    if (parent) parent.isVerbatim ||= text !== '';
    else if (isBlank(text)) return this.begin() + text;
    else throw new Error('Text cannot stand outside the root element.');
    try {
      return this.escaper.text(text, 'a text in it');
    } catch (cause) {
      throw new TypeError(`Cannot write <${parent.name}>: ${(cause as Error).message}.`, { cause });
    }
  }

  /** Throws unless what was spelt is a whole document. */
  finish(): void {
    const unclosed = this.open.at(-1);
    if (unclosed)
      throw new Error(`The document is not complete: <${unclosed.name}> is still open.`);
    if (!this.hasRoot) throw new Error('The document is not complete: it has no root element.');
  }

  /** Starts the output, with an XML declaration unless the encoding is UTF-8 or ASCII. */
  private begin(): string {
    if (!this.hasBegun && !/^(utf8|ascii)$/.test(this.encoding.charset.id))
      return this.declaration(undefined);
    this.hasBegun = true;
    return '';
  }

  private beforeNode(node: Element): string {
    const parent = this.open.at(-1);
    if (parent) {
      parent.hasChildren = true;
      parent.isVerbatim ||= node.tag === CDATA_TAG;
      return parent.isVerbatim ? '' : this.lineStart();
    }
    if (node.tag === CDATA_TAG)
      throw new Error('A CDATA section cannot stand outside the root element.');
    if (!isSpecialTag(node.tag)) {
      if (this.hasRoot)
        throw new Error(`A document has one root, so <${node.tag}> cannot be another.`);
      this.hasRoot = true;
    }
    return this.begin();
  }

  private afterNode(): string {
    return this.open.length === 0 ? this.lineStart() : '';
  }

  private lineStart(): string {
    return this.space === null ? '' : `\n${this.space.repeat(this.open.length)}`;
  }
}
