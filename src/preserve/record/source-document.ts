import { cached } from '../../base/memo';
import { isSpecialTag } from '../../base/node';
import type { OutputEncoding } from '../../serialize/options';
import type { Side } from '../../tree/document-record';
import { TypedText, type Span } from './places';
import type { SourceBytes } from './source-bytes';
import type { SourceNode } from './source-node';

/** Where the expansion of an entity with markup stands in the text, and the reference to it. */
export interface Expansion extends Span {
  reference: string;
}

/** Where a stretch that `recover` has mended stands in the text. Its `reference` is what was typed. */
export interface Patch extends Expansion {
  isGuess: boolean;
  /** In a start tag, how each attribute that was mended had been typed. */
  typedAttributes: ReadonlyMap<string, string> | null;
}

/** Where a comment or a PI around the root stands. It has no source node. */
export interface AsideSource extends Span {
  side: Side;
  document: SourceDocument;
}

/** A document that was read with `preserve`. The recorder fills it in. */
export class SourceDocument {
  /**
   * The source without its byte order mark. Entities that hold markup are spelt out in it, so that
   * every node has a place. The output puts the references back wherever nothing changed.
   */
  text = '';
  readonly expansions: Expansion[] = [];
  /** With `recover`, the text is the mended one, and these say what was typed. */
  readonly patches: Patch[] = [];
  /** What `&name;` stood for in text. */
  textOfReference!: (name: string) => string | undefined;
  /** The references, such as `&product;`, to entities that were not read. In the tree they are text. */
  readonly unread = new Set<string>();
  /** Whether it refers to any entity that only an unread DTD declares, HTML's names included. */
  needsUnreadDtd = false;
  /** `XMLParser.entity`, as it was for the parse. */
  suppliedEntities: Record<string, string> = {};
  isXml11 = false;
  hasByteOrderMark = false;
  /** The encoding that its bytes were in, or `null` if it was given as a string. */
  encoding: OutputEncoding | null = null;
  /** Only for a legacy encoding. */
  bytes: SourceBytes | null = null;
  root!: SourceNode;
  /** Where its DOCTYPE stands, if it has one. */
  doctype: Span | null = null;
  readonly asides: AsideSource[] = [];
  newline = '\n';
  /** The indentation of the root's children. */
  step = '  ';
  /** The first prefix that it gives each namespace. */
  readonly prefixes = new Map<string, string>();

  private hasNumeric: boolean | undefined;
  private typedText: TypedText | undefined;
  private allElements: SourceNode[] | undefined;
  private readonly facts = new Map<unknown, unknown>();

  get typed(): TypedText {
    return (this.typedText ??= new TypedText(this));
  }

  /** All elements, in document order. */
  get elements(): readonly SourceNode[] {
    if (this.allElements) return this.allElements;
    this.allElements = [];
    const waiting = [this.root];
    for (let next = waiting.pop(); next; next = waiting.pop()) {
      if (!isSpecialTag(next.tag)) this.allElements.push(next);
      for (const child of next.children.toReversed()) waiting.push(child);
    }
    return this.allElements;
  }

  /** Something that holds for the whole file. It is read once, when it is first asked for. */
  fact<Fact>(read: (document: SourceDocument) => Fact): Fact {
    return cached(this.facts, read, () => read(this)) as Fact;
  }

  /** Most files have none, which spares the search for how each character is spelt. */
  get hasNumericReferences(): boolean {
    return (this.hasNumeric ??= this.text.includes('&#'));
  }
}
