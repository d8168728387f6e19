/** Computes a new value in XPath, at each match. XPath goes on after a slip, so this looks for its traces. */
import type { EngineValue } from '../../xpath/package/engine';
import { numberToString } from '../../xpath/package/functions';
import { textArgumentsIn } from '../../xpath/syntax/path-steps';
import { topAt } from '../top';
import { onLines, onlyMatch } from './mismatch';
import { Selection } from './selection';

const NOT_A_NUMBER = /NaN|Infinity/;

function textOf(selection: Selection, value = selection.evaluate()): string {
  if (Array.isArray(value)) return onlyMatch(selection, value).stringValue;
  return typeof value === 'number' ? numberToString(value) : String(value);
}

/** Whether the word comes from the expression, a variable or the file, and so not from a calculation. */
function isQuoted(selection: Selection, word: string): boolean {
  const given = JSON.stringify([selection.path, selection.options.variables]);
  const inFile = `//text()[contains(., '${word}')] | //@*[contains(., '${word}')]`;
  return given.includes(word) || selection.matches(inFile).length > 0;
}

/** Whether the value is, or has in its text, a number that went wrong. */
function isInexact(selection: Selection, value: EngineValue, text: string): boolean {
  // XPath's numbers are doubles, which round a long build number.
  if (typeof value === 'number') return !Number.isSafeInteger(Math.trunc(value));
  const word = NOT_A_NUMBER.exec(text)?.[0];
  return word !== undefined && !isQuoted(selection, word);
}

export function computeValues(targets: Selection, expression: string): string[] {
  const matches = targets.matches();
  if (matches.length === 0) return [];
  const textArguments = textArgumentsIn(expression);
  return matches.map((node, index) => {
    const focus = { node, position: index + 1, size: matches.length };
    const at = (path: string): Selection =>
      new Selection(topAt(targets.elementAt(node)), path, targets.options, focus);
    const selection = at(expression);
    const value = selection.evaluate();
    const text = textOf(selection, value);
    // concat(@misspelt, '-1') would wipe a part of the value.
    for (const argument of textArguments) textOf(at(argument));
    if (isInexact(selection, value, text))
      throw new TypeError(
        `"${expression}" gives ${text} for the match${onLines(targets, [node])}, which is no exact number.`,
      );
    return text;
  });
}
