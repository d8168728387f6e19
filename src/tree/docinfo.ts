import type { Element } from './element';

/** What a document said of itself before its root element. The names are lxml's. */
export interface DocInfo {
  /** The version in the XML declaration, or `'1.0'`. */
  readonly xml_version: string;
  /** The encoding in the declaration, or else the one that the document was read in. */
  readonly encoding: string;
  /** `standalone` in the declaration, or `null` if it was not given. */
  readonly standalone: boolean | null;
  /** The DOCTYPE without its internal subset, or `''`. It suits the `doctype` write option. */
  readonly doctype: string;
  /** The name in the DOCTYPE, or else the root's name without its namespace. */
  readonly root_name: string;
  /** The public identifier in the DOCTYPE, or `null`. */
  readonly public_id: string | null;
  /** The system identifier in the DOCTYPE, or `null`. */
  readonly system_url: string | null;
  /** The path that the document was read from, or `null`. */
  readonly URL: string | null;
}

/** What the parser learnt of each document, by its root element. */
export const documentFacts = new WeakMap<Element, Partial<DocInfo>>();
