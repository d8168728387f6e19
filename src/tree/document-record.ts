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

/** All that a document has besides its elements. Its root and its trees share one. */
export class DocumentRecord {
  /** What the declaration and the DOCTYPE said, and the path that it was read from. */
  facts: Partial<DocInfo> = {};
  /** What `preserve` remembers of the source. The tree only carries it. */
  source: object | null = null;

  /** Whether a tree keeps this record when it gets another root. */
  get outlastsRoot(): boolean {
    return this.source !== null;
  }

  /** The record for a copy of the root. */
  copy(): DocumentRecord {
    return Object.assign(new DocumentRecord(), this);
  }
}

/** The record of a root. A built document gets one when it is first asked for. */
export function recordOf(root: Element): DocumentRecord {
  return (root._document ??= new DocumentRecord());
}
