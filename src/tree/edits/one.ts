/** The calls that read by path. */
import type { Hint } from '../../base/hints';
import { PathError } from '../../base/path-error';
import type { View } from '../../xpath/view';
import type { Element } from '../element';
import type { XPathOptions } from '../queries/queries';
import { MISSING_OK, noMatch, onlyMatch } from './mismatch';
import { nodeOf, type Selection } from './selection';

/** Options of {@link Element.all}. */
export interface AllOptions extends XPathOptions {
  /** Allows a path that matches nothing. */
  missing_ok?: boolean | null | undefined;
}

function elementOfMatch({ path }: Selection, match: View): Element {
  const element = nodeOf(match);
  if (element) return element;
  const hint: Hint = { kind: 'textof', words: ' For an attribute or a text, use textof or put.' };
  throw new PathError('This matches no element.', path, null, hint);
}

export const one = (selection: Selection, matches?: View[]): Element =>
  elementOfMatch(selection, onlyMatch(selection, matches));

export function all(selection: Selection, { missing_ok }: AllOptions): Element[] {
  const matches = selection.matches();
  if (matches.length === 0 && !missing_ok) throw noMatch(selection, MISSING_OK);
  return matches.map((match) => elementOfMatch(selection, match));
}

export const textof = (selection: Selection): string => onlyMatch(selection).stringValue;

/** The string of each match, or the value of an expression that is no path. It throws on a miss. */
export function selectValues(
  selection: Selection,
  options: AllOptions,
): string[] | string | number | boolean {
  const value = selection.evaluate();
  if (!Array.isArray(value)) return value;
  if (value.length === 0 && !options.missing_ok) throw noMatch(selection);
  return value.map(({ stringValue }) => stringValue);
}
