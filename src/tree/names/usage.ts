/** Finds where prefixes are used: in names, and as far as one can tell, in values and texts. */
import type { Declaration } from '../../base/bindings';
import { declaredPrefix, isNCName, joinPrefixed, NCNAME, splitExpanded } from '../../base/names';
import { CDATA_TAG, isSpecialTag } from '../../base/node';
import { boundaries } from '../../base/walk';
import { storedItems, storedKeys } from '../attributes';
import type { Element } from '../element';
import { literalUri, ownDeclarations } from './declared';
import { Lookups } from './lookups';
import { QName } from './qname';
import { prefixOfUri, uriOfPrefix } from './prefixes';
import { nameParts } from './resolve';

/** One use of a prefix. `user` names it for a message. */
export interface Use {
  prefix: string;
  user: string;
  /** Whether it is only that a value could be a name in the default namespace. */
  isGuess?: boolean;
}

/** Each name in a text, and the colon after it if another name or a `*` follows. */
const NAME_IN_TEXT = new RegExp(`(${NCNAME})(:(?=[^\\s\\d/:]))?`, 'gu');

/** The prefixes in a text such as `xs:int` or `/p:a/q:*`. */
function prefixesInText(text: unknown): string[] {
  if (typeof text !== 'string' || !text.includes(':')) return [];
  return [...text.matchAll(NAME_IN_TEXT)].filter((match) => match[2]).map((match) => match[1]);
}

/** The prefixes that a value may use. Office files and stylesheets have lists of bare ones. */
function prefixesInValue(value: unknown): string[] {
  if (typeof value !== 'string') return [];
  const words = value.split(/[ \t\r\n]+/).filter(isNCName);
  return [...prefixesInText(value), ...words];
}

/** The uses in an element's attributes' values, and in the text directly inside it. */
export function usesInContent(element: Element, lookups: Lookups): Use[] {
  const uses: Use[] = [];
  for (const [key, value] of storedItems(element) as [string, unknown][]) {
    if (declaredPrefix(key) !== null) continue;
    const user = `the value of ${splitExpanded(key)[1]}`;
    const ofQName =
      value instanceof QName && prefixOfUri(element, value.namespace ?? '', true, lookups);
    if (typeof ofQName === 'string') uses.push({ prefix: ofQName, user });
    const prefixes = prefixesInValue(value);
    for (const prefix of prefixes) uses.push({ prefix, user });
    if (prefixes.length > 0) uses.push({ prefix: '', user, isGuess: true });
  }
  const children = element._children ?? [];
  const texts = [
    element.text,
    ...children.flatMap(({ tag, text, tail }) => (tag === CDATA_TAG ? [text, tail] : [tail])),
  ];
  for (const prefix of texts.flatMap(prefixesInText)) uses.push({ prefix, user: 'the text' });
  return uses;
}

/** For an element read with `preserve`: the declarations that its values and texts rely on. */
export function declarationsForContent(element: Element, lookups: Lookups): Declaration[] {
  const scope = element._origin && element._namespaces?.scope;
  if (!scope) return [];
  const prefixes = new Set(usesInContent(element, lookups).map(({ prefix }) => prefix));
  return [...prefixes].flatMap((prefix): Declaration[] => {
    const uri = prefix && scope.uriOf(prefix);
    return uri ? [[prefix, uri]] : [];
  });
}

/** All uses of prefixes on and directly in an element. The default namespace has the prefix `''`. */
export function usesOf(element: Element, lookups: Lookups): Use[] {
  if (isSpecialTag(element.tag)) return [];
  const tag = nameParts(element, undefined, lookups);
  const uses: Use[] = [
    { prefix: tag.prefix, user: `the tag ${joinPrefixed(tag.prefix, tag.local)}` },
  ];
  for (const key of storedKeys(element)) {
    const { prefix, local } = nameParts(element, key, lookups);
    if (prefix !== '') uses.push({ prefix, user: `the attribute ${prefix}:${local}` });
  }
  return uses.concat(usesInContent(element, lookups));
}

/** The first use in a subtree of the prefix as its top has it, and not as it is declared again. */
export function findUse(
  top: Element,
  prefix: string,
  usesIn = usesOf,
): (Use & { element: Element }) | null {
  const lookups = new Lookups();
  const uri = uriOfPrefix(top, prefix);
  const declares = (element: Element): boolean =>
    literalUri(element, prefix) !== undefined ||
    ownDeclarations(element).some(([each]) => each === prefix);
  let hiddenBy: Element | null = null;
  for (const [element, entering] of boundaries(top)) {
    if (!entering && hiddenBy === element) hiddenBy = null;
    if (!entering || hiddenBy) continue;
    if (element !== top && declares(element)) hiddenBy = element;
    if (hiddenBy || uriOfPrefix(element, prefix, lookups) !== uri) continue;
    const use = usesIn(element, lookups).find((each) => each.prefix === prefix && !each.isGuess);
    if (use) return { ...use, element };
  }
  return null;
}
