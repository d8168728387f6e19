import { wrongType } from '../base/arguments';
import { COMMENT_TAG, isBlank, isSpecialTag, PI_TAG } from '../base/node';
import type { TagFormat } from './whitespace/formatting';
import type { Element } from './element';

/** What a document said of itself before its root element. The names are lxml's. */
export interface DocInfo {
  /** The version in the XML declaration, or `'1.0'`. */
  readonly xml_version: string;
  /** The encoding in the declaration, or else the one that the document was read in. */
  readonly encoding: string;
  /** `standalone` in the declaration, or `null` if it was not given. */
  readonly standalone: boolean | null;
  /** The DOCTYPE without its internal subset, or `''`. It suits the `doctype` write option. */
  readonly doctype: string;
  /** The name in the DOCTYPE, or else the root's name without its namespace. */
  readonly root_name: string;
  /** The public identifier in the DOCTYPE, or `null`. */
  readonly public_id: string | null;
  /** The system identifier in the DOCTYPE, or `null`. */
  readonly system_url: string | null;
  /** The path that the document was read from, or `null`. */
  readonly URL: string | null;
}

export type Side = 'prolog' | 'epilog';

/** The document that a comment or a PI was last put in the prolog or epilog of. */
const documentOf = new WeakMap<Element, DocumentRecord>();

const isAside = (node: unknown): boolean =>
  [COMMENT_TAG, PI_TAG].includes((node as Element | null)?.tag as string);

/** Returns the nodes, if they can stand beside a root. */
export function expectAsides(side: Side, nodes: unknown): Element[] {
  if (!Array.isArray(nodes)) throw wrongType(`The ${side}`, 'an array', nodes);
  for (const node of nodes as Element[]) {
    if (!isAside(node)) throw wrongType(`Each node of the ${side}`, 'a Comment or a PI', node);
    if (!isBlank(node.tail))
      throw new TypeError(`A node of the ${side} cannot have text in its tail.`);
  }
  return nodes as Element[];
}

/** All that a document has besides its elements. Its root and its trees share one. */
export class DocumentRecord {
  /** What the declaration and the DOCTYPE said, and the path that it was read from. */
  facts: Partial<DocInfo> = {};
  /** The DOCTYPE as it was spelt, if it has an internal subset. XSLT's `id()` needs that. */
  doctypeWithSubset = '';
  /** What `preserve` remembers of the source. The tree only carries it. */
  source: { readonly prefixes: ReadonlyMap<string, string> } | null = null;
  /** The `ParseError` of each repair that `recover` made. */
  repairs: readonly Error[] = [];
  /** Whether the formatter has asked for a line for each part around the root, and a last line end. */
  wantsLines = false;
  /** What it has asked for inside the start tags. */
  tagFormat: TagFormat | null = null;
  /** The comments and PIs before the root. */
  prolog: Element[] = [];
  /** Those after it. */
  epilog: Element[] = [];
  /** For each of them that was parsed: its text then, and its index among them in the source. */
  private asRead = new Map<Element, { text: string | null; place: number }>();

  /** Adds a node that the parser has read. */
  read(side: Side, node: Element): void {
    this[side].push(node);
    documentOf.set(node, this);
    this.asRead.set(node, { text: node.text, place: this.asRead.size });
  }

  /** Where among the source's comments and PIs around the root a node was, or -1. */
  placeOf(node: Element): number {
    return this.asRead.get(node)?.place ?? -1;
  }

  /** Whether a script has made or changed the node. */
  isEdited(node: Element): boolean {
    return !this.asRead.has(node) || this.asRead.get(node)?.text !== node.text;
  }

  /** The nodes of one side, to be written. Scripts change the arrays directly, so they are checked. */
  checked(side: Side): Element[] {
    return expectAsides(side, this[side]);
  }

  /** Whether a tree keeps this record when it gets another root. */
  get outlastsRoot(): boolean {
    return (
      this.source !== null || [...this.prolog, ...this.epilog].some((node) => this.isEdited(node))
    );
  }

  /** The record for a copy of the root. */
  copy(): DocumentRecord {
    const { facts, doctypeWithSubset, source, repairs } = this;
    const copy = Object.assign(new DocumentRecord(), { facts, doctypeWithSubset, source, repairs });
    for (const side of ['prolog', 'epilog'] as const) {
      for (const node of this.checked(side)) {
        const twin = node.copy();
        const asRead = this.asRead.get(node);
        copy[side].push(twin);
        documentOf.set(twin, copy);
        if (asRead) copy.asRead.set(twin, asRead);
      }
    }
    return copy;
  }
}

/** The record of a root. A built document gets one when it is first asked for. */
export function recordOf(root: Element): DocumentRecord {
  return (root._document ??= new DocumentRecord());
}

/** Takes a node out of the prolog or epilog that holds it, before it is moved to this root's tree. */
export function takeFromBesideRoot(node: Element, root: Element): void {
  if (!isAside(node)) return;
  // Scripts can push to the arrays directly, so `documentOf` may not know the node.
  for (const record of [documentOf.get(node), root._document]) {
    for (const nodes of record ? [record.prolog, record.epilog] : [])
      if (nodes.includes(node)) nodes.splice(nodes.indexOf(node), 1);
  }
  documentOf.delete(node);
}

/** Moves a comment or a PI to just before or just after a root. */
export function putBesideRoot(root: Element, node: Element, side: Side): void {
  if (isSpecialTag(root.tag) || !isAside(node)) {
    throw new TypeError(
      `<${root.tag}> has no parent, and so no siblings. Only a Comment or a PI can stand beside a root.`,
    );
  }
  // No text can stand beside a root, so the tail stays in the old parent.
  node._parent?.remove(node, { keep_tail: true });
  takeFromBesideRoot(node, root);
  const record = recordOf(root);
  documentOf.set(node, record);
  if (side === 'prolog') record.prolog.push(node);
  else record.epilog.unshift(node);
}

/** A root, between the comments and PIs that its record has around it. */
export function withAsides(root: Element, record: DocumentRecord | null): Element[] {
  return record ? [...record.checked('prolog'), root, ...record.checked('epilog')] : [root];
}
