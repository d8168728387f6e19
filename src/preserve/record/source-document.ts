import type { OutputEncoding } from '../../serialize/options';
import type { Side } from '../../tree/document-record';
import type { SourceBytes } from './source-bytes';
import type { SourceNode } from './source-node';

/** Where the expansion of an entity with markup stands in the text, and the reference to it. */
export interface Expansion {
  start: number;
  end: number;
  reference: string;
}

/** Where a stretch that `recover` has mended stands in the text. Its `reference` is what was typed. */
export interface Patch extends Expansion {
  isGuess: boolean;
  /** In a start tag, how each attribute that was mended had been typed. */
  typedAttributes: ReadonlyMap<string, string> | null;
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
  doctype: { start: number; end: number } | null = null;
  /** Where the comments and PIs around the root stand. */
  readonly asides: { start: number; end: number; side: Side }[] = [];
  newline = '\n';
  /** The indentation of the root's children. */
  step = '  ';
  /** The first prefix that it gives each namespace. */
  readonly prefixes = new Map<string, string>();

  private hasNumeric: boolean | undefined;

  /** Most files have none, which spares the search for how each character is spelt. */
  get hasNumericReferences(): boolean {
    return (this.hasNumeric ??= this.text.includes('&#'));
  }
}
