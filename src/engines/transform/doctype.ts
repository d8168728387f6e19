/** Finds the DOCTYPE of a source document. Its internal subset says which attributes `id()` looks at. */
import { statSync } from 'node:fs';
import { api, preservedContextOf } from '../../core';
import type { Element } from '../../index';

/** The DOCTYPE as it was spelt, or `null` if the tree was read without `preserve`. */
function preservedDoctype(root: Element): string | null {
  const document = preservedContextOf(root, root._document)?.document;
  if (!document) return null;
  return document.doctype ? document.text.slice(document.doctype.start, document.doctype.end) : '';
}

/** A pipe cannot be read a second time. */
const isFile = (path: string): boolean =>
  statSync(path, { throwIfNoEntry: false })?.isFile() ?? false;

/**
 * A plain tree does not keep the subset. If `isNeeded`, its file is read again. Without a file, a DOCTYPE
 * that can only have been there for its subset is an error.
 */
export function doctypeOf(root: Element, isNeeded: boolean): string {
  const { doctype, system_url, URL: path } = (root._parent ? null : root._document?.facts) ?? {};
  if (!doctype) return '';
  const preserved = preservedDoctype(root);
  if (preserved !== null || !isNeeded) return preserved ?? '';
  if (path && isFile(path)) {
    const again = api.parse(path, { preserve: true, recover: true, huge_tree: true });
    return preservedDoctype(again.getroot()) ?? '';
  }
  if (system_url || /^<!DOCTYPE html>$/i.test(doctype)) return '';
  throw new Error(
    "The stylesheet calls id() or unparsed-entity-uri(), which need the document's DTD. " +
      'Parse the document with { preserve: true }, which keeps it.',
  );
}
