import { C14NWriterTarget } from '../../serialize/c14n/target';
import { newAttributes, type Attributes } from '../../tree/attributes';
import type { Side } from '../../tree/document-record';
import { ElementNode, iselement, type Element } from '../../tree/element';
import type { NamespaceInfo } from '../../tree/names/scope';
import type { Listener, Token, TypedStretch } from '../listener';
import type { LxmlOptions } from '../parser-options';
import { TreeBuilder } from './tree-builder';

/** Takes a parser's events in place of a `TreeBuilder`, as a SAX handler does. All are optional. */
export interface ParserTarget<Result = unknown> {
  /** An element opens. */
  start?(tag: string, attrib: Attributes): unknown;
  /** An element closes. */
  end?(tag: string): unknown;
  /** Text. One run of it may come in several calls. */
  data?(text: string): unknown;
  /** A CDATA section. Without this method it goes to `data`. */
  cdata?(text: string): unknown;
  /** A comment. */
  comment?(text: string): unknown;
  /** A processing instruction. */
  pi?(target: string, text: string): unknown;
  /** A prefix is declared, just before `start`. The default namespace has the prefix `''`. */
  start_ns?(prefix: string, uri: string): unknown;
  /** A prefix goes out of scope, just after `end`. */
  end_ns?(prefix: string): unknown;
  /** The DOCTYPE. */
  doctype?(name: string, pubid: string | null, system: string | null): unknown;
  /** The document has ended. What this returns, the parser's `close` returns. */
  close?(): Result;
}

/** @internal Watches a parse. It is told of each event after the target, with what that made. */
export interface Observer extends Partial<
  Pick<
    Listener,
    'input' | 'mended' | 'text' | 'startNamespace' | 'endNamespace' | 'enterEntity' | 'leaveEntity'
  >
> {
  start?(node: unknown, token: Token): void;
  end?(node: unknown, token: Token): void;
  leaf?(kind: 'comment' | 'pi' | 'cdata', node: unknown, token: Token, text?: string): void;
  doctype?(token: Token): void;
  /** After `leaf`, for a comment or a PI that stands beside the root. */
  aside?(side: Side, node: Element, token: Token): void;
  close?(): void;
}

/** @internal Passes the reader's events on to a target, under Python's method names. */
export class TargetDriver implements Listener {
  /** The target, if we may make its elements ourselves and so spare it a copy of the attributes. */
  private readonly builder: TreeBuilder | null;
  /** Canonical XML needs the prefixes as written, and leaves out all of the DTD. */
  private readonly canonical: C14NWriterTarget | null;
  private isInDoctype = false;
  private depth = 0;
  private side: Side = 'prolog';

  constructor(
    private readonly target: ParserTarget,
    private readonly options: LxmlOptions,
    readonly observers: Observer[],
  ) {
    const isPlain =
      target instanceof TreeBuilder &&
      target.start === TreeBuilder.prototype.start &&
      !target._options.element_factory;
    this.builder = isPlain ? target : null;
    this.canonical = target instanceof C14NWriterTarget ? target : null;
  }

  close(): void {
    for (const observer of this.observers) observer.close?.();
  }

  input(text: string): void {
    for (const observer of this.observers) observer.input?.(text);
  }

  mended(text: string, typed: TypedStretch | null): void {
    for (const observer of this.observers) observer.mended?.(text, typed);
  }

  start(
    tag: string,
    attributes: Attributes | null,
    namespaceInfo: NamespaceInfo,
    line: number,
    token: Token,
  ): void {
    let node: unknown;
    if (this.builder) {
      const element = new ElementNode(tag);
      element._attrib = attributes;
      node = this.builder._open(element);
    } else {
      if (this.canonical) this.canonical._namespaces = namespaceInfo;
      node = this.target.start?.(tag, attributes ?? newAttributes());
    }
    if (iselement(node)) {
      node._namespaces = namespaceInfo;
      node._line = line;
    }
    this.side = 'epilog';
    this.depth++;
    for (const observer of this.observers) observer.start?.(node, token);
  }

  end(tag: string, token: Token): void {
    const node = this.target.end?.(tag);
    this.depth--;
    for (const observer of this.observers) observer.end?.(node, token);
  }

  text(text: string, token: Token): void {
    this.target.data?.(text);
    for (const observer of this.observers) observer.text?.(text, token);
  }

  cdata(text: string, token: Token): void {
    const { target } = this;
    const node = target.cdata?.(text);
    if (!target.cdata && text !== '') target.data?.(text);
    for (const observer of this.observers) observer.leaf?.('cdata', node, token, text);
  }

  comment(text: string, token: Token): void {
    if (this.options.remove_comments || (this.isInDoctype && this.canonical)) return;
    const node = this.target.comment?.(text);
    this.commentOrInstruction('comment', node, token);
  }

  instruction(target: string, data: string, token: Token): void {
    if (this.options.remove_pis || (this.isInDoctype && this.canonical)) return;
    const node = this.target.pi?.(target, data);
    this.commentOrInstruction('pi', node, token);
  }

  doctype(name: string, publicId: string | null, systemId: string | null, token: Token): void {
    this.target.doctype?.(name, publicId, systemId);
    for (const observer of this.observers) observer.doctype?.(token);
    this.isInDoctype = true;
  }

  endDoctype(): void {
    this.isInDoctype = false;
  }

  startNamespace(prefix: string, uri: string): void {
    this.target.start_ns?.(prefix, uri);
    for (const observer of this.observers) observer.startNamespace?.(prefix, uri);
  }

  endNamespace(prefix: string): void {
    this.target.end_ns?.(prefix);
    for (const observer of this.observers) observer.endNamespace?.(prefix);
  }

  enterEntity(reference: Token): void {
    for (const observer of this.observers) observer.enterEntity?.(reference);
  }

  leaveEntity(reference: Token): void {
    for (const observer of this.observers) observer.leaveEntity?.(reference);
  }

  private commentOrInstruction(kind: 'comment' | 'pi', node: unknown, token: Token): void {
    for (const observer of this.observers) observer.leaf?.(kind, node, token);
    if (this.depth > 0 || this.isInDoctype || !iselement(node)) return;
    for (const observer of this.observers) observer.aside?.(this.side, node, token);
  }
}
