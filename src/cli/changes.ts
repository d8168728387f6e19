/** What `set`, `ensure`, `add`, `remove` and `format` do to one document. */
import { api, formatDocument } from '../core';
import type { Element, XPathOptions } from '../index';
import type { Action, Invocation } from './command-line';
import { printFault } from './failures';
import { addMarkup } from './markup';
import type { CommandName } from './syntax';

/** Does an edit from one element, and gives how much its path has matched or made. */
type Edit = (start: Element, action: Action, options: Invocation['pathOptions']) => number;

/** A path that ends in a declaration, which is no attribute to XPath. */
const DECLARATION = /^(?:(.+)\/)?@xmlns:([^/[\]]+)$/s;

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

const set: Edit = (start, action, options) => {
  const { path, value, create, missingOk } = action;
  const [, owners = '.', prefix] = DECLARATION.exec(path) ?? [];
  if (create && prefix)
    return ensureAll(start, owners, options).map((each) => each.declare(prefix, value)).length;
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
  addMarkup(
    create ? start.ensure(path, options) : start.one(path, options),
    action,
    options.namespaces,
  );
  return 1;
};

const EDITS: Partial<Record<CommandName, Edit>> = {
  set,
  add,
  ensure: (start, { path }, options) => ensureAll(start, path, options).length,
  remove: (start, { path, missingOk }, options) =>
    start.drop(path, { ...options, missing_ok: missingOk }),
};

/** `project/version` from `<project>` never matches, and `--missing-ok` would hide that slip. */
function warnOfRootName(file: string, root: Element, path: string): void {
  const name = root.xpath<string>('name()');
  if (path.split(/[/[]/)[0].trim() !== name) return;
  const advice = `The path starts inside <${name}>, so leave that step out, or start with "/".`;
  printFault(file, null, `Warning: nothing matches "${path}". ${advice}`);
}

export function changeDocument(file: string, root: Element, invocation: Invocation): void {
  const { actions, pathOptions, space } = invocation;
  for (const action of actions) {
    const { command, path, each, missingOk } = action;
    const edit = EDITS[command];
    if (!edit) return formatDocument(root, space);
    const starts =
      each === undefined ? [root] : root.all(each, { ...pathOptions, missing_ok: missingOk });
    const counts = starts.map((start) => edit(start, action, pathOptions));
    if (starts.length === 0 || (each === undefined && counts[0] === 0))
      warnOfRootName(file, root, each ?? path);
  }
}
