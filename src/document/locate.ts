import { bind } from '../base/signature';
import { isSpecialTag } from '../base/node';
import type { Span } from '../preserve/record/places';
import { firstWhere } from '../base/sorted';
import type { AsideSource, SourceDocument } from '../preserve/record/source-document';
import { sourceNodeOf, type SourceNode } from '../preserve/record/source-node';
import { keyOf, splitStartTag } from '../preserve/style/tag-parts';
import { expectElement, type Element } from '../tree/element';
import { keysFor } from '../tree/names/attribute-names';
import { nameOf, type QName } from '../tree/names/qname';

/** Where something stood in a preserved source. */
export interface SourceLocation {
  /** The index of its first character in the decoded text. A byte order mark counts as one. */
  start: number;
  /** The index after its last character. */
  end: number;
  /** The line of its start, from 1. */
  line: number;
  /** The column of its start, in characters from 0. */
  column: number;
}

/**
 * Where a node, or one of its attributes, stood in the source that was read with `preserve`. Edits do not
 * change the answer. It is `null` for what was not read that way, such as a copy or a DTD's default.
 */
export function locate(element: Element, attribute?: string | QName | null): SourceLocation | null;
export function locate(...args: unknown[]): SourceLocation | null {
  const [given, attribute] = bind<[unknown, unknown]>('locate(element, attribute)', args);
  const element = expectElement('The first argument of locate', given);
  const name = (attribute ?? null) === null ? null : nameOf('The name of an attribute', attribute);
  const node = sourceNodeOf(element);
  if (name === null) {
    const read = node?.element === element ? node : (element._asideSource as AsideSource | null);
    return read ? locationOf(read.document.typed.spanOf(read), read.document) : null;
  }
  if (node?.element !== element || isSpecialTag(node.tag)) return null;
  const spans = (node.attributeSpans ??= attributeSpans(node));
  const span = spans.get(name) ?? spans.get(keysFor(element, name)[0]);
  return span ? locationOf(span, node.document) : null;
}

function locationOf({ start, end }: Span, document: SourceDocument): SourceLocation {
  const mark = document.hasByteOrderMark ? 1 : 0;
  return { start: start + mark, end: end + mark, ...document.typed.positionOf(start) };
}

/** Where each attribute was typed, by its name as written and by its key in `attrib`. */
function attributeSpans(node: SourceNode): Map<string, Span> {
  const spans = new Map<string, Span>();

  const typed = node.document.typed;
  const tag = typed.spanOf({ start: node.start, end: node.contentStart });
  const typedTag = typed.text.slice(tag.start, tag.end);
  const { patches } = node.document;
  const patch = patches.at(firstWhere(patches, ({ end }) => end > node.start));
  const parts = splitStartTag(node.startTag);
  let from = parts.name.length + 1;
  for (const { name, equals, quoted } of parts.attributes) {
    const mended = name + equals + quoted;
    const spelling = patch?.typedAttributes?.get(mended) ?? mended;
    const at = typedTag.indexOf(spelling, from);
    if (at >= 0) from = at + spelling.length;
    // In an entity, or where `recover` had to guess, it has no place of its own.
    const span = at < 0 ? tag : { start: tag.start + at, end: tag.start + from };
    spans.set(name, span).set(keyOf(name, node), span);
  }
  return spans;
}
