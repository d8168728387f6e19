import type { Attributes } from '../tree/attributes';
import type { NamespaceInfo } from '../tree/names/scope';

/** Where the markup of an event stands. The object is used again for the next event. */
export interface Token {
  /** The text that is being read: a segment of the document, or an entity's replacement. */
  readonly text: string;
  /** Where that text starts in the document, or `null` for an entity. */
  readonly base: number | null;
  /** The offsets of the markup in that text, and the markup itself. */
  readonly start: number;
  readonly end: number;
  readonly markup: string;
}

/** What the input had in the place of a stretch that `recover` has mended. */
export interface TypedStretch {
  original: string;
  /** The first repair that had to guess the document's structure. */
  guess: object | null;
  /** In a start tag, how each attribute that was mended had been typed. */
  typedAttributes: ReadonlyMap<string, string> | null;
}

/** Takes a document's events, once they are checked and resolved. */
export interface Listener {
  /** The text as it is decoded, with any byte order mark. */
  input(text: string): void;
  /** With `recover`, each stretch as it was read. `typed` is there if the input had something else. */
  mended(text: string, typed: TypedStretch | null): void;
  doctype(name: string, publicId: string | null, systemId: string | null, token: Token): void;
  /** The comments and PIs since `doctype` were those of its subset. */
  endDoctype(): void;
  startNamespace(prefix: string, uri: string): void;
  endNamespace(prefix: string): void;
  start(
    tag: string,
    attributes: Attributes | null,
    namespaces: NamespaceInfo,
    line: number,
    token: Token,
  ): void;
  end(tag: string, token: Token): void;
  /** One run of text may come in several calls. */
  text(text: string, token: Token): void;
  cdata(text: string, token: Token): void;
  comment(text: string, token: Token): void;
  instruction(target: string, data: string, token: Token): void;
  /** Around the events of an entity that has markup in it. Entities inside it are not reported. */
  enterEntity(reference: Token): void;
  leaveEntity(reference: Token): void;
}
