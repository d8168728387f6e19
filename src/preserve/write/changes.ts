/** Finds edits, by comparing an element with the values that it was read as. */

import { subtree } from '../../base/walk';
import type { Element } from '../../tree/element';
import { childAt } from '../../tree/children/links';
import { sourceNodeOf, type SourceNode } from '../record/source-node';

export function hasSameStartTag(element: Element, sourceNode: SourceNode): boolean {
  if (element.tag !== sourceNode.tag || element._namespaces !== sourceNode.namespaceInfo)
    return false;
  const asRead = sourceNode.attributes;
  const attributes = element._attrib;
  let at = 0;
  for (const key in attributes) {
    if (at >= asRead.length || asRead[at++] !== key || asRead[at++] !== attributes[key])
      return false;
  }
  return at === asRead.length;
}

export function hasSameContent(element: Element, sourceNode: SourceNode): boolean {
  const originals = sourceNode.children;
  if (element.text !== sourceNode.text || element.length !== originals.length) return false;
  for (let index = 0; index < originals.length; index++) {
    const child = (element._children as Element[])[index];
    if (child._origin !== originals[index] || child.tail !== originals[index].tail) return false;
    // It may have come from the other side of a PI.
    if (
      child._arrival?.anchor &&
      (sourceNode.gap(index) + sourceNode.gap(index + 1)).includes('<?')
    )
      return false;
  }
  return sourceNode.editedGaps === null && !sourceNode.format;
}

/**
 * Whether the whitespace in the last element of a path from the root is sure to be the source's. It
 * is if no element on the path has moved, and no list of children inside the last one has changed.
 */
export function keepsSourceLayout(path: readonly Element[]): boolean {
  const isInPlace = (child: Element, parent: Element): boolean => {
    const own = sourceNodeOf(child);
    if (!own?.parent || own.parent.children !== sourceNodeOf(parent)?.children) return false;
    if (sourceNodeOf(parent)?.editedGaps) return false;
    return own.element === child || childAt(parent, own.index) === child;
  };
  const keepsChildren = (element: Element): boolean => {
    const own = sourceNodeOf(element);
    if (!own) return false;
    return element.length + own.children.length === 0 || hasSameContent(element, own);
  };
  return (
    path.slice(1).every((child, index) => isInPlace(child, path[index])) &&
    [...subtree(path[path.length - 1])].every(keepsChildren)
  );
}
