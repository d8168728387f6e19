/** Finds edits, by comparing an element with the values that it was read as. */

import type { Element } from '../../tree/element';
import type { Spelling } from '../record/source-node';

export function hasSameStartTag(element: Element, spelling: Spelling): boolean {
  if (element.tag !== spelling.tag || element._naming !== spelling.naming) return false;
  const asRead = spelling.attributes;
  const attributes = element._attrib;
  let at = 0;
  for (const key in attributes) {
    if (at >= asRead.length || asRead[at++] !== key || asRead[at++] !== attributes[key])
      return false;
  }
  return at === asRead.length;
}

export function hasSameContent(element: Element, spelling: Spelling): boolean {
  const originals = spelling.children;
  if (element.text !== spelling.text || element.length !== originals.length) return false;
  for (let index = 0; index < originals.length; index++) {
    const child = (element._children as Element[])[index];
    if (child._origin !== originals[index] || child.tail !== originals[index].tail) return false;
  }
  return !spelling.isCleared;
}
