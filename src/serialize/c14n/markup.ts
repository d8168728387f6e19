/** The spelling and order that every version of Canonical XML shares. */
import type { Declaration } from '../../base/bindings';
import { declarationName, splitPrefixed } from '../../base/names';
import type { WrittenAttribute, WrittenName } from '../../tree/output/name-rules';

// The standard fixes these spellings, which differ from xmldom's.
const ESCAPES: Record<string, string> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  '\t': '&#x9;',
  '\n': '&#xA;',
  '\r': '&#xD;',
};
export const canonicalText = (text: string): string =>
  text.replace(/[&<>\r]/g, (each) => ESCAPES[each]);
const escapeValue = (text: string): string => text.replace(/[&<"\t\n\r]/g, (each) => ESCAPES[each]);

/** JavaScript's own order is that of UTF-16, which puts astral characters too early. */
export function byCodePoints(a: string, b: string): number {
  let at = 0;
  while (at < a.length && a[at] === b[at]) at++;
  return (a.codePointAt(at) ?? -1) - (b.codePointAt(at) ?? -1);
}

function byExpandedName(a: WrittenName, b: WrittenName): number {
  return (
    byCodePoints(a.uri, b.uri) || byCodePoints(splitPrefixed(a.name)[1], splitPrefixed(b.name)[1])
  );
}

export function canonicalStartTag(
  name: string,
  declarations: readonly Declaration[],
  attributes: readonly WrittenAttribute[],
): string {
  let markup = `<${name}`;
  for (const [prefix, uri] of declarations.toSorted(([a], [b]) => byCodePoints(a, b))) {
    markup += ` ${declarationName(prefix)}="${escapeValue(uri)}"`;
  }
  for (const each of attributes.toSorted(byExpandedName))
    markup += ` ${each.name}="${escapeValue(each.value)}"`;
  return `${markup}>`;
}

export const canonicalComment = (text: string): string => `<!--${text}-->`;

export function canonicalInstruction(target: string, data: string): string {
  return data ? `<?${target} ${data}?>` : `<?${target}?>`;
}
