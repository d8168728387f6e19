import { tagPattern, type TagTest } from '../../path/name-test';
import { nameOf, type QName } from './qname';

/**
 * Picks nodes by tag: a name, a wildcard (`*`, `{*}name`, `{uri}*`), or one of the factories
 * `Comment`, `PI` and `CDATA`. `null` picks all.
 */
export type TagFilter = string | QName | ((...args: never[]) => unknown) | null;

/** The tag of the nodes that each factory makes. */
export const factoryTags = new WeakMap<object, string>();

/** The tag that a string, a QName or a factory stands for. In Python, a factory is a tag. */
export function tagOf(given: unknown): string {
  return (typeof given === 'function' && factoryTags.get(given)) || nameOf('A tag', given);
}

function testOf(filter: unknown): TagTest {
  const wanted = tagOf(filter);
  return /^\{\*?\}|\*$/.test(wanted) ? tagPattern(wanted) : (tag) => tag === wanted;
}

/** A test that passes a tag which any of the filters picks. With no filter, it passes all. */
export function tagTest(filters: readonly unknown[]): TagTest {
  const tests = filters.filter((each) => each !== null && each !== undefined).map(testOf);
  if (tests.length <= 1) return tests[0] ?? (() => true);
  return (tag) => tests.some((test) => test(tag));
}

export function* withTag<Node extends { tag: string }>(
  nodes: Iterable<Node>,
  test: TagTest,
): Generator<Node, void, undefined> {
  for (const node of nodes) if (test(node.tag)) yield node;
}
