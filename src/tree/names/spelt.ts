/**
 * With `resolve_namespaces: false`, a name is the string that the file spells, and a declaration is
 * an attribute. The functions that resolve names ask {@link isSpelt}, so their callers need not.
 */

import { type Hint, withHints } from '../../base/hints';
import { splitExpanded, XML_NAMESPACE } from '../../base/names';
import type { Element } from '../element';
import type { Lookups } from './lookups';
import { nearest } from './resolve';
import { EMPTY_SCOPE, type NamespaceInfo } from './scope';

/** What every element has that was read so. */
export const SPELT: NamespaceInfo = { prefix: null, scope: EMPTY_SCOPE, isSpelt: true };

/** The option, for a message that names it. */
export const SPELT_OPTION: Hint = {
  kind: 'resolve_namespaces',
  words: '{ resolve_namespaces: false }',
};

const wasReadAsSpelt = ({ _namespaces }: Element): true | undefined => _namespaces?.isSpelt;

/** A snippet is parsed too, but follows the tree that it is put in. */
const wasResolved = ({ _namespaces, _snippet }: Element): true | undefined =>
  (typeof _namespaces?.prefix === 'string' && !_snippet) || undefined;

/** Whether the element or an ancestor was read as spelt, and it does not stand in an ordinary document. */
export function isSpelt(element: Element, lookups?: Lookups): boolean {
  if (wasResolved(element) || lookups?.resolvesAll) return false;
  // Asking from the parent spares each leaf an answer of its own to remember.
  const parent = lookups ? lookups.parentOf(element) : element._parent;
  if (!parent) return wasReadAsSpelt(element) ?? false;
  const isMarked = wasReadAsSpelt(element) ?? nearest(parent, wasReadAsSpelt, 'spelt', lookups);
  return isMarked !== undefined && !nearest(parent, wasResolved, 'resolved', lookups);
}

/** The error for a name or an option that would only miss in such a tree. */
export function needsNamespaces(what: string): TypeError {
  const cause = `${what} needs namespaces, but the tree was read with ${SPELT_OPTION.words}`;
  return withHints(new TypeError(`${cause}. Write names as the file spells them.`), SPELT_OPTION);
}

/** A name for such a tree. Of those with a namespace, only XML's own have a spelling there. */
export function asSpelt(name: string): string {
  if (name[0] !== '{' || name === '{*}*') return name;
  const [uri, local] = splitExpanded(name);
  if (uri !== '' && uri !== XML_NAMESPACE) throw needsNamespaces(`The name ${name}`);
  return uri === '' ? local : `xml:${local}`;
}
