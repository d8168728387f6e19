/** The calls that read by path. */
import { PathError } from '../../base/path-error';
import type { View } from '../../xpath/view';
import type { Element } from '../element';
import type { XPathOptions } from '../queries/queries';
import { topAt } from '../top';
import { noMatch, onlyMatch } from './mismatch';
import { nodeOf, Selection } from './selection';

export function one(selection: Selection, matches?: View[]): Element {
  const element = nodeOf(onlyMatch(selection, matches));
  if (element) return element;
  const cause = 'This matches no element. For an attribute or a text, use textof or put.';
  throw new PathError(cause, selection.path, null);
}

export const textof = (selection: Selection): string => onlyMatch(selection).stringValue;

/** The string of each match, or the value of an expression that is no path. It throws on a miss. */
export function selectValues(
  root: Element,
  path: string,
  options: XPathOptions,
): string[] | string | number | boolean {
  const selection = new Selection(topAt(root), path, options);
  const value = selection.evaluate();
  if (!Array.isArray(value)) return value;
  if (value.length === 0) throw noMatch(selection);
  return value.map(({ stringValue }) => stringValue);
}
