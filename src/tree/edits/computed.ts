/** Computes a new value in XPath, at each match. XPath goes on after a slip, so this looks for its traces. */
import { numberToString } from '../../xpath/package/functions';
import { textArgumentsIn } from '../../xpath/syntax/path-steps';
import type { View } from '../../xpath/view';
import { topAt } from '../top';
import { onLines, onlyMatch } from './mismatch';
import { Selection } from './selection';

const NOT_A_NUMBER = /NaN|Infinity/;

function textOf(selection: Selection): string {
  const value = selection.evaluate();
  if (Array.isArray(value)) return onlyMatch(selection, value).stringValue;
  return typeof value === 'number' ? numberToString(value) : String(value);
}

/** Whether the word comes from the expression, a variable or the file, and so not from a calculation. */
function isQuoted(selection: Selection, word: string): boolean {
  const given = [selection.path, ...Object.values(selection.options.variables ?? {})];
  const inFile = `//text()[contains(., '${word}')] | //@*[contains(., '${word}')]`;
  return JSON.stringify(given).includes(word) || selection.matches(inFile).length > 0;
}

export function computeValues(targets: Selection, matches: View[], expression: string): string[] {
  return matches.map((node, index) => {
    const focus = { node, position: index + 1, size: matches.length };
    const at = (path: string): Selection =>
      new Selection(topAt(targets.elementAt(node)), path, targets.options, focus);
    const text = textOf(at(expression));
    // concat(@misspelt, '-1') would wipe a part of the value.
    for (const argument of textArgumentsIn(expression)) textOf(at(argument));
    const word = NOT_A_NUMBER.exec(text)?.[0];
    const value = at(expression).evaluate();
    // XPath's numbers are doubles, which round a long build number.
    if (
      typeof value === 'number'
        ? !Number.isSafeInteger(Math.trunc(value))
        : word && !isQuoted(at(expression), word)
    )
      throw new TypeError(
        `"${expression}" gives ${text} for the match${onLines(targets, [node])}, which is no exact number.`,
      );
    return text;
  });
}
