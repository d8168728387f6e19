/** What a source shows of where its prose is. `isProse` weighs that with what the tree shows. */

import { cached } from '../../base/memo';
import { isSpecialTag } from '../../base/node';
import {
  type Evidence,
  hasInlineSpace,
  hasLineEnd,
  hasOnlyLines,
  holdsLines,
  holdsText,
  NO_EVIDENCE,
  textsIn,
} from '../../tree/whitespace/prose';
import { isLayout } from './pieces';
import type { SourceDocument } from './source-document';
import type { SourceNode } from './source-node';
import { doctypeOf, holdsBlockEntities, replaceUnread } from './unread';

const isElement = ({ tag }: SourceNode): boolean => !isSpecialTag(tag);

const textsAsRead = ({ text, children }: SourceNode): (string | null)[] => textsIn(text, children);

export const hasText = (node: SourceNode): boolean =>
  isElement(node) && !holdsBlockEntities(node) && holdsText(textsAsRead(node), node.children);

/** Whether the children stand on lines, and no text stands among them. */
export const hasLines = (node: SourceNode): boolean =>
  node.children.length > 0 && !hasText(node) && textsAsRead(node).some(hasLineEnd);

/** The tags of a document that have to do with text. */
interface TextTags {
  /** The elements that hold text, or spaced words, by their tag. */
  holders: Map<string, SourceNode[]>;
  /** Those of their tags that hold text. */
  withText: Set<string>;
  /** The elements that hold text beside elements, their tags, and the tags of those elements. */
  sentences: Set<SourceNode | null>;
  mixed: Set<string>;
  inline: Set<string>;
}

function readTextTags({ elements }: SourceDocument): TextTags {
  const tags: TextTags = {
    holders: new Map(),
    withText: new Set(),
    sentences: new Set(),
    mixed: new Set(),
    inline: new Set(),
  };
  for (const node of elements) {
    const isText = hasText(node);
    if (!isText && (!hasInlineSpace(node.children) || hasLines(node))) continue;
    cached(tags.holders, node.tag, () => []).push(node);
    const inner = node.children.filter(isElement);
    for (const { tag } of inner) tags.inline.add(tag);
    if (isText) tags.withText.add(node.tag);
    if (isText && inner.length > 0) {
      tags.sentences.add(node);
      tags.mixed.add(node.tag);
    }
  }
  return tags;
}

export const textTagsOf = (document: SourceDocument): TextTags => document.fact(readTextTags);

const isMinified = ({ elements }: SourceDocument): boolean => !holdsLines(elements);

const readTextDeclarations = (document: SourceDocument): Set<string> =>
  new Set(doctypeOf(document).match(/(?<=<!ELEMENT\s+(?:\S+:)?)[^\s:]+(?=\s+\(\s*#PCDATA)/g));

/** Whether the DOCTYPE declares the tag with `#PCDATA`. A DTD knows no namespaces, so the local name decides. */
export const isDeclaredAsText = (document: SourceDocument, tag: string): boolean =>
  document.fact(readTextDeclarations).has(tag.replace(/.*[}:]/, ''));

/** An unread entity that touches a tag may well be a word, as in `<title>&product;<b/></title>`. */
const hasTouchingEntity = (node: SourceNode): boolean =>
  holdsBlockEntities(node) && node.gaps.some((gap) => /^&|;$/.test(gap));

/** Whether children with no text between them are words all the same, which new whitespace would part. */
function areWords(node: SourceNode): boolean {
  if (!node.children.some(isElement)) return false;
  if (hasLines(node) && textsAsRead(node).every(Boolean)) return false;
  const { withText, sentences, mixed } = textTagsOf(node.document);
  if (mixed.has(node.tag) || sentences.has(node.parent)) return true;
  if (textsAsRead(node).slice(0, -1).every(hasLineEnd)) return false;
  const isTextTag = withText.has(node.tag);
  // Minified data may use one tag for a value and for a structure, as XML-RPC does.
  if (!node.children.some(hasText)) return isTextTag && !node.document.fact(isMinified);
  return isTextTag || (hasLines(node) ? hasInlineSpace(node.children) : holdsBlockEntities(node));
}

/** Whitespace that is spelt as a reference or as CDATA is meant as text. */
export const spellsWhitespace = (node: SourceNode): boolean =>
  !hasText(node) &&
  !node.gaps.every((gap) => isLayout(replaceUnread(gap, node.document, () => '')));

/** For an element that was read with children. If it had text, the tree tells whether it still has. */
export function evidenceOf(node: SourceNode): Evidence {
  if (isDeclaredAsText(node.document, node.tag)) return { holdsWords: true, hasOnlyLines: false };
  if (hasText(node)) return NO_EVIDENCE;
  return {
    holdsWords: spellsWhitespace(node) || hasTouchingEntity(node) || areWords(node),
    hasOnlyLines: hasOnlyLines(textsAsRead(node), node.children),
  };
}
