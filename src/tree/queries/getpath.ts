import { joinPrefixed } from '../../base/names';
import { CDATA_TAG, COMMENT_TAG, isSpecialTag, PI_TAG, splitInstruction } from '../../base/node';
import type { Query } from '../../xpath/query';
import { identify } from '../describe';
import type { Element } from '../element';
import { Lookups } from '../names/lookups';
import { nameParts, resolveTag } from '../names/resolve';
import type { Top } from '../top';
import { queryFor } from './queries';

/** An XPath node test for the element, and a test for the siblings that it also matches. */
function nodeTest(
  element: Element,
  lookups: Lookups,
  prefixes: Pick<Query<Element>, 'uriOf' | 'uriAt'>,
): [string, (sibling: Element) => boolean] {
  const tag = resolveTag(element, lookups);
  const sameTag = (sibling: Element): boolean =>
    sibling.tag === element.tag || resolveTag(sibling, lookups) === tag;
  if (element.tag === CDATA_TAG) throw new TypeError('XPath has no path to a CDATA section.');
  if (element.tag === COMMENT_TAG) return ['comment()', sameTag];
  if (element.tag === PI_TAG) {
    const targetOf = (node: Element): string => splitInstruction(node.text ?? '')[0];
    const target = targetOf(element);
    return [`processing-instruction('${target}')`, (s) => sameTag(s) && targetOf(s) === target];
  }
  const { uri, prefix, local } = nameParts(element, undefined, lookups);
  const isElement = (sibling: Element): boolean => !isSpecialTag(sibling.tag);
  if (prefix === '' && uri === '') {
    // To the edit calls, a plain name is also that of a sibling in a default namespace.
    const isNamesake = (sibling: Element): boolean =>
      String(sibling.tag).endsWith(`}${local}`) && !nameParts(sibling, undefined, lookups).prefix;
    return lookups.parentOf(element)?._children?.some(isNamesake)
      ? ['*', isElement]
      : [local, sameTag];
  }
  // A prefix may have several meanings in one document, and XPath then matches more than one.
  const hasName = (sibling: Element): boolean => {
    if (!String(sibling.tag).endsWith(local)) return false;
    const its = nameParts(sibling, undefined, lookups);
    if (its.local !== local) return false;
    if (its.uri === '') return its.prefix === prefix;
    return its.uri === prefixes.uriAt(sibling, prefix) || its.uri === prefixes.uriOf(prefix);
  };

  // XPath cannot name an element of a default namespace, nor one whose prefix the root has for another.
  if (prefix === '' || !hasName(element)) return ['*', isElement];
  return [joinPrefixed(prefix, local), hasName];
}

/** An absolute XPath expression that selects exactly this element. */
export function pathTo(element: Element, top: Top): string {
  const steps: string[] = [];
  const lookups = new Lookups(top);
  const prefixes = queryFor(top, '.', {}, lookups);
  for (const each of lookups.lineage(element)) {
    const [test, matches] = nodeTest(each, lookups, prefixes);
    if (each === top.element) return `/${[...steps, test].reverse().join('/')}`;
    const alike = lookups.parentOf(each)?._children?.filter(matches) ?? [];
    steps.push(alike.length > 1 ? `${test}[${alike.indexOf(each) + 1}]` : test);
  }
  throw new RangeError(`${identify(element)} is not in this tree.`);
}
