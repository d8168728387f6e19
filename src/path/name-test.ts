import { readNamespaces } from '../base/arguments';
import { memoized } from '../base/memo';
import { joinExpanded, joinPrefixed, splitExpanded, splitPrefixed } from '../base/names';
import { attributeOf, isSpecialTag, type QueryNames, type TreeNode } from '../base/node';
import { PathError } from '../base/path-error';
import { compilePath, type Name } from './syntax';

export type NodeTest<Node> = (node: Node) => boolean;

export const ANY_NODE = (): boolean => true;

/** Whether a path or a filter is only a tag without a prefix, which is matched by comparing strings. */
export const isPlainTag = memoized((text) => /^[A-Za-z_][\w.-]*$/.test(text));

/** The same for one `{uri}local` without wildcards. */
export const isExpandedTag = memoized((text) => /^\{[^{}*]+\}[A-Za-z_][\w.-]*$/.test(text));

/** A test for a tag as it was given, or as it will be written. A script may have assigned a `QName` to it. */
function expandedTest<Node extends TreeNode<Node>>(
  uri: string,
  local: string,
  names: QueryNames<Node>,
): NodeTest<Node> {
  const resolved = (node: Node): string => names.resolve(node, String(node.tag), true);
  if (local === '*') {
    if (uri === '*') return ({ tag }) => !isSpecialTag(tag);
    if (uri === '')
      return (node) =>
        !isSpecialTag(node.tag) && (!/[{:]/.test(node.tag) || resolved(node)[0] !== '{');
    const start = `{${uri}}`;
    return (node) => resolved(node).startsWith(start);
  }
  if (uri === '') return ({ tag }) => String(tag) === local;
  const prefixedEnd = `:${local}`;
  const isShort = (tag: string): boolean =>
    tag[0] !== '{' && (tag === local || tag.endsWith(prefixedEnd));
  const end = `}${local}`;
  if (uri === '*') return ({ tag }) => String(tag).endsWith(end) || isShort(String(tag));
  const wanted = joinExpanded(uri, local);
  return (node) =>
    String(node.tag) === wanted || (isShort(String(node.tag)) && resolved(node) === wanted);
}

/** Gives the names of one path their meaning: from the caller's map, or else from the document. */
export class NameTests<Node extends TreeNode<Node>> {
  private readonly namespaces: Map<string, string> | null;

  /** @param path - For errors. Without one, a prefix that is not known just matches nothing. */
  constructor(
    readonly names: QueryNames<Node>,
    namespaces: unknown,
    private readonly path: string | null,
  ) {
    const isGiven = namespaces !== undefined && namespaces !== null;
    this.namespaces = isGiven ? readNamespaces('namespaces', namespaces) : null;
    if (this.namespaces?.size) names.expectNamespaces('A map of prefixes');
  }

  tagTest(name: Name): NodeTest<Node> {
    const { names } = this;
    const { uri, prefix, local } = name;
    if (uri && !(uri === '*' && local === '*')) names.expectNamespaces(`The name {${uri}}${local}`);
    if (uri !== null) return expandedTest(uri, local, names);
    if (prefix === '') {
      if (local === '*') return ANY_NODE;
      return expandedTest(
        isSpecialTag(local) ? '' : (this.namespaces?.get('') ?? ''),
        local,
        names,
      );
    }
    const found = this.uriOf(name);
    const isInNamespace = found === null ? () => false : expandedTest(found, local, names);
    const hasLocalName = expandedTest('*', local, names);
    const isMapped = this.namespaces?.has(prefix);
    const isSettled = isMapped || names.isInScope(prefix);
    return (node) => {
      if (isInNamespace(node)) return true;
      if (!hasLocalName(node)) return false;
      const given = String(node.tag);
      const hasSamePrefix = splitPrefixed(given)[0] === prefix;
      if (isSettled && !hasSamePrefix) return false;
      const own = names.resolve(node, given, true);
      if (hasSamePrefix) return !isMapped || own === given;
      return names.resolve(node, joinPrefixed(prefix, splitExpanded(own)[1]), false) === own;
    };
  }

  /** What reads the attribute of this name. A default namespace does not apply. */
  attributeReader(name: Name): (node: Node) => string | null {
    const { names } = this;
    const { uri, prefix, local } = name;
    if (prefix === '' && !uri) return (node) => attributeOf(node, local);
    const found = prefix === '' ? uri : this.uriOf(name);
    const literal = joinPrefixed(prefix, local);
    const expanded = found === null ? literal : joinExpanded(found, local);
    if (prefix === '' || this.namespaces?.has(prefix))
      return (node) => names.attribute(node, expanded);
    const isSettled = names.isInScope(prefix);
    return (node) =>
      names.attribute(node, expanded) ??
      (isSettled ? attributeOf(node, literal) : names.attribute(node, literal));
  }

  private uriOf({ prefix, offset }: Name): string | null {
    const uri = this.namespaces?.get(prefix) ?? this.names.prefix(prefix);
    if (uri !== undefined || this.path === null) return uri ?? null;
    throw new PathError(
      `The prefix "${prefix}" is neither in the namespace map nor in the document. ` +
        `Pass a map, such as { ${prefix}: 'its namespace' }, or write {*} for any namespace.`,
      this.path,
      offset,
    );
  }
}

/** One name on its own, as `iter` takes it. Only a wildcard needs to be a valid path. */
export function readName(text: string): Name {
  if (!/^\{\*?\}|\*$/.test(text)) {
    const [uri, rest] = splitExpanded(text);
    const [prefix, local] = uri === '' ? splitPrefixed(text) : ['', rest];
    return { uri: prefix === '' ? uri : null, prefix, local, offset: 0 };
  }
  const steps = compilePath(text);
  const name = steps.length === 1 && steps[0].predicates.length === 0 ? steps[0].name : null;
  if (name !== null) return name;
  throw new PathError(
    'Expected one tag: name, prefix:name, {uri}name, {*}name, {uri}* or *.',
    text,
    0,
  );
}
