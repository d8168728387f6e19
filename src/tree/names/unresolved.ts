/**
 * With `resolve_namespaces: false`, a name is the string that the file spells, and a declaration is
 * an attribute. The functions that resolve names ask {@link isUnresolved}, so their callers need not.
 */

import { type Hint, withHints } from '../../base/hints';
import { splitExpanded, XML_NAMESPACE } from '../../base/names';
import type { Element } from '../element';
import { type Lookups, nearest } from './lookups';
import { EMPTY_SCOPE, type NamespaceInfo } from './scope';

/** What every element has that was read so. */
export const UNRESOLVED: NamespaceInfo = { prefix: null, scope: EMPTY_SCOPE, isUnresolved: true };

/** The option, for a message that names it. */
export const UNRESOLVED_OPTION: Hint = {
  kind: 'resolve_namespaces',
  words: '{ resolve_namespaces: false }',
};

const wasReadUnresolved = ({ _namespaces }: Element): true | undefined => _namespaces?.isUnresolved;

/** A snippet is parsed too, but follows the tree that it is put in. */
const wasResolved = ({ _namespaces, _snippet }: Element): true | undefined =>
  (typeof _namespaces?.prefix === 'string' && !_snippet) || undefined;

/** Whether the element or an ancestor was read unresolved, and it does not stand in an ordinary document. */
export function isUnresolved(element: Element, lookups?: Lookups): boolean {
  if (wasResolved(element) || lookups?.resolvesAll) return false;
  // Asking from the parent spares each leaf an answer of its own to remember.
  const parent = lookups ? lookups.parentOf(element) : element._parent;
  if (!parent) return wasReadUnresolved(element) ?? false;
  const isMarked =
    wasReadUnresolved(element) ?? nearest(parent, wasReadUnresolved, 'unresolved', lookups);
  return isMarked !== undefined && !nearest(parent, wasResolved, 'resolved', lookups);
}

/** The error for a name or an option that would only miss in such a tree. */
export function needsNamespaces(what: string): TypeError {
  const cause = `${what} needs namespaces, but the tree was read with ${UNRESOLVED_OPTION.words}`;
  return withHints(
    new TypeError(`${cause}. Write names as the file spells them.`),
    UNRESOLVED_OPTION,
  );
}

/** A name for such a tree. Of those with a namespace, only XML's own have a spelling there. */
export function asUnresolved(name: string): string {
  if (name[0] !== '{' || name === '{*}*') return name;
  const [uri, local] = splitExpanded(name);
  if (uri !== '' && uri !== XML_NAMESPACE) throw needsNamespaces(`The name ${name}`);
  return uri === '' ? local : `xml:${local}`;
}
