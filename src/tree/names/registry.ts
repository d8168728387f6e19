import { expectString } from '../../base/arguments';
import { declarationFault, XML_NAMESPACE } from '../../base/names';
import { bind } from '../../base/signature';

const prefixes = new Map([
  [XML_NAMESPACE, 'xml'],
  ['http://www.w3.org/1999/xhtml', 'html'],
  ['http://www.w3.org/1999/02/22-rdf-syntax-ns#', 'rdf'],
  ['http://schemas.xmlsoap.org/wsdl/', 'wsdl'],
  ['http://www.w3.org/2001/XMLSchema', 'xs'],
  ['http://www.w3.org/2001/XMLSchema-instance', 'xsi'],
  ['http://purl.org/dc/elements/1.1/', 'dc'],
]);

/** The prefix to write for each namespace that is well known or was registered. */
export const registeredPrefixes: ReadonlyMap<string, string> = prefixes;

/**
 * Chooses the prefix that a namespace is written with, for the whole process, in place of `ns0`.
 * The prefix `''` makes it the default namespace. It replaces earlier choices for either.
 */
export function register_namespace(prefix: string, uri: string): void {
  [prefix, uri] = bind('register_namespace(prefix, uri)', arguments);
  const fault = /^ns\d+$/.test(expectString('The prefix', prefix))
    ? 'prefixes of the form ns0 are reserved for those that are made up'
    : declarationFault(prefix, expectString('The namespace', uri));
  if (fault) throw new RangeError(`Cannot register the prefix "${prefix}": ${fault}.`);
  for (const [known, itsPrefix] of prefixes) {
    if (itsPrefix === prefix || known === uri) prefixes.delete(known);
  }
  prefixes.set(uri, prefix);
}
