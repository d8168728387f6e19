/** What `set`, `add`, `remove` and `format` do to one document. */
import { api, formatDocument } from '../core';
import type { Element, ElementTree } from '../index';
import type { Invocation } from './command-line';
import { causeOf, UsageError } from './failures';

export type Change = (root: Element, tree: ElementTree) => unknown;

function expectMarkup(markup: string): void {
  let nodes: Element[];
  try {
    nodes = api.fragment(markup);
  } catch (error) {
    const startsWithText = !markup.trimStart().startsWith('<');
    const cause = startsWithText
      ? 'It must start with a tag. For a text, use set.'
      : causeOf(error);
    throw new UsageError(`The MARKUP is wrong. ${cause}`);
  }
  if (nodes.length === 0) throw new UsageError('The MARKUP is empty.');
}

export function changeFor(invocation: Invocation): Change {
  const { path, value, pathOptions, create, missingOk, space } = invocation;
  switch (invocation.command) {
    case 'set':
      return (_, tree) => tree.put(path, value, { ...pathOptions, create });
    case 'remove':
      return (_, tree) => tree.drop(path, { ...pathOptions, missing_ok: missingOk });
    case 'add':
      expectMarkup(value);
      return (_, tree) => {
        const parent = create ? tree.ensure(path, pathOptions) : tree.one(path, pathOptions);
        parent.extend(api.fragment(value));
      };
    default:
      return (root) => formatDocument(root, space);
  }
}
