/** The rules for names and declarations that every kind of output shares. */
import { wrongType } from '../../base/arguments';
import { withHints } from '../../base/hints';
import { isNCName, splitExpanded, splitPrefixed, XMLNS_NAMESPACE } from '../../base/names';
import type { Element } from '../element';
import type { Lookups } from '../names/lookups';
import { uriOfPrefix } from '../names/prefixes';
import { asUnresolved, isUnresolved } from '../names/unresolved';

/** A name as it is written, and the namespace that it has there. */
export interface WrittenName {
  name: string;
  uri: string;
}

export interface WrittenAttribute extends WrittenName {
  value: string;
}

/** Splits `{uri}local` for writing. A prefix beside a namespace would be a second one. */
export function splitForWriting(name: string): [uri: string, local: string] {
  const [uri, local] = splitExpanded(name);
  const isValid = isNCName(local) && name !== '{}xmlns';
  if (local !== name && !isValid) throw new TypeError(`"${local}" is not a valid name`);
  return [uri, local];
}

/** The error for a value that was assigned directly, and so was not turned into a string. */
export function notText(what: string, value: unknown): TypeError {
  const isNode = typeof (value as Element | null)?.tag === 'string';
  const isMissing = value === null || value === undefined;
  const hint = isNode ? 'Append a CDATA section as a child' : isMissing ? '' : 'Use String(value)';
  return wrongType(what, 'a string', value, hint);
}

/** A `text` or `tail` as a string, which is empty if there is none. */
export function textOf(what: string, text: unknown): string {
  if (typeof text !== 'string' && text !== null && text !== undefined) throw notText(what, text);
  return text ?? '';
}

export function undeclaredPrefix(name: string): TypeError {
  const [prefix, local] = splitPrefixed(name);
  const words = `Write the name as {uri}${local}, or declare it with { nsmap: { ${prefix}: uri } }`;
  const error = new TypeError(`the prefix of ${name} is not declared. ${words}`);
  return withHints(error, { kind: 'nsmap', words, subject: prefix });
}

/** Whether a name was read without namespaces, and has a prefix such as `ns0` that only a writer could declare by chance. */
export function mayBeCaptured(name: string, element: Element, lookups: Lookups): boolean {
  if (!element._namespaces?.isUnresolved || !/^ns\d+:/.test(name)) return false;
  return uriOfPrefix(element, splitPrefixed(name)[0], lookups.resolving) === undefined;
}

/** Throws if two attributes of one element have come to mean the same. */
export function expectDistinct(attributes: readonly WrittenName[]): void {
  const seen = new Set<string>();
  for (const { name, uri } of attributes) {
    const expanded = `{${uri}}${uri === XMLNS_NAMESPACE ? name : splitPrefixed(name)[1]}`;
    if (seen.has(expanded)) throw new TypeError(`it has the attribute ${name} twice`);
    seen.add(expanded);
  }
}

/** The name as it is written in a tree whose names are unresolved, or `null` in any other tree. */
export function writtenUnresolved(
  given: string,
  element: Element,
  lookups: Lookups,
): WrittenName | null {
  const top = lookups.top?.element;
  if (!isUnresolved(element, lookups) && !(top && isUnresolved(top, lookups))) return null;
  const name = asUnresolved(given);
  // The prefix stands in for the namespace, so that two names differ if their spellings do.
  return { name, uri: splitPrefixed(name)[0] };
}
