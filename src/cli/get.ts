/** The command `get`. */
import { api, Selection, selectValues, topAt } from '../core';
import type { Element } from '../index';
import type { Action, Invocation } from './command-line';
import { forEachFile, Status } from './failures';
import { readTree } from './input';
import { labelOf, print } from './output';
import { warnOfMisses } from './warnings';

type Value = ReturnType<typeof selectValues>;
type Cell = string | number | boolean | null;
type Result = Value | Cell[][];

const ESCAPES: Record<string, string> = { '\t': '\\t', '\n': '\\n', '\r': '\\r', '\\': '\\\\' };

function textOfCell(cell: Cell): string {
  if (typeof cell !== 'number') return String(cell ?? '');
  // XPath spells a number without an exponent, unlike JavaScript.
  return api.Element('any').xpath<string>('string($cell)', { variables: { cell } });
}

const textOfRow = (cells: Cell[]): string =>
  cells.map((cell) => textOfCell(cell).replace(/[\t\n\r\\]/g, (each) => ESCAPES[each])).join('\t');

function textsOf(result: Result): string[] {
  if (!Array.isArray(result)) return [textOfCell(result)];
  return result.map((each) => (typeof each === 'string' ? each : textOfRow(each)));
}

/** A cell has one value, so several matches are an error, which `textof` explains. */
function cellOf(field: Selection): Cell {
  const value = selectValues(field, { missing_ok: true });
  if (!Array.isArray(value)) return value;
  return value.length > 1 ? field.context.textof(field.path, field.options) : (value[0] ?? null);
}

const markupOf = (element: Element): string =>
  api.tostring(element, { with_tail: false, with_prolog: false });

function resultFor(root: Element, invocation: Invocation): Result {
  const {
    actions: [{ path, missingOk: missing_ok }],
    fields,
    pathOptions,
  } = invocation;
  const options = { ...pathOptions, missing_ok };
  if (fields.length === 0 && !invocation.has('xml'))
    return selectValues(new Selection(topAt(root), path, pathOptions), options);
  const elements = root.all(path, options);
  if (fields.length === 0) return elements.map(markupOf);
  return elements.map((element, index) => {
    const row = { position: index + 1, size: elements.length };
    return fields.map((field) => cellOf(new Selection(topAt(element), field, pathOptions, row)));
  });
}

function asLines(result: Result, prefix: string): string {
  const lines = textsOf(result).flatMap((text) => text.split('\n'));
  return lines.map((line) => `${prefix}${line}\n`).join('');
}

export function printValues(invocation: Invocation): Status {
  const { files } = invocation;
  const json = invocation.has('json');
  const showsNames = files.length > 1 || invocation.has('with-filename');
  const matched = new Set<Action>();
  const results = new Map<string, Result>();
  const status = forEachFile(files, (file) => {
    const result = resultFor(readTree(file, invocation).getroot(), invocation);
    if (!Array.isArray(result) || result.length > 0) matched.add(invocation.actions[0]);
    if (json) results.set(labelOf(file), result);
    else print(asLines(result, showsNames ? `${labelOf(file)}:` : ''));
  });
  if (status === Status.success) warnOfMisses(invocation, matched);
  if (json) {
    const all = showsNames ? Object.fromEntries(results) : results.get(labelOf(files[0]));
    if (all !== undefined) print(`${JSON.stringify(all, null, 2)}\n`);
  }
  return status;
}
