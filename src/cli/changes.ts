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

/** `project/version` from `<project>` is a slip, which `--missing-ok` or `--create` would hide. */
function adviceOnOwnName(start: Element, path: string): string | null {
  const name = start.xpath<string>('name()');
  if (path.split(/[/[]/)[0].trim() !== name) return null;
  if (start.xpath<boolean>('boolean(*[name() = $name])', { variables: { name } })) return null;
  return `Nothing matches "${path}". The path starts inside <${name}>, so leave that step out.`;
}

export function applyAction(
  file: string,
  root: Element,
  action: Action,
  invocation: Invocation,
): void {
  const { command, path, each, create, missingOk } = action;
  const { pathOptions, space } = invocation;
  const edit = EDITS[command];
  if (!edit) return formatDocument(root, space);
  const starts =
    each === undefined ? [root] : root.all(each, { ...pathOptions, missing_ok: missingOk });
  const makes = create || command === 'ensure';
  const slips = new Set([each === undefined ? null : adviceOnOwnName(root, each)]);
  for (const start of starts) {
    const slip = adviceOnOwnName(start, path);
    // From the root, the library refuses this itself.
    if (slip && makes && start !== root)
      throw new Error(`${slip} To make another inside it, start with "./".`);
    if (edit(start, action, pathOptions) === 0) slips.add(slip);
  }
  for (const slip of slips) if (slip) printFault(file, null, `Warning: ${slip}`);
}
