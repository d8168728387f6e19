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

/** Takes the references out of a value, if it is made of just those and whitespace. */
function strip(
  { values, withBlockEntities }: ContentView,
  index: number,
  references: readonly string[],
): void {
  const value = values[index];
  if (!isMadeOf(value, references)) return;
  values[index] = value.replace(REFERENCE, '');
  withBlockEntities.add(index);
}

/** Strips the element's own block entities. For each gap whose value a script has overwritten, it gives that value. */
function stripOwn(
  view: ContentView,
  children: readonly Element[],
  { document }: SourceNode,
  slots: Slots,
): Map<number, string | null> {
  const stayed = new Set(slots.slotOf.filter((_, index) => slots.isInPlace[index]));
  const referencesAfter = (slot: number): string[] => unreadIn(view.gaps[slot + 1], document);
  const overwritten = new Map<number, string | null>();
  [-1, ...slots.slotOf].forEach((slot, index) => {
    if (slot < 0 && index > 0) return;
    let references = referencesAfter(slot);
    strip(view, index, references);
    if (index > 0 && !slots.isInPlace[index - 1]) return;
    // With `keep_tail`, it has taken over the tails of the children that have left after it.
    for (let next = slot + 1; next < view.gaps.length - 1 && !stayed.has(next); next++) {
      const more = referencesAfter(next);
      if (more.length > 0) strip(view, index, (references = [...references, ...more]));
    }
    const wasCleared = index > 0 && sourceNodeOf(children[index - 1])?.isCleared;
    if (!wasCleared && !view.withBlockEntities.has(index))
      overwritten.set(slot + 1, view.values[index]);
  });
  return overwritten;
}

/**
 * Takes the block entities out of the values, and disguises them in the gaps. The values come first,
 * because only they tell whether a script has overwritten a reference, which must then go.
 */
export function viewContent(element: Element, node: SourceNode | null, slots: Slots): ContentView {
  const children = element._children ?? [];
  const values = ownTexts(element).map((each) => each ?? null);
  const view = { gaps: node?.gaps ?? [''], values, withBlockEntities: new Set<number>() };

  // A child that is moved or copied leaves the block entities after it behind.
  children.map(sourceNodeOf).forEach((child, index) => {
    if (child && holdsBlockEntities(child.parent)) strip(view, index + 1, unreadAfter(child));
  });
  if (!node || !holdsBlockEntities(node)) return view;

  const overwritten = stripOwn(view, children, node, slots);
  view.gaps = view.gaps.map((gap, index) => {
    if (!overwritten.has(index)) return replaceUnread(gap, node.document, disguise);
    return isBlank(overwritten.get(index) ?? '')
      ? replaceUnread(gap, node.document, () => '')
      : gap;
  });
  return view;
}
