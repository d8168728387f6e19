/** The names that both XSLT entries export. They are built into one file, so the errors are the same classes. */
import type { Element, ElementTree, FilePath } from '../../index';

/** A stylesheet is not sound, or something that it imports cannot be read. */
export class XSLTParseError extends Error {
  override name = 'XSLTParseError';
}

/** A transformation has failed, or `xsl:message` has ended it. */
export class XSLTApplyError extends Error {
  override name = 'XSLTApplyError';
}

/** Where a stylesheet and the files that it reads are. */
export interface XSLTOptions {
  /** The stylesheet's file, in place of a tree. */
  file?: FilePath | null | undefined;
  /** The folder that it may read in. The default is its own, or else the working folder. */
  base_dir?: FilePath | null | undefined;
  /** Local copies, which are read in place of these URLs. A copy may be outside `base_dir`. */
  locations?: Readonly<Record<string, FilePath>> | ReadonlyMap<string, FilePath> | null | undefined;
}

/** What a transformation gives. Its root is `null` if the output has no element. */
export interface XSLTResult extends ElementTree {
  /** The output as `xsl:output` asks: XML, HTML or text. Later edits to the tree do not show. */
  toString(): string;
}

/** A stylesheet that is ready to run. */
export interface XSLT {
  /** Transforms a document. Parameters are values, never expressions, so a string needs no quotes. */
  (
    document: Element | ElementTree,
    parameters?: Readonly<Record<string, string | number | boolean>>,
  ): XSLTResult;
  /** What `xsl:message` said in the latest run. */
  readonly error_log: readonly { readonly message: string }[];
}

/** Makes an {@link XSLT}, with or without `new`. It throws an {@link XSLTParseError} for a bad stylesheet. */
export interface XSLTConstructor {
  new (stylesheet: Element | ElementTree | XSLTOptions, options?: XSLTOptions): XSLT;
  (stylesheet: Element | ElementTree | XSLTOptions, options?: XSLTOptions): XSLT;
}
