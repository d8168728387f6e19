export const XML_NAMESPACE = 'http://www.w3.org/XML/1998/namespace';
export const XMLNS_NAMESPACE = 'http://www.w3.org/2000/xmlns/';
export const XML_SPACE = `{${XML_NAMESPACE}}space`;

// https://www.w3.org/TR/xml/#NT-NameStartChar, less the colon.
const NAME_START =
  'A-Z_a-z\\xC0-\\xD6\\xD8-\\xF6\\xF8-\\u02FF\\u0370-\\u037D\\u037F-\\u1FFF\\u200C-\\u200D' +
  '\\u2070-\\u218F\\u2C00-\\u2FEF\\u3001-\\uD7FF\\uF900-\\uFDCF\\uFDF0-\\uFFFD\\u{10000}-\\u{EFFFF}';
const NAME_REST = `\\u0300-\\u036F${NAME_START}\\-.0-9\\xB7\\u203F-\\u2040`;

/** The source of a pattern for an NCName. It needs the flag `u`. */
export const NCNAME = `[${NAME_START}][${NAME_REST}]*`;

// Both search for a bad character. A pattern that matches a whole name overflows on a very long one.
const NOT_NAME = new RegExp(`^[^${NAME_START}]|[^${NAME_REST}]`, 'u');
const NOT_ASCII_NAME = /^[^A-Za-z_]|[^\w.-]/;

/** https://www.w3.org/TR/xml-names/#NT-NCName: a name without a colon. */
export function isNCName(name: string): boolean {
  return name !== '' && (!NOT_ASCII_NAME.test(name) || !NOT_NAME.test(name));
}

/** https://www.w3.org/TR/xml-names/#NT-QName: `local` or `prefix:local`. */
export function isQName(name: string): boolean {
  const [prefix, local] = splitPrefixed(name);
  return isNCName(local) && (prefix === '' || isNCName(prefix));
}

/** Splits `{uri}local`. A plain name has the URI `''`. */
export function splitExpanded(name: string): [uri: string, local: string] {
  const close = name.startsWith('{') ? name.lastIndexOf('}') : -1;
  return close < 0 ? ['', name] : [name.slice(1, close), name.slice(close + 1)];
}

export function joinExpanded(uri: string, local: string): string {
  return uri === '' ? local : `{${uri}}${local}`;
}

/** Splits `prefix:local`. A plain name, and `{uri}local`, have the prefix `''`. */
export function splitPrefixed(name: string): [prefix: string, local: string] {
  const colon = name.startsWith('{') ? -1 : name.indexOf(':');
  return colon <= 0 ? ['', name] : [name.slice(0, colon), name.slice(colon + 1)];
}

export function joinPrefixed(prefix: string, local: string): string {
  return prefix === '' ? local : `${prefix}:${local}`;
}

/** The prefix that an attribute of this name declares (`''` for the default), if it is one. */
export function declaredPrefix(attribute: string): string | null {
  if (!attribute.startsWith('xmlns')) return null;
  if (attribute.length === 5) return '';
  return attribute[5] === ':' && attribute.length > 6 ? attribute.slice(6) : null;
}

/** The name of the attribute that declares a prefix. */
export function declarationName(prefix: string): string {
  return prefix === '' ? 'xmlns' : `xmlns:${prefix}`;
}

/** Why this declaration is forbidden, if it is: https://www.w3.org/TR/xml-names/#ns-decl */
export function declarationFault(prefix: string, uri: string): string | null {
  if (prefix !== '' && !isNCName(prefix)) return `"${prefix}" is not a valid prefix`;
  if (prefix === 'xmlns' || uri === XMLNS_NAMESPACE) {
    return 'the prefix xmlns and its namespace are reserved and cannot be declared';
  }
  if ((prefix === 'xml') !== (uri === XML_NAMESPACE)) {
    return `the prefix xml and the namespace ${XML_NAMESPACE} belong only to each other`;
  }
  if (prefix !== '' && uri === '')
    return `the prefix ${prefix} needs a namespace that is not empty`;
  if (uri.includes('}')) return 'a namespace cannot contain "}", which ends it in {uri}name';
  return null;
}

/** Whether a reference is a URL. One letter before the colon is a Windows drive. */
export const hasScheme = (href: string): boolean => /^[a-z][a-z\d+.-]+:/i.test(href);
