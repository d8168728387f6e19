import { hasMethod, isRecord, wrongType } from '../../base/arguments';
import { readOptions } from '../../base/options';
import { givenArguments } from '../../base/signature';
import { ANY_NODE, isPlainTag, NameTests, readName, type NodeTest } from '../../path/name-test';
import type { Element } from '../element';
import type { Top } from '../top';
import { nameOf, QName } from '../names/qname';
import { TreeNames } from './query-names';

/**
 * Picks nodes by tag: `name`, `{uri}name`, `prefix:name`, a wildcard (`*`, `{*}name`, `{uri}*`), or one of the factories
 * `Comment`, `PI` and `CDATA`. `null` picks all.
 */
export type TagFilter = string | QName | ((...args: never[]) => unknown) | null;

/** Any number of filters, each alone or in a list. A last object may hold `tag` and other options. */
export type Tags<Options = unknown> = (
  | TagFilter
  | Iterable<TagFilter>
  | undefined
  | ({ tag?: TagFilter | Iterable<TagFilter> | undefined } & Options)
)[];

/** The filters in a list, or the one that is given. */
export function listOfTags(given: unknown): unknown[] {
  if (hasMethod(given, 'getparent'))
    throw wrongType('A tag', 'a string or a QName', given, 'Use its tag.');
  return typeof given === 'object' && hasMethod(given, Symbol.iterator)
    ? [...(given as unknown as Iterable<unknown>)]
    : [given];
}

/** Reads the arguments of a call that takes tags, and perhaps one flag. */
export function readTags(
  caller: string,
  args: unknown[],
  top: Top,
  flagName?: string,
): { test: NodeTest<Element>; flag: boolean | undefined; tags: unknown[] } {
  // Most calls have one plain tag, or none.
  const only = args[0];
  if (args.length === 0) return { test: ANY_NODE, flag: undefined, tags: args };
  if (args.length === 1 && typeof only === 'string' && isPlainTag(only))
    return { test: ({ tag }) => String(tag) === only, flag: undefined, tags: args };
  const given = givenArguments(args);
  const last = given.at(-1);
  const keywords = isRecord(last) && !(last instanceof QName) ? given.pop() : null;
  const types = { tag: 'any', ...(flagName && { [flagName]: 'boolean' }) } as const;
  const options = readOptions<Record<string, unknown>>(caller, keywords, types);
  const tags = [...given, ...(options.tag === undefined ? [] : [options.tag])].flatMap(listOfTags);
  const isEmptyList = tags.length === 0 && (given.length > 0 || options.tag !== undefined);
  return {
    test: isEmptyList ? () => false : tagTest(caller === 'iter' ? tags : asInLxml(tags), top),
    flag: options[flagName ?? ''] as boolean | undefined,
    tags,
  };
}

/** To Python's `iter`, `'*'` is every node. To lxml it is every element. */
export const asInLxml = (tags: readonly unknown[]): unknown[] =>
  tags.map((tag) => (tag === '*' ? '{*}*' : tag));

/** The tag of the nodes that each factory makes. */
export const factoryTags = new WeakMap<object, string>();

/** The tag that a string, a QName or a factory stands for. In Python, a factory is a tag. */
export function tagOf(given: unknown): string {
  return (typeof given === 'function' && factoryTags.get(given)) || nameOf('A tag', given);
}

/** A test that passes a node which any of the filters picks. With no filter, it passes all. */
export function tagTest(filters: readonly unknown[], top: Top | null): NodeTest<Element> {
  const names = new NameTests(new TreeNames(top), null, null);
  const given = filters.filter((each) => each !== null && each !== undefined);
  const tests = given.map((filter) => names.tagTest(readName(tagOf(filter))));
  if (tests.length <= 1) return tests[0] ?? ANY_NODE;
  return (node) => tests.some((test) => test(node));
}

export function* withTag(
  nodes: Iterable<Element>,
  test: NodeTest<Element>,
): Generator<Element, void, undefined> {
  for (const node of nodes) if (test(node)) yield node;
}
