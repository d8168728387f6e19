import { splitExpanded } from '../../base/names';
import type { Element } from '../element';
import type { LocalNames } from './local-names';
import type { WrittenName } from './name-rules';
import { namespacesAt, resolveTag } from './resolve';
import { declarationsForContent } from './usage';

/**
 * Names the element that `names` has entered, with the prefixes and declarations that it was read
 * with. The top one declares all that is in scope.
 */
export function namesAsRead(
  element: Element,
  names: LocalNames,
  isTop: boolean,
): { tag: WrittenName; attributes: (WrittenName & { value: string })[] } {
  names.declareScripted();
  const scope = element._namespaces?.scope;
  const isOwnScope = scope !== names.lookups.parentOf(element)?._namespaces?.scope;
  const declared = isTop ? namespacesAt(element) : isOwnScope ? (scope?.declarations ?? []) : [];
  const [tagUri] = splitExpanded(resolveTag(element, names.lookups));
  const isPlain = !/[{:]/.test(element.tag);
  for (const [prefix, uri] of declared) {
    if (prefix !== '' || !isPlain || uri === tagUri) names.bind(prefix, uri);
  }
  for (const [prefix, uri] of declarationsForContent(element, names.lookups))
    names.bind(prefix, uri);
  const asRead = element._namespaces?.prefix ?? undefined;
  const tag = names.tag(
    asRead !== undefined && scope?.uriOf(asRead) === tagUri ? asRead : undefined,
  );
  return { tag, attributes: names.attributes() };
}
