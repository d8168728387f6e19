/** Finds edits, by comparing an element with the values that it was read as. */

import type { Element } from '../../tree/element';
import type { SourceNode } from '../record/source-node';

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
  }
  return !sourceNode.isCleared;
}
