/** lxml's three ways to take things out of a whole tree. The top element always stays. */

import { declaredPrefix } from '../base/names';
import { COMMENT_TAG, isAnnotation, PI_TAG } from '../base/node';
import { subtree } from '../base/walk';
import type { Name } from '../path/syntax';
import { readName, type NodeTest } from '../path/name-test';
import { storedKeys } from './attributes';
import { iselement, type Element } from './element';
import { addText } from './children/links';
import { Lookups } from './names/lookups';
import type { QName } from './names/qname';
import { uriOfPrefix } from './names/prefixes';
import { nameParts } from './names/resolve';
import { readTags, tagOf, type Tags } from './queries/tag-filter';
import { topOf, type HasRoot, type Top } from './top';

function readStripped(
  caller: string,
  tree: unknown,
  args: unknown[],
  flagName?: string,
): ReturnType<typeof readTags> & { top: Top } {
  const top = topOf(`The first argument of ${caller}`, tree);
  if (args.length === 0)
    throw new TypeError(`${caller} needs at least one name. For all, pass '*'.`);
  const read = readTags(caller, args, top, flagName);
  const namesAny = read.tags.some((tag) => tag !== null && tag !== undefined);
  return { ...read, top, test: namesAny ? read.test : () => false };
}

/** Puts, in each matching descendant's place, the texts and nodes that `contentOf` gives for it. */
function replaceMatches(
  top: Element,
  test: NodeTest<Element>,
  contentOf: (node: Element) => (Element | string | null)[],
  keepsContent = false,
): void {
  // Names are tested first, while each node still has the prefixes of its place.
  const matches = new Set([...subtree(top)].slice(1).filter(test));
  for (const parent of subtree(top)) {
    if (!parent._children?.some((child) => matches.has(child))) continue;
    if (keepsContent) parent._origin?.absorb(parent, matches);
    const waiting: (Element | string | null)[] = parent.splice(0).reverse();

    for (let item = waiting.pop(); item !== undefined; item = waiting.pop()) {
      if (!iselement(item)) addText(parent, item);
      else if (!matches.has(item)) parent.append(item);
      else for (const each of contentOf(item).reverse()) waiting.push(each);
    }
  }
}

/** Removes the comments or PIs that are no children: those that `preserve` hides, and those around a tree's root. */
function stripUnlisted({ element: top, record }: Top, tags: readonly unknown[]): void {
  const named = tags.filter((each) => each !== null && each !== undefined).map(tagOf);
  for (const tag of [COMMENT_TAG, PI_TAG].filter((each) => named.includes(each))) {
    for (const element of subtree(top)) element._origin &&= element._origin.withoutHidden(tag);

    for (const nodes of record ? [record.prolog, record.epilog] : [])
      nodes.splice(0, nodes.length, ...nodes.filter((node) => node.tag !== tag));
  }
}

/** Removes the tags of the matching elements, and keeps their text and children in their place. */
export function strip_tags(tree: Element | HasRoot, ...tags: Tags): void {
  const contentOf = (node: Element): (Element | string | null)[] => [
    isAnnotation(node) ? null : node.text,
    ...node.splice(0),
    node.tail,
  ];
  const read = readStripped('strip_tags', tree, tags);
  replaceMatches(read.top.element, read.test, contentOf, true);
  stripUnlisted(read.top, read.tags);
}

/** Removes the matching elements with all that is in them, and their tails unless `with_tail` is false. */
export function strip_elements(
  tree: Element | HasRoot,
  ...tags: Tags<{ with_tail?: boolean | null | undefined }>
): void {
  const read = readStripped('strip_elements', tree, tags, 'with_tail');
  replaceMatches(read.top.element, read.test, (node) => (read.flag === false ? [node.tail] : []));
  stripUnlisted(read.top, read.tags);
}

/** Removes attributes from an element and all below it. The wildcards of `iter` work. */
export function strip_attributes(
  tree: Element | HasRoot,
  ...names: (string | QName | Iterable<string | QName>)[]
): void {
  const { top, tags } = readStripped('strip_attributes', tree, names);
  const wanted = tags.map((name) => readName(tagOf(name)));
  const lookups = new Lookups(top);
  for (const element of subtree(top.element)) {
    for (const key of storedKeys(element).filter((each) => declaredPrefix(each) === null)) {
      const own = nameParts(element, key, lookups);
      const matches = ({ uri, prefix, local }: Name): boolean => {
        const isInNamespace =
          prefix === ''
            ? uri === null || uri === '*' || uri === own.uri
            : prefix === own.prefix || uriOfPrefix(element, prefix, lookups) === own.uri;
        return isInNamespace && (local === '*' || local === own.local);
      };
      if (wanted.some(matches)) delete element.attrib[key];
    }
  }
}
