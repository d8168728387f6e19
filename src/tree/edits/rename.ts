/** Gives a new name to what a path matches. The command does this, where a script assigns to `tag`. */
import { declaredPrefix } from '../../base/names';
import { isSpecialTag } from '../../base/node';
import { PathError } from '../../base/path-error';
import { NodeType, type View } from '../../xpath/view';
import type { Element } from '../element';
import { isUnresolved } from '../names/unresolved';
import { MISSING_OK, noMatch, onLines } from './mismatch';
import { addAttribute, tagFor } from './new-names';
import type { AllOptions } from './one';
import { expectRoomForText } from './plist';
import { nodeOf, type Selection } from './selection';

function renameAttribute(selection: Selection, match: View, name: string): void {
  if (match.nodeName === name) return;
  const element = selection.elementAt(match);
  if (declaredPrefix(name) !== null && !isUnresolved(element))
    throw new TypeError(`${name} is the name of a namespace declaration.`);
  const keys = Object.keys(element.attrib);
  if (selection.matches(`@${name}`, element).length > 0)
    throw new TypeError(
      `The element${onLines(selection, [match])} has an attribute ${name} already.`,
    );
  addAttribute(selection, element, name, match.stringValue);
  const newKey = Object.keys(element.attrib)[keys.length];
  const inOrder = keys.map((key) => (key === match.key ? newKey : key));
  element.attrib = Object.fromEntries(inOrder.map((key) => [key, element.attrib[key]]));
}

function renameElement(selection: Selection, element: Element, name: string): void {
  element.tag = tagFor(selection, element, name);
  expectRoomForText(selection, element, element.text?.trim() ?? '');
}

/** `name` is spelt as in a path. It returns the count. */
export function rename(selection: Selection, name: string, { missing_ok }: AllOptions): number {
  const matches = selection.matches();
  if (matches.length === 0 && !missing_ok) throw noMatch(selection, MISSING_OK);
  for (const match of matches) {
    const element = nodeOf(match);
    if (match.nodeType === NodeType.attribute) renameAttribute(selection, match, name);
    else if (element && !isSpecialTag(element.tag)) renameElement(selection, element, name);
    else throw new PathError('This matches no element and no attribute.', selection.path, null);
  }
  return matches.length;
}
