import { NameTests, readName, type NodeTest } from '../../path/name-test';
import type { Element } from '../element';
import { nameOf, type QName } from './qname';
import { TreeNames } from './query-names';

/**
 * Picks nodes by tag: `name`, `{uri}name`, `prefix:name`, a wildcard (`*`, `{*}name`, `{uri}*`), or one of the factories
 * `Comment`, `PI` and `CDATA`. `null` picks all.
 */
export type TagFilter = string | QName | ((...args: never[]) => unknown) | null;

/** The tag of the nodes that each factory makes. */
export const factoryTags = new WeakMap<object, string>();

/** The tag that a string, a QName or a factory stands for. In Python, a factory is a tag. */
export function tagOf(given: unknown): string {
  return (typeof given === 'function' && factoryTags.get(given)) || nameOf('A tag', given);
}

/** A test that passes a node which any of the filters picks. With no filter, it passes all. */
export function tagTest(filters: readonly unknown[], start: Element | null): NodeTest<Element> {
  const names = new NameTests(new TreeNames(start), null, null);
  const given = filters.filter((each) => each !== null && each !== undefined);
  const tests = given.map((filter) => names.tagTest(readName(tagOf(filter))));
  if (tests.length <= 1) return tests[0] ?? (() => true);
  return (node) => tests.some((test) => test(node));
}

export function* withTag(
  nodes: Iterable<Element>,
  test: NodeTest<Element>,
): Generator<Element, void, undefined> {
  for (const node of nodes) if (test(node)) yield node;
}
