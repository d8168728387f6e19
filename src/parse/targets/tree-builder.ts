import { expectString, isRecord, type GivenNamespaces } from '../../base/arguments';
import { bind } from '../../base/signature';
import type { Attributes } from '../../tree/attributes';
import { ElementNode, expectElement, type Element } from '../../tree/element';
import { CDATA, Comment, PI } from '../../tree/factories';
import type { GivenAttributes } from '../../tree/initialize';
import { appendChild } from '../../tree/children/links';
import { tagOf, type TagFilter } from '../../tree/queries/tag-filter';

/** Which nodes besides elements go into the tree. By default, none. */
export interface InsertOptions {
  /** Keeps comments, as elements with the tag `#comment`. */
  insert_comments?: boolean | null | undefined;
  /** Keeps processing instructions, as elements with the tag `#pi`. */
  insert_pis?: boolean | null | undefined;
  /** Keeps CDATA sections as elements with the tag `#cdata`, not as part of the text. */
  insert_cdata?: boolean | null | undefined;
}

/** @internal */
export const INSERT_OPTIONS = {
  insert_comments: 'boolean',
  insert_pis: 'boolean',
  insert_cdata: 'boolean',
} as const;

const BUILDER_OPTIONS = {
  element_factory: 'function',
  comment_factory: 'function',
  pi_factory: 'function',
  ...INSERT_OPTIONS,
} as const;

/** Makes the elements of a {@link TreeBuilder}: a function, or a class that extends `Element`. */
export type ElementFactory =
  | ((tag: string, attrib: Attributes) => Element)
  | (new (tag: string, attrib: Attributes) => Element);

/** Options of {@link TreeBuilder}. */
export interface TreeBuilderOptions extends InsertOptions {
  /** Makes each element. */
  element_factory?: ElementFactory | null | undefined;
  /** Makes each comment. */
  comment_factory?: ((text: string) => Element) | null | undefined;
  /** Makes each processing instruction. */
  pi_factory?: ((target: string, text?: string) => Element) | null | undefined;
}

function make(factory: ElementFactory, tag: string, attrib: Attributes): Element {
  const made: unknown =
    factory.prototype instanceof ElementNode
      ? Reflect.construct(factory, [tag, attrib])
      : Reflect.apply(factory, undefined, [tag, attrib]);
  return expectElement('The result of element_factory', made);
}

/** Builds a tree from calls to `start`, `data` and `end`. It is the parser's default target. */
export class TreeBuilder {
  /** @internal */
  readonly _options: TreeBuilderOptions;
  private root: Element | null = null;
  private readonly open: Element[] = [];
  /** The text since the last tag goes to this node: to its tail, or else to its text. */
  private last: Element | null = null;
  private isTail = false;
  private pendingText = '';

  /** Takes options, or only an element factory. */
  constructor(options?: TreeBuilderOptions | ElementFactory | null);
  constructor(...args: unknown[]) {
    [this._options] = bind<TreeBuilderOptions>(
      'TreeBuilder([element_factory])',
      args,
      BUILDER_OPTIONS,
    );
  }

  /** Opens an element, and returns it. */
  start(
    tag: NonNullable<TagFilter>,
    attrs?: GivenAttributes | null,
    nsmap?: GivenNamespaces | null,
  ): Element {
    // Attributes may have any names, so they are never taken for keywords.
    if (arguments.length > 3 || isRecord(tag))
      [tag, attrs, nsmap] = bind('start(tag, attrs, nsmap)', arguments);
    const element = new ElementNode(tagOf(tag), attrs, nsmap ? { nsmap } : undefined);
    const factory = this._options.element_factory;
    if (!factory) return this._open(element);
    const made = make(factory, element.tag, element.attrib);
    made._namespaces ??= element._namespaces;
    return this._open(made);
  }

  /** Adds text to the open element. */
  data(text: string): void {
    if (arguments.length > 1 || typeof text !== 'string') [text] = bind('data(data)', arguments);
    this.pendingText += expectString('The text', text);
  }

  /** Closes the innermost open element, and returns it. As in CPython, the tag is not compared. */
  end(tag?: TagFilter): Element {
    if (arguments.length > 1 || typeof tag === 'object') [tag] = bind('end(tag)', arguments);
    this.placeText();
    const element = this.open.pop();
    if (!element)
      throw new Error(`There is no open element for end(${tag ? tagOf(tag) : ''}) to close.`);
    // A grown array has room to spare, which adds up over a large tree.
    if (element._children !== null && element._children.length > 1) {
      element._children = element._children.slice();
    }
    this.last = element;
    this.isTail = true;
    return element;
  }

  /** Makes a comment, adds it if `insert_comments` is set, and returns it. */
  comment(text: string): Element {
    [text] = bind('comment(text)', arguments);
    const { comment_factory, insert_comments } = this._options;
    return this.add((comment_factory ?? Comment)(text), insert_comments);
  }

  /** Makes a processing instruction, adds it if `insert_pis` is set, and returns it. */
  pi(target: string, text?: string): Element {
    [target, text] = bind('pi(target, text|data)', arguments);
    const { pi_factory, insert_pis } = this._options;
    return this.add((pi_factory ?? PI)(target, text), insert_pis);
  }

  /** Adds a CDATA section and returns it if `insert_cdata` is set. Otherwise it is `data`. */
  cdata(text: string): Element | null {
    [text] = bind('cdata(text)', arguments);
    if (this._options.insert_cdata) return this.add(CDATA(text), true);
    if (text !== '') this.data(text);
    return null;
  }

  /** Returns the root element. */
  close(): Element {
    bind('close()', arguments);
    if (!this.root) throw new Error('The TreeBuilder has no root element: start was never called.');
    if (this.open.length > 0) this.placeText();
    return this.root;
  }

  /** @internal Like `start`, for an element that the parser has already made. */
  _open(element: Element): Element {
    this.placeText();
    const { open } = this;
    if (open.length > 0) appendChild(open[open.length - 1], element);
    else if (this.root)
      throw new Error(`A tree has one root, so <${element.tag}> cannot be another.`);
    else this.root = element;
    open.push(element);
    this.last = element;
    this.isTail = false;
    return element;
  }

  private add(node: Element, isWanted: boolean | null | undefined): Element {
    if (!isWanted || this.open.length === 0) return node;
    this.placeText();
    this.open[this.open.length - 1].append(node);
    this.last = node;
    this.isTail = true;
    return node;
  }

  private placeText(): void {
    const { last, pendingText } = this;
    if (pendingText === '') return;
    this.pendingText = '';
    if (last === null) return;
    if (this.isTail) last.tail = last.tail === null ? pendingText : last.tail + pendingText;
    else last.text = last.text === null ? pendingText : last.text + pendingText;
  }
}
