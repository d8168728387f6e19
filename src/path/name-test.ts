import { readNamespaces } from '../base/arguments';
import { joinExpanded, joinPrefixed } from '../base/names';
import { isSpecialTag } from '../base/node';
import { PathError } from '../base/path-error';
import { compilePath, type Name } from './syntax';

export type TagTest = (tag: string) => boolean;

/**
 * Finds a prefix in the document. It gives `null` for one that names carry as plain text, with no
 * namespace behind it, and `undefined` for one that the document does not know.
 */
export type DocumentPrefix = (prefix: string) => string | null | undefined;

const ANY_TAG: TagTest = () => true;

function testFor(uri: string, local: string): TagTest {
  if (local === '*') {
    if (uri === '*') return (tag) => !isSpecialTag(tag);
    if (uri === '') return (tag) => tag[0] !== '{' && !isSpecialTag(tag);
    const start = `{${uri}}`;
    return (tag) => String(tag).startsWith(start);
  }
  const end = `}${local}`;
  if (uri === '*') return (tag) => tag === local || String(tag).endsWith(end);
  const wanted = joinExpanded(uri, local);
  return (tag) => tag === wanted;
}

/** Gives the names of one path their meaning: from the caller's map, or else from the document. */
export class NameResolver {
  private readonly namespaces: Map<string, string> | null;

  constructor(
    private readonly path: string,
    namespaces: unknown,
    private readonly documentPrefix: DocumentPrefix,
  ) {
    const isGiven = namespaces !== undefined && namespaces !== null;
    this.namespaces = isGiven ? readNamespaces('namespaces', namespaces) : null;
  }

  tagTest(name: Name): TagTest {
    const { uri, prefix, local } = name;
    if (uri !== null) return testFor(uri, local);
    if (prefix === '') {
      if (local === '*') return ANY_TAG;
      return testFor(isSpecialTag(local) ? '' : (this.namespaces?.get('') ?? ''), local);
    }
    const found = this.uriOf(name);
    const expanded = found === null ? null : testFor(found, local);
    if (expanded && this.namespaces?.has(prefix)) return expanded;
    const literal = joinPrefixed(prefix, local);
    return (tag) => tag === literal || (expanded !== null && expanded(tag));
  }

  /** The keys that an attribute of this name may have. A default namespace does not apply. */
  attributeKeys(name: Name): string[] {
    const { uri, prefix, local } = name;
    if (prefix === '') return [joinExpanded(uri ?? '', local)];
    const found = this.uriOf(name);
    const keys = found === null ? [] : [joinExpanded(found, local)];
    return this.namespaces?.has(prefix) ? keys : [...keys, joinPrefixed(prefix, local)];
  }

  private uriOf({ prefix, offset }: Name): string | null {
    const uri = this.namespaces?.get(prefix) ?? this.documentPrefix(prefix);
    if (uri !== undefined) return uri;
    throw new PathError(
      `The prefix "${prefix}" is neither in the namespace map nor in the document. ` +
        `Pass a map, such as { ${prefix}: 'its namespace' }, or write {*} for any namespace.`,
      this.path,
      offset,
    );
  }
}

/** A test for one tag on its own, which may have the wildcards of a path but no prefix. */
export function tagPattern(pattern: string): TagTest {
  const steps = compilePath(pattern);
  const name = steps.length === 1 && steps[0].predicates.length === 0 ? steps[0].name : null;
  if (name === null || name.prefix !== '') {
    const forms = 'name, {uri}name, {*}name, {uri}* or *';
    throw new PathError(`Expected one tag, without a prefix: ${forms}.`, pattern, 0);
  }
  return new NameResolver(pattern, null, () => undefined).tagTest(name);
}
