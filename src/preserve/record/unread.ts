/** Finds the references to entities that were not read. In the tree they look like any other text. */
import type { Element } from '../../tree/element';
import { hasLineEnd } from '../../tree/whitespace/prose';
import { isLayout, piecesOf, REFERENCE, replacePieces } from './pieces';
import type { SourceDocument } from './source-document';
import type { SourceNode } from './source-node';

/** The unread references in a stretch of the source, in their order. */
export function unreadIn(markup: string, { unread }: SourceDocument): string[] {
  if (unread.size === 0) return [];
  return piecesOf(markup)
    .flatMap(({ kind, raw }) =>
      kind === 'text' || kind === 'tag' ? (raw.match(REFERENCE) ?? []) : [],
    )
    .filter((each) => unread.has(each));
}

/** A gap, with each unread reference replaced. */
export function replaceUnread(
  gap: string,
  { unread }: SourceDocument,
  replace: (reference: string) => string,
): string {
  const inText = (each: string): string => (unread.has(each) ? replace(each) : each);
  return replacePieces(gap, ({ kind, raw }) =>
    kind === 'text' ? raw.replace(REFERENCE, inText) : raw,
  );
}

/** The unread references directly in an element's content. */
export interface UnreadContent {
  references: ReadonlySet<string>;
  areBlockEntities: boolean;
}

/** A reference that a space parts from the tag before it is a word in a sentence. */
function holdsOnlyBlockEntities(gap: string, document: SourceDocument): boolean {
  return isLayout(replaceUnread(gap, document, () => '')) && !/^[ \t]+&/.test(gap);
}

function contentOf(node: SourceNode): UnreadContent {
  if (node.unreadContent) return node.unreadContent;
  const { children, document, gaps } = node;
  const references = new Set(unreadIn(gaps.join(''), document));
  const areBlockEntities =
    references.size > 0 &&
    (children.length > 0 || hasLineEnd(gaps[0])) &&
    gaps.every((gap) => holdsOnlyBlockEntities(gap, document));
  return (node.unreadContent = { references, areBlockEntities });
}

/**
 * Whether the only text in an element is unread references that stand between elements or on lines.
 * Such a reference is a block entity: it most likely stands for elements, and is laid out like a PI.
 */
export function holdsBlockEntities(node: SourceNode | null | undefined): boolean {
  return !!node && node.document.unread.size > 0 && contentOf(node).areBlockEntities;
}

/** The unread references that stood in a node's tail. */
export function unreadAfter({ parent, index, document }: SourceNode): string[] {
  return parent && document.unread.size > 0 ? unreadIn(parent.gap(index + 1), document) : [];
}

/** One of the unread references that an element was read with and still has, or `null`. */
export function findUnread(element: Element, node: SourceNode, withTail: boolean): string | null {
  const { document, parent } = node;
  if (document.unread.size === 0) return null;
  const inTag = new Set(unreadIn(node.startTag, document));
  const among = (references: ReadonlySet<string>, value: unknown): string[] =>
    (String(value).match(REFERENCE) ?? []).filter((each) => references.has(each));
  const found = [
    ...element.items().flatMap(([, value]) => among(inTag, value)),
    ...among(contentOf(node).references, element.text),
    ...(withTail && parent ? among(contentOf(parent).references, element.tail) : []),
  ];
  return found[0] ?? null;
}

export const doctypeOf = ({ doctype, text }: SourceDocument): string =>
  doctype ? text.slice(doctype.start, doctype.end) : '';

/** What a DOCTYPE says after the name of the root, with each run of whitespace as one space. */
const dtdIn = (doctype: string): string =>
  doctype
    .replace(/^\s*<!DOCTYPE\s+[^\s[>]+/, '')
    .replace(/\s+/g, ' ')
    .trim();

/** Whether a document's unread references mean the same under this DOCTYPE. */
export function hasSameDtd(document: SourceDocument, doctype: string): boolean {
  return document.doctype !== null && dtdIn(doctypeOf(document)) === dtdIn(doctype);
}
