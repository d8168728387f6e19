/** One instance of libxslt: the C functions that we call, and the fields of its structs that we read. */
import { engineModule } from './binary';
import { Heap, MEBIBYTE, outOfMemory, type Pointer } from './heap';
import { importsFor, type World } from './host';

interface Exports {
  __wasm_call_ctors(): void;
  /** It sends URLs that are not files to the import `__asyncjs__fetchBytes`. */
  __original_main(): number;
  _emscripten_thread_init(control: Pointer, ...settings: number[]): void;
  _emscripten_tls_init(): void;
  emscripten_stack_set_limits(top: Pointer, bottom: Pointer): void;
  _emscripten_stack_restore(top: Pointer): void;
  malloc(size: number): Pointer;
  free(block: Pointer): void;
  xmlReadMemory(
    text: Pointer,
    size: number,
    url: Pointer,
    encoding: Pointer,
    flags: number,
  ): Pointer;
  xmlFreeDoc(document: Pointer): void;
  xmlAllocOutputBuffer(encoder: Pointer): Pointer;
  xmlOutputBufferGetContent(buffer: Pointer): Pointer;
  xmlOutputBufferGetSize(buffer: Pointer): number;
  xmlOutputBufferClose(buffer: Pointer): number;
  xmlNodeDumpOutput(
    buffer: Pointer,
    document: Pointer,
    node: Pointer,
    level: number,
    indent: number,
    encoding: Pointer,
  ): void;
  exsltRegisterAll(): void;
  xsltParseStylesheetDoc(document: Pointer): Pointer;
  xsltFreeStylesheet(stylesheet: Pointer): void;
  xsltApplyStylesheet(stylesheet: Pointer, document: Pointer, parameters: Pointer): Pointer;
  xsltSaveResultTo(buffer: Pointer, result: Pointer, stylesheet: Pointer): number;
}

/** Offsets in `xmlNode`. `xmlAttr` and `xmlDoc` start with the same fields. */
const NODE = { type: 4, name: 8, children: 12, next: 24, ns: 36, content: 40, properties: 44 };
const DOCUMENT = { encoding: 60, url: 72 };
const NAMESPACE = { href: 8 };
const STYLESHEET = { next: 4, imports: 8, docList: 12, doc: 16 };
/** Offsets in `xsltDocument`, of which `docList` has one for each `xsl:include`. */
const INCLUDED = { next: 0, doc: 8 };
const NODE_TYPE = { element: 1, text: 3, instruction: 7, comment: 8 };

const PARSE = {
  expandEntities: 1 << 1,
  loadDtd: 1 << 2,
  addDefaults: 1 << 3,
  noWarnings: 1 << 6,
  cdataAsText: 1 << 14,
  huge: 1 << 19,
  trueLineNumbers: 1 << 22,
  nothingExternal: 1 << 23,
};
/** Our own parser has read these texts, within its limits. */
const ANY_TEXT = PARSE.expandEntities | PARSE.cdataAsText | PARSE.huge | PARSE.trueLineNumbers;
/** The way that libxslt reads the stylesheet's imports. */
const STYLESHEET_TEXT = ANY_TEXT | PARSE.loadDtd | PARSE.addDefaults;
const SOURCE_TEXT = ANY_TEXT | PARSE.nothingExternal | PARSE.noWarnings;

/** The engine is built with a stack of 64 KiB, and overwrites its own data when that is full. */
const STACK_SIZE = 8 * MEBIBYTE;
/** The bottom of our stack stays like this, unless the stack has overflowed. */
const UNTOUCHED = Buffer.alloc(16 * 1024);

const XSLT_NAMESPACE = 'http://www.w3.org/1999/XSL/Transform';

export interface Text {
  text: string;
  url: string;
}

/** One file of a stylesheet, and the version of XSLT that it says it is in. */
export interface Version {
  url: string;
  version: string;
}

export interface Written {
  /** The output with every character as itself, whatever its encoding. */
  text: string;
  /** What `xsl:output` names, or `''`. */
  encoding: string;
  /** Its first element as XML, with the comments and PIs around it. */
  markup: string | null;
  /** Whether the engine has put a `<meta>` at the start of an HTML `<head>`. */
  hasAddedMeta: boolean;
}

/** If any method throws, the state of the C code is unknown, and the instance must not be used again. */
export class Library {
  readonly heap = new Heap();
  private readonly c: Exports;
  private readonly stackBottom: Pointer;
  private readonly utf8: Pointer;

  constructor(world: () => World) {
    const imports = importsFor(engineModule(), {
      heap: this.heap,
      world,
      store: (bytes) => this.store(bytes),
      startMainThread: (control) => this.startMainThread(control),
    });
    this.c = new WebAssembly.Instance(engineModule(), imports).exports as unknown as Exports;
    this.c.__wasm_call_ctors();
    this.stackBottom = this.allocate(STACK_SIZE);
    this.heap.bytes.set(UNTOUCHED, this.stackBottom);
    const alignedTop = (this.stackBottom + STACK_SIZE) & ~15;
    this.c.emscripten_stack_set_limits(alignedTop, this.stackBottom);
    this.c._emscripten_stack_restore(alignedTop);
    this.c.__original_main();
    this.c.exsltRegisterAll();
    this.utf8 = this.store(Buffer.from('UTF-8'));
  }

  /** Gives a document, or 0 for a text that is not well-formed. */
  parseStylesheet(text: Text): Pointer {
    return this.parse(text, STYLESHEET_TEXT);
  }

  /** Gives a stylesheet, which owns the document from then on, or else frees the document and gives 0. */
  compile(document: Pointer): Pointer {
    const stylesheet = this.c.xsltParseStylesheetDoc(document);
    if (!stylesheet) this.c.xmlFreeDoc(document);
    return stylesheet;
  }

  freeStylesheet(stylesheet: Pointer): void {
    this.c.xsltFreeStylesheet(stylesheet);
  }

  /** Gives `null` if the run fails. `parameters` has names and XPath expressions by turns. */
  apply(stylesheet: Pointer, source: Text, parameters: string[]): Written | null {
    const document = this.parse(source, SOURCE_TEXT);
    if (!document) return null;
    const strings = parameters.map((each) => this.store(Buffer.from(each)));
    const list = this.allocate(4 * (strings.length + 1));
    this.heap.set(list, ...strings, 0);
    const result = this.c.xsltApplyStylesheet(stylesheet, document, list);
    const written = result ? this.write(result, stylesheet) : null;
    this.c.xmlFreeDoc(result);
    this.c.xmlFreeDoc(document);
    for (const block of [list, ...strings]) this.c.free(block);
    return written;
  }

  versionOf(document: Pointer): Version {
    const { heap } = this;
    const root = this.childrenOf(document).find((node) => this.is(node, 'element')) ?? 0;
    // A literal result element can be a whole stylesheet. It has xsl:version.
    const namespace = this.namespaceOf(root) === XSLT_NAMESPACE ? '' : XSLT_NAMESPACE;
    const attribute = this.list(this.field(root, NODE.properties), NODE.next).find(
      (each) => this.nameOf(each) === 'version' && this.namespaceOf(each) === namespace,
    );
    const value = this.field(this.field(attribute ?? 0, NODE.children), NODE.content);
    return { url: heap.string(this.field(document, DOCUMENT.url)), version: heap.string(value) };
  }

  /** The versions of a stylesheet and of all that it imports and includes. */
  versionsIn(stylesheet: Pointer): Version[] {
    const includes = this.list(this.field(stylesheet, STYLESHEET.docList), INCLUDED.next);
    const imports = this.list(this.field(stylesheet, STYLESHEET.imports), STYLESHEET.next);
    return [
      this.versionOf(this.field(stylesheet, STYLESHEET.doc)),
      ...includes.map((each) => this.versionOf(this.field(each, INCLUDED.doc))),
      ...imports.flatMap((each) => this.versionsIn(each)),
    ];
  }

  hasOverflowed(): boolean {
    const bottom = this.heap.bytes.subarray(this.stackBottom, this.stackBottom + UNTOUCHED.length);
    return !bottom.equals(UNTOUCHED);
  }

  private startMainThread(control: Pointer): void {
    const [isMain, isRuntime, canBlock, stackSize, isProfiled] = [1, 1, 1, 2 ** 16, 0];
    this.c._emscripten_thread_init(control, isMain, isRuntime, canBlock, stackSize, isProfiled);
    this.c._emscripten_tls_init();
  }

  private allocate(size: number): Pointer {
    const block = this.c.malloc(size);
    if (!block) throw outOfMemory();
    return block;
  }

  /** Copies bytes in, as a C string. */
  private store(bytes: Buffer): Pointer {
    const block = this.allocate(bytes.length + 1);
    this.heap.bytes.set(bytes, block);
    this.heap.bytes[block + bytes.length] = 0;
    return block;
  }

  private parse({ text, url }: Text, flags: number): Pointer {
    const bytes = Buffer.from(text);
    const [content, name] = [this.store(bytes), this.store(Buffer.from(url))];
    const document = this.c.xmlReadMemory(content, bytes.length, name, this.utf8, flags);
    this.c.free(content);
    this.c.free(name);
    return document;
  }

  private write(result: Pointer, stylesheet: Pointer): Written | null {
    const encoding = this.heap.string(this.field(result, DOCUMENT.encoding));
    // The tree comes first, because writing HTML adds a <meta> to it.
    const markup = this.markupOf(result);
    const head = this.childNamed(this.childNamed(result, 'html'), 'head');
    const firstInHead = this.field(head, NODE.children);
    let status = 0;
    const text = this.collect((buffer) => {
      status = this.c.xsltSaveResultTo(buffer, result, stylesheet);
    });
    const hasAddedMeta = this.field(head, NODE.children) !== firstInHead;
    return status < 0 ? null : { text, encoding, markup, hasAddedMeta };
  }

  private markupOf(result: Pointer): string | null {
    const children = this.childrenOf(result);
    const [root, second] = children.filter((node) => this.is(node, 'element'));
    if (!root) return null;
    const nodes = children
      .slice(0, second ? children.indexOf(second) : undefined)
      .filter((node) => node === root || this.is(node, 'comment') || this.is(node, 'instruction'));

    // In a tree, the text from disable-output-escaping is text like any other. Only its name marks it.
    const names = new Map(
      this.unescapedTexts(root).map((node) => [node, this.field(node, NODE.name)]),
    );
    for (const node of names.keys()) this.heap.set(node + NODE.name, 0);
    const markup = this.collect((buffer) => {
      for (const node of nodes) this.c.xmlNodeDumpOutput(buffer, 0, node, 0, 0, this.utf8);
    });
    for (const [node, name] of names) this.heap.set(node + NODE.name, name);
    return markup;
  }

  private unescapedTexts(root: Pointer): Pointer[] {
    const found: Pointer[] = [];
    const waiting = [root];
    for (let parent; (parent = waiting.pop());) {
      for (const node of this.childrenOf(parent)) {
        if (this.is(node, 'element')) waiting.push(node);
        else if (this.is(node, 'text') && this.nameOf(node) === 'textnoenc') found.push(node);
      }
    }
    return found;
  }

  /** What a C function writes to a buffer. A buffer without an encoder holds UTF-8. */
  private collect(write: (buffer: Pointer) => void): string {
    const buffer = this.c.xmlAllocOutputBuffer(0);
    write(buffer);
    const start = this.c.xmlOutputBufferGetContent(buffer);
    if (!start) throw outOfMemory();
    const text = this.heap.bytes.toString(
      'utf8',
      start,
      start + this.c.xmlOutputBufferGetSize(buffer),
    );
    this.c.xmlOutputBufferClose(buffer);
    return text;
  }

  /** A field of a struct. Every field of NULL is 0. */
  private field(struct: Pointer, offset: number): number {
    return struct && this.heap.get(struct + offset);
  }

  /** The items of a linked list, whose links are at the offset `next`. */
  private list(first: Pointer, next: number): Pointer[] {
    const items: Pointer[] = [];
    for (let item = first; item; item = this.field(item, next)) items.push(item);
    return items;
  }

  private childrenOf(node: Pointer): Pointer[] {
    return this.list(this.field(node, NODE.children), NODE.next);
  }

  private childNamed(parent: Pointer, name: string): Pointer {
    const isWanted = (node: Pointer): boolean =>
      this.is(node, 'element') && this.nameOf(node).toLowerCase() === name;
    return this.childrenOf(parent).find(isWanted) ?? 0;
  }

  private is(node: Pointer, type: keyof typeof NODE_TYPE): boolean {
    return this.field(node, NODE.type) === NODE_TYPE[type];
  }

  private nameOf(node: Pointer): string {
    return this.heap.string(this.field(node, NODE.name));
  }

  private namespaceOf(node: Pointer): string {
    return this.heap.string(this.field(this.field(node, NODE.ns), NAMESPACE.href));
  }
}
