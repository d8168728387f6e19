/**
 * The data model. A document is a tree of elements, and there are no text nodes: an element's
 * `text` is what stands before its first child, and its `tail` is what follows its end tag.
 *
 *     <a>1<b>2</b>3</a>      a.text is '1', b.text is '2', b.tail is '3'
 *
 * A name with a namespace is the string `{uri}local`. Comments, PIs and CDATA sections, when they
 * are kept, are elements with the tags `#comment`, `#pi` and `#cdata`.
 */
import { type Fields, expectString, isRecord, type TextOr, wrongType } from '../base/arguments';
import { callable } from '../base/callable';
import type { GapList } from '../base/gap-list';
import { PI_TAG, splitInstruction } from '../base/node';
import { optionsOf } from '../base/options';
import { bind } from '../base/signature';
import { boundaries } from '../base/walk';
// eslint-disable-next-line no-restricted-imports -- Only getroottree uses it, and only when it is called.
import { ElementTree } from '../document/element-tree';
import {
  type Attributes,
  type AttributeValue,
  copyAttributes,
  newAttributes,
  pseudoAttribute,
} from './attributes';
import { type Arrival, noteBeside } from './children/arrival';
import { INDEXING } from './children/indexing';
import type { OtherPlaces } from './children/shared-elements';
import { identify, summarize } from './describe';
import { type DocumentRecord, putBesideRoot, takeFromBesideRoot } from './document-record';
import { EditCalls } from './edits/calls';
import type { DropOptions } from './edits/drop';
import type { AllOptions } from './edits/one';
import type { PutOptions, PutValue } from './edits/put';
import { type GivenAttributes, type ElementOptions, initialize } from './initialize';
import {
  attributeValue,
  distinctAttributes,
  expectFairMiss,
  keysFor,
  setAttribute,
} from './names/attribute-names';
import { declare, settleDeclarations, undeclare } from './names/declarations';
import { nameOf, type QName } from './names/qname';
import { namespacesAt } from './names/prefixes';
import { nameParts } from './names/resolve';
import type { NamespaceInfo } from './names/scope';
import { isUnresolved, needsNamespaces, UNRESOLVED } from './names/unresolved';
import {
  evaluateXPath,
  findAll,
  findFirst,
  type PathNamespaces,
  search,
  type XPathKeywords,
  type XPathOptions,
  type XPathResult,
} from './queries/queries';
import { factoryTags, readTags, type TagFilter, type Tags, withTag } from './queries/tag-filter';
import { topAt } from './top';
import type { SnippetLayout } from './whitespace/formatting';
import type { Evidence } from './whitespace/prose';
import * as loops from './children/loops';
import * as links from './children/links';

/** What `preserve` remembers of an element's source. The tree only carries it. */
export interface Origin {
  /** The tag that it was read with. */
  readonly tag: string;
  /** The element that it was read into, as opposed to copies of that. */
  readonly element: Element;
  /** What the file shows of its whitespace, if it was read with children. */
  readonly evidence: Evidence | undefined;
  /** The line and the column at which it starts. */
  position(): [line: number, column: number];
  /** This origin, for an element whose content was cleared. */
  cleared(): Origin;
  /** A reference to an entity that was not read, if the element still has one. */
  findUnread(element: Element, withTail: boolean): string | null;
  /** This origin without the comments, or the PIs, that the tree hides directly inside the element. */
  withoutHidden(tag: string): Origin;
  /** This origin without the hidden comments that belong to these children. */
  withoutCommentsOf(children: readonly Element[], keepsSpace: boolean): Origin;
  /** Takes over the source inside stripped children, so that hidden comments outlast their tags. */
  absorb(element: Element, stripped: ReadonlySet<Element>): void;
}

/** A stretch of a text or a tail: a CDATA section, or what stands between those. */
export interface TextPart {
  text: string;
  isCdata: boolean;
}

/** Options of {@link Element.remove}. */
export interface RemoveOptions {
  /** Leaves the text after the element in the document, as is right for prose. */
  keep_tail?: boolean | null | undefined;
}

const REMOVE_OPTIONS = optionsOf('remove', { keep_tail: 'boolean' });

/** Options of {@link Element.itersiblings}. */
export interface SiblingOptions {
  /** Only siblings with this tag. */
  tag?: TagFilter | Iterable<TagFilter> | undefined;
  /** Walks backwards, nearest first. */
  preceding?: boolean | null | undefined;
}

export class ElementNode {
  /** The child at an index. A negative index counts from the end. */
  [index: number]: Element;

  /** @internal {@link Element} declares it. */
  tag: string;
  /** The text before the first child, or `null`. */
  text: string | null = null;
  /** The text between this element's end tag and the next tag, or `null`. */
  tail: string | null = null;

  /** @internal */
  _attrib: Attributes | null = null;
  /** @internal */
  _list: Element[] | GapList<Element> | null = null;
  /** @internal */
  _parent: Element | null = null;
  /** @internal Where it last was in its parent. Edits may have moved it since. */
  _index = 0;
  /** @internal Set once a loop has gone through the children. */
  _nextEdit: links.NextEdit | null = null;
  /** @internal */
  _line = 0;
  /** @internal */
  _namespaces: NamespaceInfo | null = null;
  /** @internal */
  _origin: Origin | null = null;
  /** @internal Only a root has its own. To save memory, other elements inherit `null`. */
  declare _document: DocumentRecord | null;
  /** @internal Only a node of a snippet has this. Its plain tag joins the default namespace wherever it is put. */
  declare _snippet: SnippetLayout | null;
  /** @internal Only a child that an edit has placed in a preserved parent has this. */
  declare _arrival: Arrival | null;
  /** @internal Only an element that stands in several places has this. */
  declare _places: OtherPlaces | null;
  /** @internal Only a comment or PI that `preserve` has read beside a root has this. The tree only carries it. */
  declare _asideSource: object | null;
  /** @internal With `strip_cdata: false`, the parts of its texts, if some were CDATA. */
  declare _sections: Record<'text' | 'tail', readonly TextPart[]> | null;

  constructor(
    tag: string | QName,
    attrib?: GivenAttributes | ElementOptions | null,
    extra?: ElementOptions | Fields,
  ) {
    if (arguments.length > 3)
      [tag] = bind(
        'Element(tag, attrib, extra)',
        arguments,
        'Put an nsmap in extra, as { nsmap }.',
      );
    this.tag = typeof tag === 'string' ? tag : nameOf('A tag', tag);
    if (attrib !== undefined || extra !== undefined) initialize(this, attrib, extra);
  }

  /** @internal The children as an array. A {@link GapList} is turned back into one. */
  get _children(): Element[] | null {
    const list = this._list;
    return list === null || Array.isArray(list) ? list : (this._list = links.closeList(list));
  }

  set _children(children: Element[] | null) {
    this._list = children;
  }

  /** The attributes, as an object that can be changed in place or replaced. */
  get attrib(): Attributes {
    return (this._attrib ??= newAttributes());
  }

  set attrib(attributes: Attributes | Fields) {
    if (!isRecord(attributes)) throw wrongType('attrib', 'an object', attributes);
    this._attrib = attributes;
  }

  /**
   * The value of an attribute, or `null`. The name may use a prefix of the document. On a PI, it reads `name="value"` in the data.
   *
   * @example
   * ```js
   * const a = ET.fromstring('<a id="1"/>');
   * console.log(a.get('id'), a.get('x'), a.get('x', '-')); // => 1 null -
   * ```
   */
  get(key: string | QName): string | null;
  /** The value of an attribute, or the fallback. The name may use a prefix of the document. */
  get<Fallback>(key: string | QName, keywords: { default: Fallback }): TextOr<Fallback>;
  /** The same, with the fallback by position. */
  get<Fallback>(key: string | QName, fallback: Fallback): TextOr<Fallback>;
  get(key: string | QName, fallback?: unknown): unknown {
    if (arguments.length > 2 || typeof key === 'object' || typeof fallback === 'object')
      [key, fallback] = bind('get(key, default)', arguments);
    const name = nameOf('The name of an attribute', key);
    const value =
      attributeValue(this, name) ??
      (this.tag === PI_TAG ? pseudoAttribute(this.text ?? '', name) : null);
    return value === null ? (fallback ?? null) : String(value);
  }

  /**
   * Sets an attribute. The name may use a prefix of the document.
   *
   * @example
   * ```js
   * const a = ET.Element('a');
   * a.set('count', 2);
   * console.log(ET.tostring(a)); // => <a count="2" />
   * ```
   */
  set(key: string | QName, value: AttributeValue): void {
    if (arguments.length !== 2 || typeof value === 'object')
      [key, value] = bind(
        'set(key, value)',
        arguments,
        'For several attributes, use Object.assign(element.attrib, …).',
      );
    const name = nameOf('The name of an attribute', key);
    if (this.tag === PI_TAG && pseudoAttribute(this.text ?? '', name) !== null)
      throw new TypeError(`"${name}" is part of the text of this PI. Change its text instead.`);
    setAttribute(this, name, value);
  }

  /** Removes an attribute, and says whether there was one. The name may use a prefix of the document. */
  unset(key: string | QName): boolean {
    [key] = bind('unset(key)', arguments);
    const name = nameOf('The name of an attribute', key);
    const keys = keysFor(this, name);
    if (keys.length === 0) expectFairMiss(this, name);
    for (const each of keys) delete this.attrib[each];
    return keys.length > 0;
  }

  /** Declares a prefix on this element. With `''` it is the default namespace, which plain tags join. */
  declare(prefix: string | null, uri: string): void {
    [prefix, uri] = bind('declare(prefix, uri)', arguments);
    declare(this, prefix, uri);
  }

  /** Removes this element's declaration of a prefix. It throws if there is none, or if it is in use. */
  undeclare(prefix: string | null): void {
    [prefix] = bind('undeclare(prefix)', arguments);
    undeclare(this, prefix);
  }

  /** The names of the attributes, in order. */
  keys(): string[] {
    if (arguments.length > 0) bind('keys()', arguments);
    return distinctAttributes(this).map(([key]) => key);
  }

  /** The attributes as `[name, value]` pairs, in order. */
  items(): [name: string, value: string][] {
    if (arguments.length > 0) bind('items()', arguments);
    return distinctAttributes(this);
  }

  /** The values of the attributes, in order. */
  values(): string[] {
    bind('values()', arguments);
    return distinctAttributes(this).map(([, value]) => value);
  }

  /** The target of a processing instruction, which its `text` starts with. Other nodes have none. */
  get target(): string | undefined {
    return this.tag === PI_TAG ? splitInstruction(this.text ?? '')[0] : undefined;
  }

  set target(target: string | undefined) {
    if (this.tag === PI_TAG)
      this.text = expectString('The target', target) + (this.text ?? '').slice(this.target?.length);
    // A subclass may have a field of this name.
    else
      Object.defineProperty(this, 'target', {
        value: target,
        writable: true,
        enumerable: true,
        configurable: true,
      });
  }

  /** The number of children: Python's `len(element)`. */
  get length(): number {
    return this._list === null ? 0 : this._list.length;
  }

  /** The children. The loop visits what is added ahead of it, and may remove or move the current one. */
  [Symbol.iterator](): IterableIterator<Element> {
    return loops.childrenOf(this);
  }

  /**
   * Adds a last child. As in Python, that does not take it out of another parent.
   *
   * @example
   * ```js
   * const list = ET.Element('list');
   * list.append(ET.Element('item'));
   * console.log(ET.tostring(list)); // => <list><item /></list>
   * ```
   */
  append(child: Element): void {
    if (arguments.length > 1 || !iselement(child))
      [child] = bind('append(subelement|element)', arguments, 'For several children, use extend.');
    links.appendChild(this, expectElement('A child', child));
    settleDeclarations(child, this);
  }

  /** Appends each of the elements. */
  extend(children: Iterable<Element>): void {
    [children] = bind('extend(elements)', arguments, 'Put the children in one array.');
    for (const child of expectElements([...children])) {
      links.appendChild(this, child);
      settleDeclarations(child, this);
    }
  }

  /** Adds a child before the index. A negative index counts from the end. */
  insert(index: number, child: Element): void {
    if (arguments.length > 2 || !iselement(child))
      [index, child] = bind(
        'insert(index, subelement|element)',
        arguments,
        'For several children, use splice.',
      );
    this.splice(index, 0, child);
  }

  /**
   * Removes a child, and with it its tail unless `keep_tail` is set. It throws for a non-child.
   *
   * @example
   * ```js
   * const p = ET.fromstring('<p>one<br/> two</p>');
   * p.remove(p[0], { keep_tail: true });
   * console.log(ET.tostring(p)); // => <p>one two</p>
   * ```
   */
  remove(child: Element, options?: RemoveOptions): void {
    if (arguments.length > 1 || !iselement(child))
      [child, options] = bind<RemoveOptions, [Element]>(
        'remove(subelement|element, [])',
        arguments,
        REMOVE_OPTIONS,
      );
    const index = this.index(child);
    if (options?.keep_tail && child.tail) {
      links.addText(this, child.tail, index);
      child.tail = null;
    }
    links.spliceChildren(this, index, 1, []);
  }

  /** Removes the children, the attributes, the text and, unless `keep_tail` is set, the tail. */
  clear(options?: RemoveOptions): void {
    [options] = bind<RemoveOptions>('clear([keep_tail])', arguments, REMOVE_OPTIONS);
    if (this._list !== null) links.spliceChildren(this, 0, this.length, []);
    this._children = this._attrib = this.text = null;
    if (!options.keep_tail) this.tail = null;
    this._origin &&= this._origin.cleared();
  }

  /** Some of the children, as an array: Python's `element[start:end]`. */
  slice(start?: number | null, end?: number | null): Element[] {
    [start, end] = bind('slice(start, end)', arguments, 'For a step, filter the result.');
    return this._children?.slice(readIndex(start), readIndex(end)) ?? [];
  }

  /**
   * Removes and adds children as an array's `splice` does, and returns the removed ones. It stands
   * for Python's `del element[i]` and `element[i:j] = children`.
   */
  splice(start: number, count?: number, ...children: Element[]): Element[] {
    if (!Number.isInteger(start)) throw wrongType('An index', 'a whole number', start);
    if (typeof (count ?? 0) !== 'number') throw wrongType('The count of splice', 'a number', count);
    const from = start < 0 ? Math.max(this.length + start, 0) : Math.min(start, this.length);
    const removed = arguments.length < 2 ? Infinity : Math.max(count ?? 0, 0);
    for (const child of expectElements(children)) settleDeclarations(child, this);
    return links.spliceChildren(this, from, removed, children);
  }

  /** The index of a child. It throws for a non-child, and for one outside `start` to `stop`. */
  index(child: Element, start?: number | null, stop?: number | null): number {
    if (arguments.length > 1 || !iselement(child))
      [child, start, stop] = bind('index(child, start, stop)', arguments);
    const index = links.indexIn(this, expectElement('A child', child));
    if (index >= 0 && ((start ?? stop ?? null) === null || this.slice(start, stop).includes(child)))
      return index;
    if (index >= 0)
      throw new RangeError(`${identify(child)} is not in that slice of <${this.tag}>.`);
    const hint = child._parent ? ' Its parent is child.getparent().' : '';
    throw new RangeError(`${identify(child)} is not a child of <${this.tag}>.${hint}`);
  }

  /** Puts another element in a child's place. The child takes its tail with it. */
  replace(child: Element, replacement: Element): void {
    [child, replacement] = bind('replace(old_element, new_element)', arguments);
    this.index(child);
    move(replacement, 'instead of', child, this);
  }

  /**
   * Moves an element to just after this one. Each keeps its tail, as in lxml 5. Beside a root
   * goes only a comment or a PI, into the `epilog`.
   */
  addnext(sibling: Element): void {
    [sibling] = bind('addnext(element)', arguments);
    if (this._parent) move(sibling, 'after', this, this._parent);
    else putBesideRoot(this, expectElement('A sibling', sibling), 'epilog');
  }

  /** Moves an element to just before this one, or a comment or PI into a root's `prolog`. */
  addprevious(sibling: Element): void {
    [sibling] = bind('addprevious(element)', arguments);
    if (this._parent) move(sibling, 'before', this, this._parent);
    else putBesideRoot(this, expectElement('A sibling', sibling), 'prolog');
  }

  /** A new element that is in no tree. It takes the arguments of `Element`. If this one's names are unresolved, so are its. */
  makeelement(
    tag: string | QName,
    attrib?: GivenAttributes | ElementOptions | null,
    extra?: ElementOptions | Fields,
  ): Element {
    if (arguments.length > 3) [tag] = bind('makeelement(tag, attrib, extra)', arguments);
    const element = new ElementNode(tag, attrib, extra);
    if (!isUnresolved(this)) return element;
    if (element._namespaces) throw needsNamespaces('An nsmap');
    element._namespaces = UNRESOLVED;
    return element;
  }

  /** A copy that has the very same children: Python's `copy.copy`. */
  copy(): Element {
    if (arguments.length > 0) bind('copy()', arguments);
    const copy = copyWithoutChildren(this);
    links.shareChildren(this, copy);
    return copy;
  }

  /** A copy of this element, its tail and all below it: Python's `copy.deepcopy`. */
  deepcopy(): Element {
    if (arguments.length > 0) bind('deepcopy()', arguments);
    const open: Element[] = [];
    let copy: Element | undefined;
    for (const [original, entering] of boundaries<Element>(this)) {
      copy = entering ? copyWithoutChildren(original) : open.pop();
      if (!entering) continue;
      if (open.length > 0) links.appendChild(open[open.length - 1], copy as Element);
      if (open.length > 0 && original._arrival) (copy as Element)._arrival = original._arrival;
      open.push(copy as Element);
    }
    return copy as Element;
  }

  /**
   * This element and all below it, in document order. With tags, only those that match one.
   *
   * @example
   * ```js
   * const a = ET.fromstring('<a><b>1</b><c><b>2</b></c></a>');
   * console.log([...a.iter('b')].map((b) => b.text)); // => [ '1', '2' ]
   * ```
   */
  iter(...tags: Tags): IterableIterator<Element> {
    return loops.subtreeOf(this, readTags('iter', tags, topAt(this)).test);
  }

  /** The text inside this element, piece by piece. With tags, only the texts and tails of those. */
  itertext(...tags: Tags<{ with_tail?: boolean | null | undefined }>): IterableIterator<string> {
    const { test, flag: withTails = true } = readTags('itertext', tags, topAt(this), 'with_tail');
    return loops.textsOf(this, test, withTails);
  }

  /**
   * The first element that matches the path, or `null`.
   *
   * @example
   * ```js
   * const a = ET.fromstring('<a xmlns="urn:a"><b>1</b></a>');
   * console.log(a.find('b'), a.find('{*}b')?.text); // => null 1
   * ```
   */
  find(path: string | QName, namespaces?: PathNamespaces): Element | null {
    if (arguments.length > 1 || typeof path !== 'string')
      [path, namespaces] = bind('find(path|match, namespaces)', arguments);
    return findFirst(this, path, namespaces);
  }

  /**
   * All elements that match the path, such as `.//item[@id='1']/title`.
   *
   * @example
   * ```js
   * const a = ET.fromstring('<a><b on="1"/><b/><c><b on="1"/></c></a>');
   * console.log(a.findall(".//b[@on='1']").length); // => 2
   * ```
   */
  findall(path: string | QName, namespaces?: PathNamespaces): Element[] {
    if (arguments.length > 1 || typeof path !== 'string')
      [path, namespaces] = bind('findall(path|match, namespaces)', arguments);
    return findAll(this, path, namespaces);
  }

  /**
   * The text of the first match (`''` if it has none), or `null` if nothing matches.
   *
   * @example
   * ```js
   * const a = ET.fromstring('<a><b>1</b></a>');
   * console.log(a.findtext('b'), a.findtext('c', 'none')); // => 1 none
   * ```
   */
  findtext(
    path: string | QName,
    keywords?: { namespaces: object | null | undefined },
  ): string | null;
  /** The text of the first match (`''` if it has none), or the default if nothing matches. */
  findtext<Fallback>(
    path: string | QName,
    keywords: { default: Fallback; namespaces?: object | null | undefined },
  ): TextOr<Fallback>;
  /** The same, with the default by position. */
  findtext<Fallback>(
    path: string | QName,
    fallback: Fallback,
    namespaces?: PathNamespaces,
  ): TextOr<Fallback>;
  findtext(path: string | QName, fallback?: unknown, namespaces?: PathNamespaces): unknown {
    if (arguments.length > 2 || typeof path !== 'string' || typeof fallback === 'object')
      [path, fallback, namespaces] = bind('findtext(path|match, default, namespaces)', arguments);
    const found = findFirst(this, path, namespaces);
    return found ? (found.text ?? '') : (fallback ?? null);
  }

  /** The elements that match the path, each found only when it is asked for. */
  iterfind(path: string | QName, namespaces?: PathNamespaces): IterableIterator<Element> {
    [path, namespaces] = bind('iterfind(path|match, namespaces)', arguments);
    return search(topAt(this), path, namespaces, loops.liveAxis)[Symbol.iterator]();
  }

  /**
   * Evaluates XPath 1.0 from this element. In TypeScript, name what the expression gives:
   * `xpath<Element[]>('//a')`, `xpath<string[]>('//@id')`, `xpath<number>('count(*)')`.
   *
   * @example
   * ```js
   * const a = ET.fromstring('<a><b id="x">1</b><b id="y">2</b></a>');
   * console.log(a.xpath('b[. > $least]/@id', { least: 1 })); // => [ 'y' ]
   * ```
   */
  xpath<Result extends XPathResult = XPathResult>(
    expression: string,
    options?: XPathKeywords,
  ): Result {
    [expression, options] = bind('xpath(_path, [])', arguments);
    return evaluateXPath(topAt(this), expression, options) as Result;
  }

  /**
   * The one element that an XPath matches. A name without a prefix matches an element that is written
   * without one, whatever its namespace. It throws a {@link MatchError} for no match, and for several.
   *
   * @example
   * ```js
   * const project = ET.fromstring('<project xmlns="urn:a"><version>1</version></project>');
   * console.log(project.one('version').text); // => 1
   * ```
   */
  one(path: string, options?: XPathOptions): Element;
  one(...args: unknown[]): Element {
    return new EditCalls(topAt(this)).one(args);
  }

  /** The elements that match, by the rules of {@link Element.one}. No match throws, unless `missing_ok` is set. */
  all(path: string, options?: AllOptions): Element[];
  all(...args: unknown[]): Element[] {
    return new EditCalls(topAt(this)).all(args);
  }

  /** The string value of the one element, attribute or text that matches. It throws as {@link Element.one} does. */
  textof(path: string, options?: XPathOptions): string;
  textof(...args: unknown[]): string {
    return new EditCalls(topAt(this)).textof(args);
  }

  /**
   * Like {@link Element.one}, but it first makes the steps that are missing, with the values that their
   * predicates give: `ensure("ItemGroup/PackageReference[@Include='Dapper']")`.
   *
   * @example
   * ```js
   * const a = ET.fromstring('<a/>');
   * a.ensure("b[@id='1']/c");
   * console.log(ET.tostring(a)); // => <a><b id="1"><c /></b></a>
   * ```
   */
  ensure(path: string, options?: XPathOptions): Element;
  ensure(...args: unknown[]): Element {
    return new EditCalls(topAt(this)).ensure(args);
  }

  /**
   * Sets the text of each element, or the value of each attribute or text, that the path matches, and
   * returns their count. It throws a {@link MatchError} if there is none, unless `create` or `missing_ok` is set.
   *
   * @example
   * ```js
   * const a = ET.fromstring('<a><v>1</v></a>');
   * a.put('v', (old) => Number(old) + 1);
   * a.put('v/@on', true, { create: true });
   * console.log(ET.tostring(a)); // => <a><v on="true">2</v></a>
   * ```
   */
  put(path: string, value: PutValue, options?: PutOptions): number;
  put(...args: unknown[]): number {
    return new EditCalls(topAt(this)).put(args);
  }

  /**
   * Removes all that the path matches, but not the text after an element, and returns the count. It
   * throws a {@link MatchError} if there is no match, unless `missing_ok` is set.
   *
   * @example
   * ```js
   * const a = ET.fromstring('<a><b old=""/><b/></a>');
   * console.log(a.drop('b[@old]'), ET.tostring(a)); // => 1 <a><b /></a>
   * ```
   */
  drop(path: string, options?: DropOptions): number;
  drop(...args: unknown[]): number {
    return new EditCalls(topAt(this)).drop(args);
  }

  /** The parent, or `null`. Of several, it is the one that this element was put in last. */
  getparent(): Element | null {
    if (arguments.length > 0) bind('getparent()', arguments, 'To pick by tag, use iterancestors.');
    return this._parent;
  }

  /** The next sibling, or `null`. */
  getnext(): Element | null {
    if (arguments.length > 0) bind('getnext()', arguments, 'To pick by tag, use itersiblings.');
    return links.siblingOf(this, 1);
  }

  /** The previous sibling, or `null`. */
  getprevious(): Element | null {
    if (arguments.length > 0) bind('getprevious()', arguments, 'To pick by tag, use itersiblings.');
    return links.siblingOf(this, -1);
  }

  /** The parent, its parent and so on. With tags, only those that match one. */
  iterancestors(...tags: Tags): IterableIterator<Element> {
    return withTag(links.ancestorsOf(this), readTags('iterancestors', tags, topAt(this)).test);
  }

  /** The siblings that follow, or with `{ preceding: true }` those before, nearest first. */
  itersiblings(...tags: Tags<SiblingOptions>): IterableIterator<Element> {
    const { test, flag: preceding } = readTags('itersiblings', tags, topAt(this), 'preceding');
    return loops.siblingsOf(this, preceding ?? false, test);
  }

  /** Like {@link Element.iter}, without this element. */
  iterdescendants(...tags: Tags): IterableIterator<Element> {
    return loops.descendantsOf(this, readTags('iterdescendants', tags, topAt(this)).test);
  }

  /** The children, or with `{ reversed: true }` from the last on. With tags, only those that match one. */
  iterchildren(
    ...tags: Tags<{ reversed?: boolean | null | undefined }>
  ): IterableIterator<Element> {
    const { test, flag: reversed } = readTags('iterchildren', tags, topAt(this), 'reversed');
    return loops.childrenOf(this, reversed ?? false, test);
  }

  /** An ElementTree of this element's topmost ancestor. */
  getroottree(): ElementTree {
    if (arguments.length > 0) bind('getroottree()', arguments);
    return new ElementTree(links.rootOf(this));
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
    if (arguments.length > 0) bind('getchildren()', arguments, 'To pick by tag, use iterchildren.');
    return this.slice();
  }

  /** @deprecated Python 3.9 removed it. Use {@link Element.iter}. */
  getiterator(...tags: Tags): Element[] {
    return [...this.iter(...tags)];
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
    return { tag, attrib: Object.fromEntries(this.items()), text, children: this.slice(), tail };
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

Object.assign(ElementNode.prototype, {
  _document: null,
  _snippet: null,
  _arrival: null,
  _places: null,
  _asideSource: null,
  _sections: null,
});
Object.setPrototypeOf(ElementNode.prototype, INDEXING);

/** An XML element: a tag, attributes, text, children, and the text that follows it. */
export interface Element extends ElementNode {
  /** The name: `local` or `{uri}local`, or else `#comment`, `#pi` or `#cdata`. A `QName` that you assign stays one, as in Python. */
  get tag(): string;
  set tag(name: string | QName);
}

/** Makes an {@link Element}, with or without `new`. */
export interface ElementConstructor {
  /** Makes an element. `extra` holds more attributes, or an `nsmap`. */
  new (
    tag: string | QName,
    attrib?: GivenAttributes | ElementOptions | null,
    extra?: ElementOptions | Fields,
  ): Element;
  /** Makes an element. `extra` holds more attributes, or an `nsmap`. */
  (
    tag: string | QName,
    attrib?: GivenAttributes | ElementOptions | null,
    extra?: ElementOptions | Fields,
  ): Element;
  readonly prototype: Element;
}

/**
 * An XML element. `Element('a', { id: 1 })` makes `<a id="1" />`. It can be extended.
 *
 * @example
 * ```js
 * console.log(ET.tostring(ET.Element('a', { nsmap: { '': 'urn:a' } }))); // => <a xmlns="urn:a" />
 * ```
 */
export const Element: ElementConstructor = callable('Element', ElementNode);
factoryTags.set(Element, '{*}*');

/** Whether the value is an {@link Element}. */
export function iselement(value: unknown): value is Element {
  if (arguments.length > 1) bind('iselement(element)', arguments);
  return value instanceof ElementNode;
}

export function expectElement(what: string, value: unknown): Element {
  if (iselement(value)) return value;
  const isTree = typeof (value as ElementTree | null)?.getroot === 'function';
  throw wrongType(what, 'an Element', value, isTree ? 'Use its getroot().' : '');
}

function readIndex(index: unknown): number | undefined {
  if (index === null || index === undefined || typeof index === 'number') return index ?? undefined;
  throw wrongType('An index', 'a number or null', index);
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
  copy._namespaces = original._namespaces;
  copy._origin = original._origin;
  if (original._snippet) copy._snippet = original._snippet;
  if (original._sections) copy._sections = original._sections;
  if (original._document) copy._document = original._document.copy();
  return copy;
}

/** For lxml's methods, which take an element out of its old place. */
function move(
  moved: Element,
  where: 'before' | 'after' | 'instead of',
  anchor: Element,
  parent: Element,
): void {
  if (expectElement('A sibling', moved) === anchor) return;
  const ancestors = [...links.lineage(parent)];
  if (ancestors.includes(moved))
    throw new TypeError(`<${moved.tag}> cannot be moved inside itself.`);
  // An element that has several parents moves within this one if it can.
  const oldParent = links.indexIn(parent, moved) >= 0 ? parent : moved._parent;
  if (oldParent) oldParent.remove(moved);
  else takeFromBesideRoot(moved, ancestors[ancestors.length - 1]);
  const index = links.indexIn(parent, anchor) + (where === 'after' ? 1 : 0);
  links.spliceChildren(parent, index, where === 'instead of' ? 1 : 0, [moved], where === 'after');
  settleDeclarations(moved, parent);
  if (where !== 'instead of') noteBeside(moved, where, anchor);
}
