/**
 * The data model. A document is a tree of elements, and there are no text nodes: an element's
 * `text` is what stands before its first child, and its `tail` is what follows its end tag.
 *
 *     <a>1<b>2</b>3</a>      a.text is '1', b.text is '2', b.tail is '3'
 *
 * A name with a namespace is the string `{uri}local`. Comments, PIs and CDATA sections, when they
 * are kept, are elements with the tags `#comment`, `#pi` and `#cdata`.
 */
import { isRecord, wrongType, type Namespaces } from '../base/arguments';
import { callable } from '../base/callable';
import { readOptions } from '../base/options';
import { boundaries, subtree, textPieces } from '../base/walk';
import { copyAttributes, newAttributes, type Attributes, type AttributeValue } from './attributes';
import { identify, summarize } from './describe';
import { putBesideRoot, type DocumentRecord } from './document-record';
import { INDEXING } from './indexing';
import { initialize, type AttributesInit, type ElementOptions } from './initialize';
import { attributeValue, keysFor, setAttribute } from './names/attribute-names';
import { declare, undeclare } from './names/declarations';
import { nameOf, QName } from './names/qname';
import { nameParts, namespacesAt } from './names/resolve';
import type { Naming } from './names/scope';
import { tagTest, withTag, type TagFilter } from './names/tag-filter';
import { evaluateXPath, search, type XPathOptions, type XPathResult } from './queries';
// eslint-disable-next-line no-restricted-imports -- Only the return type of getroottree.
import type { ElementTree } from '../document/element-tree';
import * as links from './links';

/** What `preserve` remembers of an element's source. The tree only carries it. */
export interface Origin {
  /** The tag that it was read with. */
  readonly tag: string;
  /** The same, for an element whose content was cleared. */
  cleared(): Origin;
}

/** Options of {@link Element.remove}. */
export interface RemoveOptions {
  /** Leaves the text after the element in the document, as is right for prose. */
  keep_tail?: boolean | null;
}

/** Options of {@link Element.itersiblings}. */
export interface SiblingOptions {
  /** Only siblings with this tag. */
  tag?: TagFilter;
  /** Walks backwards, nearest first. */
  preceding?: boolean | null;
}

let makeTree: (root: Element) => ElementTree;

/** Tells `getroottree` how to make an ElementTree, which belongs to a layer above this one. */
export function provideTreeFactory(factory: typeof makeTree): void {
  makeTree = factory;
}

export class ElementNode {
  /** The child at an index. A negative index counts from the end. */
  [index: number]: Element;

  /** The name: `local` or `{uri}local`, or else `#comment`, `#pi` or `#cdata`. */
  tag: string;
  /** The text before the first child, or `null`. */
  text: string | null = null;
  /** The text between this element's end tag and the next tag, or `null`. */
  tail: string | null = null;

  /** @internal */
  _attrib: Attributes | null = null;
  /** @internal */
  _children: Element[] | null = null;
  /** @internal */
  _parent: Element | null = null;
  /** @internal Where it last was in its parent: a hint, which edits leave stale. */
  _index = 0;
  /** @internal */
  _line = 0;
  /** @internal */
  _naming: Naming | null = null;
  /** @internal */
  _origin: Origin | null = null;
  /** @internal Only a root has room for this. Other elements inherit `null`. */
  declare _document: DocumentRecord | null;

  constructor(
    tag: string | QName,
    attrib?: AttributesInit | ElementOptions | null,
    extra?: ElementOptions,
  ) {
    this.tag = typeof tag === 'string' ? tag : nameOf('A tag', tag);
    if (attrib !== undefined || extra !== undefined) initialize(this, attrib, extra);
  }

  /** The attributes, as an object that can be changed in place or replaced. */
  get attrib(): Attributes {
    return (this._attrib ??= newAttributes());
  }

  set attrib(attributes: Attributes) {
    if (!isRecord(attributes)) throw wrongType('attrib', 'an object', attributes);
    this._attrib = attributes;
  }

  /** The value of an attribute, or `null`. The name may use a prefix of the document. */
  get(key: string | QName): string | null;
  /** The value of an attribute, or the fallback. The name may use a prefix of the document. */
  get<Fallback>(key: string | QName, fallback: Fallback): string | Fallback;
  get(key: string | QName, fallback: unknown = null): unknown {
    const value = attributeValue(this, nameOf('The name of an attribute', key));
    return value === null ? fallback : String(value);
  }

  /** Sets an attribute. The name may use a prefix of the document. */
  set(key: string | QName, value: AttributeValue): void {
    setAttribute(this, nameOf('The name of an attribute', key), value);
  }

  /** Removes an attribute, and says whether there was one. The name may use a prefix of the document. */
  unset(key: string | QName): boolean {
    const keys = keysFor(this, nameOf('The name of an attribute', key));
    for (const each of keys) delete this.attrib[each];
    return keys.length > 0;
  }

  /** Declares a prefix on this element. With `''` it is the default namespace, which plain tags join. */
  declare(prefix: string | null, uri: string): void {
    declare(this, prefix, uri);
  }

  /** Removes this element's declaration of a prefix. It throws if there is none, or if it is in use. */
  undeclare(prefix: string | null): void {
    undeclare(this, prefix);
  }

  /** The names of the attributes, in order. */
  keys(): string[] {
    return this._attrib ? Object.keys(this._attrib) : [];
  }

  /** The attributes as `[name, value]` pairs, in order. */
  items(): [name: string, value: string][] {
    return this._attrib ? Object.entries(this._attrib) : [];
  }

  /** The number of children: Python's `len(element)`. */
  get length(): number {
    return this._children === null ? 0 : this._children.length;
  }

  /** The children. As in Python, loop over `[...element]` if the loop removes some. */
  *[Symbol.iterator](): IterableIterator<Element> {
    for (let index = 0; index < this.length; index++) yield (this._children as Element[])[index];
  }

  /** Adds a last child. As in Python, that does not take it out of another parent. */
  append(child: Element): void {
    links.appendChild(this, expectElement('A child', child));
  }

  /** Appends each of the elements. */
  extend(children: Iterable<Element>): void {
    links.spliceChildren(this, this.length, 0, expectElements([...children]));
  }

  /** Adds a child before the index. A negative index counts from the end. */
  insert(index: number, child: Element): void {
    this.splice(index, 0, child);
  }

  /** Removes a child, and with it its tail unless `keep_tail` is set. It throws for a non-child. */
  remove(child: Element, options?: RemoveOptions): void {
    const { keep_tail } = readOptions<RemoveOptions>('remove', options, { keep_tail: 'boolean' });
    const index = this.index(child);
    if (keep_tail && child.tail) {
      const previous = index > 0 ? this[index - 1] : null;
      if (previous) previous.tail = (previous.tail ?? '') + child.tail;
      else this.text = (this.text ?? '') + child.tail;
      child.tail = null;
    }
    links.spliceChildren(this, index, 1, []);
  }

  /** Removes the children, the attributes, the text and, unless `keep_tail` is set, the tail. */
  clear(options?: RemoveOptions): void {
    const { keep_tail } = readOptions<RemoveOptions>('clear', options, { keep_tail: 'boolean' });
    if (this._children !== null) links.spliceChildren(this, 0, this.length, []);
    this._children = this._attrib = this.text = null;
    if (!keep_tail) this.tail = null;
    this._origin &&= this._origin.cleared();
  }

  /** Some of the children, as an array: Python's `element[start:end]`. */
  slice(start?: number, end?: number): Element[] {
    return this._children?.slice(start, end) ?? [];
  }

  /**
   * Removes and adds children as an array's `splice` does, and returns the removed ones. It stands
   * for Python's `del element[i]` and `element[i:j] = children`.
   */
  splice(start: number, count = Infinity, ...children: Element[]): Element[] {
    if (!Number.isInteger(start)) throw wrongType('An index', 'a whole number', start);
    const from = start < 0 ? Math.max(this.length + start, 0) : Math.min(start, this.length);
    return links.spliceChildren(this, from, Math.max(count, 0), expectElements(children));
  }

  /** The index of a child. It throws for a non-child. */
  index(child: Element): number {
    const index = links.indexIn(this, expectElement('A child', child));
    if (index >= 0) return index;
    const cure = child._parent ? ' Its parent is child.getparent().' : '';
    throw new RangeError(`${identify(child)} is not a child of <${this.tag}>.${cure}`);
  }

  /** Puts another element in a child's place. The child takes its tail with it. */
  replace(child: Element, replacement: Element): void {
    this.index(child);
    if (replacement !== child) moveBeside(child, replacement, 0, 1);
  }

  /**
   * Moves an element to just after this one. Each keeps its tail, as in lxml 5. Beside a root
   * goes only a comment or a PI, into the `epilog`.
   */
  addnext(sibling: Element): void {
    if (this._parent) moveBeside(this, sibling, 1, 0);
    else putBesideRoot(this, expectElement('A sibling', sibling), 'epilog');
  }

  /** Moves an element to just before this one, or a comment or PI into a root's `prolog`. */
  addprevious(sibling: Element): void {
    if (this._parent) moveBeside(this, sibling, 0, 0);
    else putBesideRoot(this, expectElement('A sibling', sibling), 'prolog');
  }

  /** A new element that is in no tree. */
  makeelement(tag: string | QName, attrib?: AttributesInit | ElementOptions | null): Element {
    return new ElementNode(tag, attrib);
  }

  /** A copy that has the very same children: Python's `copy.copy`. */
  copy(): Element {
    const copy = copyWithoutChildren(this);
    links.shareChildren(this, copy);
    return copy;
  }

  /** A copy of this element, its tail and all below it: Python's `copy.deepcopy`. */
  deepcopy(): Element {
    const open: Element[] = [];
    let copy: Element | undefined;
    for (const [original, entering] of boundaries<Element>(this)) {
      copy = entering ? copyWithoutChildren(original) : open.pop();
      if (!entering) continue;
      if (open.length > 0) links.appendChild(open[open.length - 1], copy as Element);
      open.push(copy as Element);
    }
    return copy as Element;
  }

  /** This element and all below it, in document order. With tags, only those that match one. */
  iter(...tags: (TagFilter | undefined)[]): IterableIterator<Element> {
    return tags.length === 0
      ? subtree<Element>(this)
      : withTag(subtree<Element>(this), tagTest(tags, this));
  }

  /** Every piece of text inside this element, in document order. */
  itertext(): IterableIterator<string> {
    return textPieces<Element>(this);
  }

  /** The first element that matches the path, or `null`. */
  find(path: string | QName, namespaces?: Namespaces | null): Element | null {
    return search(this, path, namespaces).next();
  }

  /** All elements that match the path, such as `.//item[@id='1']/title`. */
  findall(path: string | QName, namespaces?: Namespaces | null): Element[] {
    return search(this, path, namespaces).all();
  }

  /** The text of the first match (`''` if it has none), or `null` if nothing matches. */
  findtext(path: string | QName): string | null;
  /** The text of the first match (`''` if it has none), or the fallback if nothing matches. */
  findtext<Fallback>(
    path: string | QName,
    fallback: Fallback,
    namespaces?: Namespaces | null,
  ): string | Fallback;
  findtext(
    path: string | QName,
    fallback: unknown = null,
    namespaces?: Namespaces | null,
  ): unknown {
    const found = this.find(path, namespaces);
    return found ? (found.text ?? '') : fallback;
  }

  /** The elements that match the path, each found only when it is asked for. */
  iterfind(path: string | QName, namespaces?: Namespaces | null): IterableIterator<Element> {
    return search(this, path, namespaces)[Symbol.iterator]();
  }

  /**
   * Evaluates XPath 1.0 from this element. In TypeScript, name what the expression gives:
   * `xpath<Element[]>('//a')`, `xpath<string[]>('//@id')`, `xpath<number>('count(*)')`.
   */
  xpath<Result extends XPathResult = XPathResult>(
    expression: string,
    options?: XPathOptions,
  ): Result {
    return evaluateXPath(links.rootOf(this), this, expression, options) as Result;
  }

  /** The parent, or `null`. Of several, it is the one that this element was put in last. */
  getparent(): Element | null {
    return this._parent;
  }

  /** The next sibling, or `null`. */
  getnext(): Element | null {
    return links.siblingOf(this, 1);
  }

  /** The previous sibling, or `null`. */
  getprevious(): Element | null {
    return links.siblingOf(this, -1);
  }

  /** The parent, its parent and so on. With tags, only those that match one. */
  iterancestors(...tags: TagFilter[]): IterableIterator<Element> {
    return withTag(links.ancestorsOf(this), tagTest(tags, this));
  }

  /** The siblings that follow, or with `{ preceding: true }` those before, nearest first. */
  itersiblings(...tags: (TagFilter | SiblingOptions)[]): IterableIterator<Element> {
    const last = tags.at(-1);
    const hasOptions = isRecord(last) && !(last instanceof QName);
    const { tag, preceding } = readOptions<SiblingOptions>(
      'itersiblings',
      hasOptions ? last : null,
      {
        tag: 'any',
        preceding: 'boolean',
      },
    );
    const test = tagTest(hasOptions ? [...tags.slice(0, -1), tag] : tags, this);
    return withTag(links.siblingsOf(this, preceding ? -1 : 1), test);
  }

  /** Like {@link Element.iter}, without this element. */
  iterdescendants(...tags: TagFilter[]): IterableIterator<Element> {
    const nodes = subtree<Element>(this);
    nodes.next();
    return withTag(nodes, tagTest(tags, this));
  }

  /** An ElementTree of this element's topmost ancestor. */
  getroottree(): ElementTree {
    return makeTree(links.rootOf(this));
  }

  /** The line on which the start tag ended in the source, from 1, or `null` if it was not read. */
  get sourceline(): number | null {
    return this._line || null;
  }

  /** The prefixes known here and their namespaces, as a new object. `''` is the default. */
  get nsmap(): Record<string, string> {
    return Object.fromEntries(namespacesAt(this));
  }

  /** The tag's prefix in the document or in `nsmap`, or `null`. */
  get prefix(): string | null {
    return nameParts(this).prefix || null;
  }

  /** @deprecated Python 3.9 removed it. Use `[...element]`. */
  getchildren(): Element[] {
    return this.slice();
  }

  /** @deprecated Python 3.9 removed it. Use {@link Element.iter}. */
  getiterator(tag?: TagFilter): Element[] {
    return [...this.iter(tag)];
  }

  /** The fields and children alone, for `JSON.stringify` and for test tools that print elements. */
  toJSON(): {
    tag: string;
    attrib: Attributes;
    text: string | null;
    children: Element[];
    tail: string | null;
  } {
    const { tag, text, tail } = this;
    return { tag, attrib: { ...this._attrib }, text, children: this.slice(), tail };
  }

  /** A short summary for people. For markup, use `tostring`. */
  toString(): string {
    return summarize(this);
  }

  /** @internal */
  [Symbol.for('nodejs.util.inspect.custom')](): string {
    return summarize(this);
  }
}

ElementNode.prototype._document = null;
Object.setPrototypeOf(ElementNode.prototype, INDEXING);

/** An XML element: a tag, attributes, text, children, and the text that follows it. */
export interface Element extends ElementNode {}

/** Makes an {@link Element}, with or without `new`. */
export interface ElementConstructor {
  /** Makes an element. `extra` holds more attributes, or an `nsmap`. */
  new (
    tag: string | QName,
    attrib?: AttributesInit | ElementOptions | null,
    extra?: ElementOptions,
  ): Element;
  /** Makes an element. `extra` holds more attributes, or an `nsmap`. */
  (
    tag: string | QName,
    attrib?: AttributesInit | ElementOptions | null,
    extra?: ElementOptions,
  ): Element;
  readonly prototype: Element;
}

/** An XML element. `Element('a', { id: 1 })` makes `<a id="1" />`. It can be extended. */
export const Element: ElementConstructor = callable('Element', ElementNode);

/** Whether the value is an {@link Element}. */
export function iselement(value: unknown): value is Element {
  return value instanceof ElementNode;
}

export function expectElement(what: string, value: unknown): Element {
  if (iselement(value)) return value;
  const isTree = typeof (value as ElementTree | null)?.getroot === 'function';
  throw wrongType(what, 'an Element', value, isTree ? 'Use its getroot().' : '');
}

function expectElements(values: unknown[]): Element[] {
  return values.map((value) => expectElement('A child', value));
}

function copyWithoutChildren(original: Element): Element {
  const copy = new ElementNode(original.tag);
  copy.text = original.text;
  copy.tail = original.tail;
  copy._attrib = original._attrib && copyAttributes(original._attrib);
  copy._line = original._line;
  copy._naming = original._naming;
  copy._origin = original._origin;
  if (original._document) copy._document = original._document.copy();
  return copy;
}

/** For lxml's methods, which take an element out of its old place. */
function moveBeside(anchor: Element, moved: Element, offset: 0 | 1, replaced: 0 | 1): void {
  const parent = anchor._parent;
  if (parent === null) throw new TypeError(`<${anchor.tag}> has no parent, and so no siblings.`);
  if (expectElement('A sibling', moved) === anchor) return;
  if ([...links.lineage(parent)].includes(moved)) {
    throw new TypeError(`<${moved.tag}> cannot be moved inside itself.`);
  }
  moved._parent?.remove(moved);
  links.spliceChildren(parent, links.indexIn(parent, anchor) + offset, replaced, [moved]);
}
