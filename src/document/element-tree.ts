import type { TextOr } from '../base/arguments';
import { callable } from '../base/callable';
import { bind } from '../base/signature';
import type { Destination, WebWritable } from '../io/sinks';
import { AsyncPieces, type AsyncSource, type Source } from '../io/sources';
import { writeTo, writeToAsync } from '../io/write';
import type { ParseError } from '../parse/errors';
import type { XMLParser } from '../parse/xml-parser';
import {
  expectWriteSettings,
  isUnicode,
  type Rendering,
  WRITE_OPTIONS,
  type WriteOptions,
  type WriteSettings,
} from '../serialize/options';
import { liveAxis, subtreeOf } from '../tree/children/loops';
import { type DocInfo, DocumentRecord, expectAsides, recordOf } from '../tree/document-record';
import { EditCalls } from '../tree/edits/calls';
import type { DropOptions } from '../tree/edits/drop';
import type { AllOptions } from '../tree/edits/one';
import type { PutOptions, PutValue } from '../tree/edits/put';
import { type Element, expectElement, iselement } from '../tree/element';
import type { QName } from '../tree/names/qname';
import { pathTo } from '../tree/queries/getpath';
import {
  evaluateXPath,
  type PathNamespaces,
  search,
  type XPathKeywords,
  type XPathOptions,
  type XPathResult,
} from '../tree/queries/queries';
import { readTags, type Tags } from '../tree/queries/tag-filter';
import { ownRecordOf, type Top, topAt } from '../tree/top';
import { docinfoOf } from './docinfo';
import { expandIncludes, INCLUDE_OPTIONS, type IncludeOptions } from './include';
import { PARSE_OPTIONS, type ParseOptions, Reading } from './read';
import { expectDocumentRoot, render } from './render';

/** The version of the ElementTree API, as in Python. It is not this package's version. */
export const VERSION = '1.3.0';

/** Options of {@link ElementTree.writeAsync}. */
export interface WriteAsyncOptions extends WriteOptions {
  /** Stops the writing. A path then keeps its old content. */
  signal?: AbortSignal | null | undefined;
  /** Ends a stream after the document, and destroys it on failure. By default it stays open. */
  close?: boolean | null | undefined;
}

/** Options of {@link parseAsync}. */
export interface ParseAsyncOptions extends ParseOptions<unknown> {
  /** Stops the reading. */
  signal?: AbortSignal | null | undefined;
}

/** On a tree, as in Python, a path that starts with "/" starts at the root element. */
function fromRoot<Path>(path: Path): Path | string {
  return typeof path === 'string' && path.startsWith('/') ? `.${path}` : path;
}

/** The keywords of {@link ElementTree}. */
interface TreeKeywords extends ParseOptions<unknown> {
  element?: Element | null | undefined;
  file?: Source | null | undefined;
}

const TREE_OPTIONS = { file: 'any', ...PARSE_OPTIONS } as const;

class Tree {
  private _root: Element | null = null;
  /** The document's DOCTYPE, prolog and source. They stay when the root is wrapped or replaced. */
  private _kept: DocumentRecord | null = null;
  /** Whether it was made around an inner element, which goes on using the prefixes around it. */
  private _isInner = false;

  constructor(...args: unknown[]) {
    const [element, { file, ...options }] = bind<Omit<TreeKeywords, 'element'>, [Element | null]>(
      'ElementTree(element, [file])',
      args,
      TREE_OPTIONS,
    );
    if (element) this._setroot(element);
    const [option] = Object.keys(options);
    if (file !== undefined) this.parse(file, options);
    else if (option) throw new TypeError(`The ${option} of an ElementTree needs a file to read.`);
  }

  /** The root element. As in Python, it is `null` for a tree that was made without one. */
  getroot(): Element {
    if (arguments.length > 0) bind('getroot()', arguments);
    return this._root as Element;
  }

  /** Replaces the root element. What stood around the old one in a preserved document stays. */
  _setroot(element: Element): void {
    [element] = bind('_setroot(element)', arguments);
    expectElement('The root', element);
    const old = iselement(this._root) ? this._record : null;
    this._adopt(element);
    if (!old?.outlastsRoot || (!old.source && element._document)) return;
    this._kept = old;
    if (!element._parent) element._document ??= old;
  }

  /** Reads a document into this tree, and returns its root. */
  parse(source: Source, options?: ParseOptions<unknown> | XMLParser<unknown> | null): Element;
  parse(...args: unknown[]): Element {
    const [source, options] = bind<ParseOptions, [unknown]>(
      'parse(source, [parser])',
      args,
      PARSE_OPTIONS,
    );
    return this._adopt(new Reading('parse', options).readAll(source));
  }

  /** @internal As in Python, the root may be whatever a parser's own target has returned. */
  _adopt(root: Element): Element {
    this._kept = iselement(root) ? ownRecordOf(topAt(root)) : null;
    this._isInner = iselement(root) && root._parent !== null && !root._document?.source;
    return (this._root = root);
  }

  /** @internal */
  get _record(): DocumentRecord {
    const root = rootOf(this);
    // An inner element is the root of this tree alone, so it does not carry the record.
    if (root._parent) this._kept ??= new DocumentRecord();
    return this._kept ?? recordOf(root);
  }

  /** @internal */
  get _top(): Top {
    const element = rootOf(this);
    return { element, parent: this._isInner ? element._parent : null, record: this._record };
  }

  /**
   * Writes the document. A path gets all of it or, on any failure, keeps its old content.
   *
   * @example
   * ```js
   * ET.ElementTree(ET.Element('a')).write('a.xml', { encoding: 'utf-8', xml_declaration: true });
   * console.log(ET.parse('a.xml').docinfo.encoding); // => utf-8
   * ```
   */
  write(destination: Destination, options?: WriteOptions): void;
  /** Writes the document, with Python's positional arguments. */
  write(
    destination: Destination,
    encoding: string | null | undefined,
    xml_declaration?: boolean | null | WriteOptions,
    default_namespace?: string | null | WriteOptions,
    method?: WriteOptions['method'] | WriteOptions,
  ): void;
  write(...args: unknown[]): void {
    const [destination, settings] = bind<WriteOptions, [unknown]>(
      'write(file_or_filename|file, [encoding, xml_declaration, default_namespace, method])',
      args,
      WRITE_OPTIONS,
    );
    expectWriteSettings(settings);
    writeTo(destination, renderTree(this, settings), isUnicode(settings.encoding));
  }

  /** Like {@link ElementTree.write}, and it waits for a slow stream. Later edits do not show. */
  writeAsync(
    destination: Destination | WebWritable,
    options?: WriteAsyncOptions | string,
  ): Promise<void>;
  async writeAsync(...args: unknown[]): Promise<void> {
    const types = { ...WRITE_OPTIONS, signal: 'object', close: 'boolean' } as const;
    const [destination, { signal, close, ...settings }] = bind<WriteAsyncOptions, [unknown]>(
      'writeAsync(file, [encoding])',
      args,
      types,
    );
    expectWriteSettings(settings);
    await writeToAsync(destination, renderTree(this, settings), isUnicode(settings.encoding), {
      signal,
      close,
    });
  }

  /** Every element, in document order. With tags, only those that match one. */
  iter(...tags: Tags): IterableIterator<Element> {
    return subtreeOf(rootOf(this), readTags('iter', tags, this._top).test);
  }

  /** {@link Element.find} on the root. */
  find(path: string | QName, namespaces?: PathNamespaces): Element | null {
    [path, namespaces] = bind('find(path|match, namespaces)', arguments);
    return search(this._top, fromRoot(path), namespaces).next();
  }

  /** {@link Element.findall} on the root. */
  findall(path: string | QName, namespaces?: PathNamespaces): Element[] {
    [path, namespaces] = bind('findall(path|match, namespaces)', arguments);
    return search(this._top, fromRoot(path), namespaces).all();
  }

  /** {@link Element.findtext} on the root. */
  findtext(
    path: string | QName,
    keywords?: { namespaces: object | null | undefined },
  ): string | null;
  /** {@link Element.findtext} on the root. */
  findtext<Fallback>(
    path: string | QName,
    keywords: { default: Fallback; namespaces?: object | null | undefined },
  ): TextOr<Fallback>;
  /** {@link Element.findtext} on the root. */
  findtext<Fallback>(
    path: string | QName,
    fallback: Fallback,
    namespaces?: PathNamespaces,
  ): TextOr<Fallback>;
  findtext(path: string | QName, fallback?: unknown, namespaces?: PathNamespaces): unknown {
    [path, fallback, namespaces] = bind('findtext(path|match, default, namespaces)', arguments);
    const found = search(this._top, fromRoot(path), namespaces).next();
    return found ? (found.text ?? '') : (fallback ?? null);
  }

  /** {@link Element.iterfind} on the root. */
  iterfind(path: string | QName, namespaces?: PathNamespaces): IterableIterator<Element> {
    [path, namespaces] = bind('iterfind(path|match, namespaces)', arguments);
    return search(this._top, fromRoot(path), namespaces, liveAxis)[Symbol.iterator]();
  }

  /** {@link Element.xpath} on the root. */
  xpath<Result extends XPathResult = XPathResult>(
    expression: string,
    options?: XPathKeywords,
  ): Result {
    [expression, options] = bind('xpath(_path, [])', arguments);
    return evaluateXPath(this._top, expression, options) as Result;
  }

  /** {@link Element.one} on the root. */
  one(path: string, options?: XPathOptions): Element;
  one(...args: unknown[]): Element {
    return new EditCalls(this._top).one(args);
  }

  /** {@link Element.all} on the root. */
  all(path: string, options?: AllOptions): Element[];
  all(...args: unknown[]): Element[] {
    return new EditCalls(this._top).all(args);
  }

  /** {@link Element.textof} on the root. */
  textof(path: string, options?: XPathOptions): string;
  textof(...args: unknown[]): string {
    return new EditCalls(this._top).textof(args);
  }

  /** {@link Element.ensure} on the root. */
  ensure(path: string, options?: XPathOptions): Element;
  ensure(...args: unknown[]): Element {
    return new EditCalls(this._top).ensure(args);
  }

  /** {@link Element.put} on the root. */
  put(path: string, value: PutValue, options?: PutOptions): number;
  put(...args: unknown[]): number {
    return new EditCalls(this._top).put(args);
  }

  /** {@link Element.drop} on the root. */
  drop(path: string, options?: DropOptions): number;
  drop(...args: unknown[]): number {
    return new EditCalls(this._top).drop(args);
  }

  /** An absolute XPath expression that selects the element. */
  getpath(element: Element): string {
    [element] = bind('getpath(element)', arguments);
    return pathTo(expectElement('The argument of getpath', element), this._top);
  }

  /**
   * The comments and PIs before the root, as an array that can be changed. Without `preserve`, only
   * those that you add or change are written, since Python drops the others.
   */
  get prolog(): Element[] {
    return this._record.prolog;
  }

  set prolog(nodes: Element[]) {
    this._record.prolog = expectAsides('prolog', nodes);
  }

  /** Like {@link ElementTree.prolog}, for those after the root. */
  get epilog(): Element[] {
    return this._record.epilog;
  }

  set epilog(nodes: Element[]) {
    this._record.epilog = expectAsides('epilog', nodes);
  }

  /** The repairs that `recover` made: the first 1,000 guesses and 1,000 others, in order. It is empty for well-formed input. */
  get error_log(): readonly ParseError[] {
    return this._record.repairs as readonly ParseError[];
  }

  /** What the XML declaration and the DOCTYPE said. */
  get docinfo(): DocInfo {
    return docinfoOf(rootOf(this), this._record.facts);
  }

  /**
   * Replaces each `xi:include` with what it points to. References start at the tree's own file.
   * A preserved tree preserves what it includes.
   */
  xinclude(options?: IncludeOptions): void {
    [options] = bind<IncludeOptions, []>('xinclude([])', arguments, INCLUDE_OPTIONS);
    const base_url = options.base_url ?? this.docinfo.URL ?? undefined;
    expandIncludes(rootOf(this), { ...options, base_url }, this._record.source !== null);
  }

  /** A copy of the whole document, with all that stands around the root: Python's `copy.deepcopy`. */
  deepcopy(): ElementTree {
    bind('deepcopy()', arguments);
    if ((this.getroot() as Element | null) === null) return new Tree();
    const root = rootOf(this).deepcopy();
    root._document = this._record.copy();
    return new Tree(root);
  }

  /** The root and the nodes around it, for `JSON.stringify` and for test tools that print trees. */
  toJSON(): { prolog: Element[]; root: Element | null; epilog: Element[] } {
    const root = this.getroot() as Element | null;
    if (!iselement(root)) return { prolog: [], root, epilog: [] };
    return { prolog: [...this.prolog], root, epilog: [...this.epilog] };
  }

  /** @deprecated Python 3.9 removed it. Use {@link ElementTree.iter}. */
  getiterator(...tags: Tags): Element[] {
    return [...this.iter(...tags)];
  }

  /** @internal */
  [Symbol.for('nodejs.util.inspect.custom')](): string {
    return `<ElementTree ${String(this._root)}>`;
  }
}

/** A whole document: a root element, and the ways to read and write it. */
export interface ElementTree extends Tree {}

/** Makes an {@link ElementTree}, with or without `new`. */
export interface ElementTreeConstructor {
  /** Makes a tree around a root element, or reads one with `{ file }`. */
  new (element?: Element | TreeKeywords | null, file?: Source | TreeKeywords | null): ElementTree;
  /** Makes a tree around a root element, or reads one with `{ file }`. */
  (element?: Element | TreeKeywords | null, file?: Source | TreeKeywords | null): ElementTree;
  readonly prototype: ElementTree;
}

/** A whole document. `ElementTree(root).write(path)` saves an element as one. */
export const ElementTree: ElementTreeConstructor = callable('ElementTree', Tree);

function rootOf(tree: Tree): Element {
  const root = tree.getroot() as Element | null;
  if (root === null)
    throw new TypeError('This ElementTree has no root. Call parse or _setroot first.');
  return expectElement('The root', root);
}

export function renderTree(tree: ElementTree, settings: WriteSettings): Rendering {
  if ((settings.method ?? 'xml') === 'xml') expectDocumentRoot(rootOf(tree), settings);
  // Text that goes to a file or a stream ends up as UTF-8, and a declaration must say so.
  const truthful = isUnicode(settings.encoding) ? { ...settings, encoding: 'utf-8' } : settings;
  return render(tree._top, truthful, 'us-ascii');
}

/** As the callback of `paths.map(parse)`. */
export function parse(source: Source, index: number, all: readonly unknown[]): ElementTree;
/**
 * Reads a document from a path, a `file:` URL, a descriptor or bytes.
 *
 * @example
 * ```js
 * const project = ET.parse('pom.xml').getroot();
 * console.log(project.findtext('{*}version')); // => 1.4.2
 * ```
 */
export function parse(
  source: Source,
  options?: ParseOptions<unknown> | XMLParser<unknown> | null,
): ElementTree;
export function parse(...args: unknown[]): ElementTree {
  const tree = new Tree();
  tree.parse(...(args as [Source]));
  return tree;
}

/** Like {@link parse}, without blocking, and also from a Node stream, a web stream or the like. */
export function parseAsync(
  source: AsyncSource,
  options?: ParseAsyncOptions | XMLParser<unknown> | null,
): Promise<ElementTree>;
export async function parseAsync(...args: unknown[]): Promise<ElementTree> {
  const types = { ...PARSE_OPTIONS, signal: 'object' } as const;
  const [source, { signal, ...rest }] = bind<ParseAsyncOptions, [unknown]>(
    'parseAsync(source, [parser])',
    args,
    types,
  );
  const reading = new Reading('parseAsync', rest);
  const pieces = new AsyncPieces(source, reading.reader, signal);
  try {
    for (let piece; (piece = await pieces.next()) !== null;) reading.feed(piece);
  } finally {
    await pieces.close();
  }
  const tree = new Tree();
  tree._adopt(reading.close());
  return tree;
}
