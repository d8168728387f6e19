/** The command `get`. */
import { api, selectValues } from '../core';
import type { Invocation } from './command-line';
import { forEachFile, type Status } from './failures';
import { labelOf, readTree } from './input';
import { print } from './output';

type Result = ReturnType<typeof selectValues>;

function textsOf(result: Result): string[] {
  if (Array.isArray(result)) return result;
  if (typeof result !== 'number') return [String(result)];
  // XPath spells a number without an exponent, unlike JavaScript.
  return [api.Element('any').xpath<string>('string($result)', { variables: { result } })];
}

function asLines(result: Result, prefix: string): string {
  const lines = textsOf(result).flatMap((text) => text.split('\n'));
  return lines.map((line) => `${prefix}${line}\n`).join('');
}

export function printValues(invocation: Invocation): Status {
  const { files, path, pathOptions, json } = invocation;
  const hasSeveralFiles = files.length > 1;
  const results = new Map<string, Result>();
  const status = forEachFile(files, (file) => {
    const result = selectValues(readTree(file, invocation).getroot(), path, pathOptions);
    if (json) results.set(labelOf(file), result);
    else print(asLines(result, hasSeveralFiles ? `${labelOf(file)}:` : ''));
  });
  if (json) {
    const all = hasSeveralFiles ? Object.fromEntries(results) : results.get(labelOf(files[0]));
    if (all !== undefined) print(`${JSON.stringify(all, null, 2)}\n`);
  }
  return status;
}
