/** Removes what a path matches. */
import { isBlank } from '../../base/node';
import { optionsOf } from '../../base/options';
import { NodeType, type View } from '../../xpath/view';
import { takeFromBesideRoot } from '../document-record';
import type { Element } from '../element';
import { childAt, indexIn } from '../children/links';
import { XPATH_OPTIONS, type XPathOptions } from '../queries/queries';
import { hasLineEnd, hasMixedContent } from '../whitespace/prose';
import { noMatch } from './mismatch';
import { nodeOf, type Selection } from './selection';
import { setText, textFields } from './texts';

/** Options of {@link Element.drop}. */
export interface DropOptions extends XPathOptions {
  /** Allows a path that matches nothing. */
  missing_ok?: boolean | null;
}

/** @internal */
export const DROP_OPTIONS = optionsOf('drop', { ...XPATH_OPTIONS, missing_ok: 'boolean' });

function expectRemovable({ path, root }: Selection, match: View): void {
  if (match.nodeType === NodeType.namespace)
    throw new TypeError(`"${path}" matches a namespace. To remove a declaration, use undeclare.`);
  if (match.nodeType === NodeType.document || nodeOf(match) === root)
    throw new TypeError(`"${path}" matches the root, which cannot be removed.`);
}

/** Takes a child's line with it, but leaves the text after it. */
function removeChild(parent: Element, child: Element, hasText: boolean): void {
  const index = parent.index(child);
  const previous = childAt(parent, index - 1);
  const before = (previous ? previous.tail : parent.text) ?? '';
  const hasOwnLine = !hasText && hasLineEnd(before) && isBlank(child.tail);
  parent.remove(child, { keep_tail: !hasOwnLine });
  // The last tail indents the end tag. The preserving writer sees to that by itself.
  if (!hasOwnLine || index < parent.length || parent._origin) return;
  if (previous) previous.tail = child.tail;
  else parent.text = null;
}

export function drop(selection: Selection, { missing_ok }: DropOptions): number {
  const matches = selection.matches();
  if (matches.length === 0 && !missing_ok)
    throw noMatch(selection, 'To allow that, pass { missing_ok: true }.');
  for (const match of matches) expectRemovable(selection, match);

  // Texts go first, since removing an element joins those around it.
  for (const match of matches) {
    if (match.nodeType === NodeType.text) setText(textFields(match), '');
    if (match.nodeType === NodeType.attribute) selection.elementAt(match).unset(match.key);
  }
  const hasText = new Map<Element, boolean>();
  for (const match of matches) {
    const [child, parent] = [nodeOf(match), nodeOf(match.parentNode)];
    if (child && !parent) takeFromBesideRoot(child, selection.root);
    if (!child || !parent) continue;
    if (!hasText.has(parent)) hasText.set(parent, hasMixedContent(parent));
    // An element that stands in the tree twice has matched twice, and so have its children.
    if (indexIn(parent, child) >= 0) removeChild(parent, child, hasText.get(parent) as boolean);
  }
  return matches.length;
}
