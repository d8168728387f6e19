/**
 * Python's `xml.etree.ElementTree` for Node.
 *
 * @packageDocumentation
 */

// The tree
export { Element, iselement } from './tree/element';
export type { ElementConstructor, RemoveOptions, SiblingOptions } from './tree/element';
export { CDATA, Comment, PI, ProcessingInstruction, SubElement } from './tree/factories';
export { fragment, xml, type TemplateValue } from './template/template';
export { QName, type QNameConstructor } from './tree/names/qname';
export { indent, type IndentOptions } from './tree/whitespace/indent';
export { cleanup_namespaces, type CleanupOptions } from './tree/names/cleanup';
export { replace_namespace } from './tree/names/replace-namespace';
export { strip_attributes, strip_elements, strip_tags } from './tree/strip';
export type { Attributes, AttributeValue } from './tree/attributes';
export type { AttributesInit, ElementOptions } from './tree/initialize';
export type { TagFilter } from './tree/queries/tag-filter';

// Queries
export { PathError } from './base/path-error';
export { XPath, type XPathConstructor } from './tree/queries/compiled-xpath';
export type { Namespaces } from './base/arguments';
export type { XPathKeywords, XPathOptions, XPathResult } from './tree/queries/queries';

// Editing by path
export { MatchError } from './tree/edits/match-error';
export type { AllOptions } from './tree/edits/one';
export type { PutOptions, PutValue } from './tree/edits/put';
export type { DropOptions } from './tree/edits/drop';

// Documents
export { ElementTree, parse, parseAsync, VERSION } from './document/element-tree';
export type {
  ElementTreeConstructor,
  ParseAsyncOptions,
  WriteAsyncOptions,
} from './document/element-tree';
export { edit } from './document/edit';
export { format, type FormatOptions } from './document/format';
export { locate, type SourceLocation } from './document/locate';
export { rewrite } from './document/rewrite';
export type { DocInfo } from './tree/document-record';
export type { FilePath } from './io/file-path';

// Reading
export { fromstring, fromstringlist, XML, XMLID, type ParseOptions } from './document/read';
export { XMLParser, type Bytes, type ReadOptions, type XMLParserOptions } from './parse/xml-parser';
export {
  TreeBuilder,
  type ElementFactory,
  type TreeBuilderOptions,
} from './parse/targets/tree-builder';
export { ParseError, XMLSyntaxError, type ParseErrorCode } from './parse/errors';
export type { Limits } from './parse/limits';
export type { ParserTarget } from './parse/targets/target';
export type { AsyncSource, Source } from './io/sources';

// Writing
export { dump, tostring, tostringlist } from './document/render';
export { register_namespace } from './tree/names/registry';
export type { WriteOptions } from './serialize/options';
export type { Destination } from './io/sinks';

// Streaming
export { iterparse, type IterparseOptions, type ParseIterator } from './document/iterparse';
export {
  XMLPullParser,
  type EventName,
  type ParseEvent,
  type PullOptions,
} from './parse/pull-parser';
export { xmlfile, type XMLFile, type XMLFileOptions } from './document/xmlfile';

// The DOM, C14N and XInclude
export { toDOM } from './dom/to-dom';
export { fromDOM, type DOMNode } from './dom/from-dom';
export { canonicalize, type CanonicalizeOptions } from './document/canonicalize';
export { C14NWriterTarget, type C14NOptions } from './serialize/c14n/target';
import * as ElementInclude from './document/element-include';
export { ElementInclude };
