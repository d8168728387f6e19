import { joinPrefixed } from '../../base/names';
import { CDATA_TAG, COMMENT_TAG, isSpecialTag, PI_TAG, splitInstruction } from '../../base/node';
import { identify } from '../describe';
import type { Element } from '../element';
import { Lookups } from '../names/lookups';
import { nameParts, resolveTag } from '../names/resolve';
import type { Top } from '../top';

/** An XPath node test for the element, and a test for the siblings that it also matches. */
function nodeTest(element: Element, lookups: Lookups): [string, (sibling: Element) => boolean] {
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
  // XPath cannot name an element of a default namespace.
  if (uri !== '' && prefix === '') return ['*', (sibling) => !isSpecialTag(sibling.tag)];
  return [joinPrefixed(prefix, local), sameTag];
}

/** An absolute XPath expression that selects exactly this element. */
export function pathTo(element: Element, top: Top): string {
  const steps: string[] = [];
  const lookups = new Lookups(top);
  for (const each of lookups.lineage(element)) {
    const [test, matches] = nodeTest(each, lookups);
    if (each === top.element) return `/${[...steps, test].reverse().join('/')}`;
    const alike = lookups.parentOf(each)?._children?.filter(matches) ?? [];
    steps.push(alike.length > 1 ? `${test}[${alike.indexOf(each) + 1}]` : test);
  }
  throw new RangeError(`${identify(element)} is not in this tree.`);
}
