/**
 * A block entity is a reference to an unread entity that stands between elements, as in Ant's `&common;`.
 * In the tree it is part of a tail. For the layout it is disguised as a PI, so that it keeps its line
 * and its place whatever happens to the element before it.
 */
import { isBlank } from '../../base/node';
import type { Element } from '../../tree/element';
import { ownTexts } from '../../tree/whitespace/prose';
import { REFERENCE } from '../record/pieces';
import { type SourceNode, sourceNodeOf } from '../record/source-node';
import { holdsBlockEntities, replaceUnread, unreadAfter, unreadIn } from '../record/unread';
import type { Slots } from './slots';

/** No source can have this PI, since XML forbids the character in it. */
const disguise = (reference: string): string => `<?\0${reference}?>`;
const DISGUISED = /<\?\0([^?]*)\?>/g;

export function undisguise(layout: string, check: (reference: string) => string): string {
  return layout.replace(DISGUISED, (_, reference: string) => check(reference));
}

/** An element's content as the layout sees it. */
export interface ContentView {
  /** The gaps of the source. */
  gaps: string[];
  /** The text before each child, and last before the end tag. */
  values: (string | null)[];
  /** The indexes of the values that had block entities taken out. A script has not chosen their whitespace. */
  withBlockEntities: Set<number>;
}

/** Whether a value is nothing but whitespace and exactly these references. */
function isMadeOf(value: unknown, references: readonly string[]): value is string {
  if (typeof value !== 'string' || references.length === 0) return false;
  return (
    isBlank(value.replace(REFERENCE, '')) &&
    value.match(REFERENCE)?.join('') === references.join('')
  );
}

/** Takes the block entities out of the values, and disguises them in the gaps, unless a script has overwritten them. */
export function viewContent(element: Element, node: SourceNode | null, slots: Slots): ContentView {
  const children = element._children ?? [];
  const gaps = node?.gaps ?? [''];
  const values = ownTexts(element).map((each) => each ?? null);
  const withBlockEntities = new Set<number>();
  const strip = (index: number, references: readonly string[]): void => {
    const value = values[index];
    if (!isMadeOf(value, references)) return;
    values[index] = value.replace(REFERENCE, '');
    withBlockEntities.add(index);
  };

  // A child that is moved or copied leaves the block entities after it behind.
  children.map(sourceNodeOf).forEach((child, index) => {
    if (child && holdsBlockEntities(child.parent)) strip(index + 1, unreadAfter(child));
  });
  if (!node || !holdsBlockEntities(node)) return { gaps, values, withBlockEntities };

  const { document } = node;
  const stayed = new Set(slots.slotOf.filter((_, index) => slots.isInPlace[index]));
  const overwritten = new Map<number, string | null>();
  [-1, ...slots.slotOf].forEach((slot, index) => {
    if (slot < 0 && index > 0) return;
    const blockEntitiesAfter = (each: number): string[] => unreadIn(gaps[each + 1], document);
    strip(index, blockEntitiesAfter(slot));
    // With `keep_tail`, it has taken over the tails of the children that have left after it.
    const hasStayed = index === 0 || slots.isInPlace[index - 1];
    let references = blockEntitiesAfter(slot);
    for (let next = slot + 1; hasStayed && next < gaps.length - 1 && !stayed.has(next); next++) {
      const more = blockEntitiesAfter(next);
      if (more.length > 0) strip(index, (references = [...references, ...more]));
    }
    const isOwn =
      index === 0 || (slots.isInPlace[index - 1] && !sourceNodeOf(children[index - 1])?.isCleared);
    if (isOwn && !withBlockEntities.has(index)) overwritten.set(slot + 1, values[index]);
  });
  const viewed = gaps.map((gap, index) => {
    if (!overwritten.has(index)) return replaceUnread(gap, document, disguise);
    return isBlank(overwritten.get(index) ?? '') ? replaceUnread(gap, document, () => '') : gap;
  });
  return { gaps: viewed, values, withBlockEntities };
}
