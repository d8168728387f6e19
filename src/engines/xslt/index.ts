/**
 * `xml-etree/xslt`: XSLT 1.0 to 3.0. It needs the package `saxon-js`, which is free of charge but not open source.
 *
 * @packageDocumentation
 */
import {
  api,
  bind,
  documentMarkup,
  elementOf,
  entriesOf,
  wrongType,
  writeAsRead,
} from '../../core';
import type { DOMNode, Element, ElementTree, FilePath } from '../../index';
import { EngineInput, urlOfDocument } from '../input';
import {
  expectCompiles,
  transformToDocument,
  transformToText,
  type Job,
  type Parameter,
} from './engine';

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
  file?: FilePath | null;
  /** The folder that it may read in. The default is its own, or else the working folder. */
  base_dir?: FilePath | null;
  /** Local copies, which are read in place of these URLs. A copy may be outside `base_dir`. */
  locations?: Readonly<Record<string, FilePath>> | ReadonlyMap<string, FilePath> | null;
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

const RESULT_PARSE_OPTIONS = {
  preserve: true,
  insert_comments: true,
  insert_pis: true,
  huge_tree: true,
};

function rethrowAs<Result>(Kind: typeof XSLTApplyError, work: () => Result): Result {
  try {
    return work();
  } catch (cause) {
    throw new Kind((cause as Error).message.trim(), { cause });
  }
}

/** The engine gives either text or a tree, so the tree takes a second run, when it is first asked for. */
class Result extends api.ElementTree {
  readonly #text: string;
  #job: Job | null;

  constructor(job: Job) {
    super();
    this.#text = rethrowAs(XSLTApplyError, () => transformToText(job));
    this.#job = { ...job, onMessage: () => undefined };
  }

  override getroot(): Element {
    const job = this.#job;
    if (job && !super.getroot()) {
      const output = rethrowAs(XSLTApplyError, () => transformToDocument(job));
      const root = firstElementOf(output);
      // As in lxml, the result keeps its prefixes and shows its comments.
      if (root) this._adopt(api.fromstring(writeAsRead(api.fromDOM(root)), RESULT_PARSE_OPTIONS));
    }
    this.#job = null;
    return super.getroot();
  }

  override toString(): string {
    return this.#text;
  }
}

function firstElementOf(output: DOMNode | null): DOMNode | null {
  const ELEMENT_NODE = 1;
  let node = output?.firstChild ?? null;
  while (node && node.nodeType !== ELEMENT_NODE) node = node.nextSibling;
  return node;
}

function readParameters(given: unknown): Parameter[] {
  return entriesOf('The parameters', given).map(([name, value]) => {
    if (['string', 'number', 'boolean'].includes(typeof value)) return [name, value] as Parameter;
    throw wrongType(`The parameter ${String(name)}`, 'a string, a number or a boolean', value);
  });
}

/** Reads each file once, so that both runs of a transformation see the same. */
function readerFor(stylesheet: EngineInput): Job['read'] {
  const texts = new Map<string, string>();
  return (url) => {
    if (!texts.has(url)) texts.set(url, stylesheet.read(url));
    return texts.get(url) as string;
  };
}

/** A stylesheet, from a tree or `{ file }`: `const result = XSLT(stylesheet)(document, { title })`. */
export const XSLT = function XSLT(...args: unknown[]) {
  const stylesheet = new EngineInput('XSLT', args, 'xslt_input', true);
  const jobFor = (root: Element, parameters: Parameter[]): Job => ({
    stylesheet,
    source: { text: documentMarkup(root), url: urlOfDocument(root) },
    parameters,
    read: readerFor(stylesheet),
    onMessage: (message) => void transform.error_log.push({ message }),
  });

  function transform(...args: unknown[]): XSLTResult {
    const [document, parameters] = bind('XSLT(_input, [])', args);
    const job = jobFor(elementOf('The document', document), readParameters(parameters));
    transform.error_log = [];
    return new Result(job);
  }
  transform.error_log = [] as { message: string }[];
  rethrowAs(XSLTParseError, () => expectCompiles(jobFor(api.Element('none'), [])));
  return transform;
} as unknown as XSLTConstructor;
