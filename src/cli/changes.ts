/** What `set`, `ensure`, `add`, `remove`, `rename` and `format` do to one document. */
import {
  api,
  computeValues,
  explainChoice,
  explainPassedOver,
  rename,
  rootOf,
  Selection,
  selectValues,
  topAt,
} from '../core';
import type { Element, XPathOptions } from '../index';
import type { Action, Invocation } from './command-line';
import { warn } from './failures';
import { addMarkup } from './markup';
import type { CommandName } from './syntax';

/** Does an edit from one element, and gives how much its path has matched or made. */
type Edit = (start: Element, action: Action, options: Invocation['pathOptions']) => number;

/** A path that ends in a declaration, which is no attribute to XPath. */
export const DECLARATION = /^(?:(.+)\/)?@xmlns:([^/[\]]+)$/s;

/** The elements that match, or else the one that is made. */
function ensureAll(start: Element, path: string, options: XPathOptions): Element[] {
  const found = start.all(path, { ...options, missing_ok: true });
  return found.length > 0 ? found : [start.ensure(path, options)];
}

function canMake(start: Element, { path, value }: Action, options: XPathOptions): boolean {
  try {
    return start.put(path, value, { ...options, create: true }) > 0;
  } catch {
    return false;
  }
}

const select = (start: Element, path: string, options: XPathOptions): Selection =>
  new Selection(topAt(start), path, options);

const setComputed: Edit = (start, { path, value, create, missingOk }, options) => {
  // What is missing is made first, and empty, so that the expression has a place to start from.
  if (create) start.put(path, (old) => old, { ...options, create });
  const values = computeValues(select(start, path, options), value).values();
  const next = (): string => values.next().value as string;
  return start.put(path, next, { ...options, missing_ok: missingOk && !create });
};

const set: Edit = (start, action, options) => {
  if (action.isExpression) return setComputed(start, action, options);
  const { path, value, create, missingOk } = action;
  const [, owners = '.', prefix] = DECLARATION.exec(path) ?? [];
  if (create && prefix) {
    const elements = ensureAll(start, owners, options);
    for (const element of elements) element.declare(prefix, value);
    return elements.length;
  }
  try {
    return start.put(path, value, { ...options, create, missing_ok: missingOk });
  } catch (error) {
    // The tree will not be written, so it can serve to try the advice.
    if (error instanceof api.MatchError && !create && canMake(start, action, options))
      error.message += ' To make it, pass --create.';
    throw error;
  }
};

const add: Edit = (start, action, options) => {
  const { path, create, missingOk } = action;
  if (missingOk && !create && start.all(path, { ...options, missing_ok: true }).length === 0)
    return 0;
  addMarkup(create ? start.ensure(path, options) : start.one(path, options), action, options);
  return 1;
};

const EDITS: Partial<Record<CommandName, Edit>> = {
  set,
  add,
  ensure: (start, { path }, options) => ensureAll(start, path, options).length,
  remove: (start, { path, missingOk, withComments }, options) =>
    start.drop(path, { ...options, missing_ok: missingOk, with_comments: withComments }),
  rename: (start, { path, value, missingOk }, options) =>
    rename(select(start, path, options), value, { missing_ok: missingOk }),
};

/** `project/version` from `<project>` is a slip, which `--missing-ok` or `--create` would hide. */
function adviceOnOwnName(start: Element, path: string): string | null {
  const name = start.xpath<string>('name()');
  if (path.split(/[/[]/)[0].trim() !== name) return null;
  if (start.xpath<boolean>('boolean(*[name() = $name])', { variables: { name } })) return null;
  return `Nothing matches "${path}". The path starts inside <${name}>, so leave that step out.`;
}

/** Whether a path matches, or another expression is true. */
function holds(condition: Selection): boolean {
  const value = selectValues(condition, { missing_ok: true });
  return Array.isArray(value) ? value.length > 0 : Boolean(value);
}

/** Runs an edit from one element. It says whether there was a match, and adds any warnings. */
function editAt(
  start: Element,
  action: Action,
  options: Invocation['pathOptions'],
  warnings: Set<string | null>,
): boolean {
  const { command, path, each, create } = action;
  const slip = adviceOnOwnName(start, path);
  const makes = (create || command === 'ensure') && !DECLARATION.test(path);
  // From the root, the library refuses this itself.
  if (slip && makes && each !== undefined && start.getparent())
    throw new Error(`${slip} To make another inside it, start with "./".`);

  const selection = select(start, path, options);
  const choice = makes ? explainChoice(selection) : null;
  const count = (EDITS[command] as Edit)(start, action, options);
  const guess = choice ?? (makes && count > 1 ? explainPassedOver(selection) : null);
  if (guess)
    warnings.add(`${guess} To make it in each, use --each. To choose one, add a predicate.`);
  if (count === 0) warnings.add(slip);
  return count > 0;
}

/** Says whether anything matched. */
export function applyAction(
  file: string,
  root: Element,
  action: Action,
  invocation: Invocation,
): boolean {
  const { command, each, unless, missingOk } = action;
  const { pathOptions, formatOptions } = invocation;
  if (command === 'format') {
    api.format(root, formatOptions);
    return true;
  }
  const starts =
    each === undefined ? [root] : root.all(each, { ...pathOptions, missing_ok: missingOk });
  const warnings = new Set([each === undefined ? null : adviceOnOwnName(root, each)]);
  const tops = starts.map(rootOf);
  const outcomes = starts.map((start, index) => {
    // An earlier turn may have removed it.
    if (rootOf(start) !== tops[index]) return true;
    if (unless !== undefined) {
      const turn = { position: index + 1, size: starts.length };
      if (holds(new Selection(topAt(start), unless, pathOptions, turn))) return true;
      warnings.add(adviceOnOwnName(start, unless));
    }
    return editAt(start, action, pathOptions, warnings);
  });
  for (const warning of warnings) if (warning) warn(file, warning);
  return outcomes.includes(true);
}
