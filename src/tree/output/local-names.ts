import { Bindings, type Declaration } from '../../base/bindings';
import {
  declaredPrefix,
  joinExpanded,
  joinPrefixed,
  splitExpanded,
  splitPrefixed,
  XMLNS_NAMESPACE,
} from '../../base/names';
import type { Element } from '../element';
import { distinctAttributes } from '../names/attribute-names';
import { chosenDeclarations, literalDeclarations } from '../names/declared';
import type { Lookups } from '../names/lookups';
import { nameOf, QName } from '../names/qname';
import { registeredPrefixes } from '../names/registry';
import { namespacesAt, prefixOfUri } from '../names/prefixes';
import { resolveName, resolveTag } from '../names/resolve';
import { isUnresolved } from '../names/unresolved';
import { declarationsForContent } from '../names/usage';
import {
  expectDistinct,
  mayBeCaptured,
  notText,
  splitForWriting,
  undeclaredPrefix,
  writtenUnresolved,
  type WrittenAttribute,
  type WrittenName,
} from './name-rules';

/**
 * Names elements for output that keeps a document's own prefixes. A prefix in scope is used again,
 * and one that is missing is declared on the element that needs it.
 */
export class LocalNames {
  readonly bindings = new Bindings();
  /** The declarations that the current element needs, beyond those given to {@link declare}. */
  added: Declaration[] = [];
  /** The prefixes whose meaning the current element has fixed, by declaring or using them. */
  private readonly fixed = new Set<string>();
  private element!: Element;
  private readonly open: Element[] = [];
  private madeUp = 0;

  /** @param filePrefixes - The prefix that the document has for each namespace, wherever that is. */
  constructor(
    readonly lookups: Lookups,
    private readonly filePrefixes?: ReadonlyMap<string, string>,
  ) {}

  /** Starts an element. */
  enter(element: Element): void {
    this.lookups.reach(element, this.open.at(-1));
    this.open.push((this.element = element));
    if (this.added.length > 0) this.added = [];
    if (this.fixed.size > 0) this.fixed.clear();
    this.bindings.enter();
  }

  /**
   * Starts an element and names it, with the prefixes and declarations that it was read with. The
   * first one declares all that is in scope.
   */
  enterAsRead(element: Element): { tag: WrittenName; attributes: WrittenAttribute[] } {
    const { lookups } = this;
    const isTop = this.open.length === 0;
    this.enter(element);
    this.declareScripted();
    const scope = element._namespaces?.scope;
    const isOwnScope = scope !== lookups.parentOf(element)?._namespaces?.scope;
    const own = isOwnScope ? (scope?.declarations ?? []) : [];
    const [tagUri] = splitExpanded(resolveTag(element, lookups));
    const isPlain = !/[{:]/.test(element.tag);
    for (const [prefix, uri] of isTop ? namespacesAt(element, lookups) : own) {
      if (prefix !== '' || !isPlain || uri === tagUri) this.bind(prefix, uri);
    }
    for (const [prefix, uri] of declarationsForContent(element, lookups)) this.bind(prefix, uri);
    const asRead = element._namespaces?.prefix ?? undefined;
    const isStillTrue = asRead !== undefined && scope?.uriOf(asRead) === tagUri;
    return { tag: this.tag(isStillTrue ? asRead : undefined), attributes: this.attributes() };
  }

  leave(): void {
    this.open.pop();
    this.bindings.leave();
  }

  /** Notes a declaration that the element has anyway. */
  declare(prefix: string, uri: string): void {
    this.bindings.declareChecked(prefix, uri);
    this.fixed.add(prefix);
  }

  /** Takes on what a script has declared on the element, and says whether there was any. */
  declareScripted(): boolean {
    const literal = literalDeclarations(this.element);
    for (const [prefix, uri] of literal) this.declare(prefix, uri);
    for (const [prefix, uri] of chosenDeclarations(this.element)) this.bind(prefix, uri);
    return literal.length > 0;
  }

  /** Makes the prefix stand for the namespace here, and says whether that was possible. */
  bind(prefix: string, uri: string): boolean {
    if (this.bindings.uriOf(prefix) !== uri) {
      if (this.fixed.has(prefix)) return false;
      this.declare(prefix, uri);
      this.added.push([prefix, uri]);
    }
    this.fixed.add(prefix);
    return true;
  }

  /**
   * Names a tag or an attribute. `preferred` is a prefix to keep if at all possible. Without it, a
   * plain tag joins the default namespace.
   */
  name(expanded: string, isTag: boolean, preferred?: string): WrittenName {
    if (!isTag && declaredPrefix(expanded) !== null)
      return { name: expanded, uri: XMLNS_NAMESPACE };
    const unresolved = writtenUnresolved(expanded, this.element, this.lookups);
    if (unresolved) return unresolved;
    const [literal] = splitPrefixed(expanded);
    if (literal !== '') return this.literalName(expanded, isTag);
    const [uri, local] = splitForWriting(expanded);
    if (uri === '') {
      if (isTag && preferred === '') this.bind('', '');
      return { name: local, uri: isTag ? (this.bindings.uriOf('') as string) : '' };
    }
    const fits = (prefix: string | undefined): prefix is string =>
      prefix !== undefined && (isTag || prefix !== '') && this.bind(prefix, uri);
    const inScope = isTag && this.bindings.uriOf('') === uri ? '' : this.bindings.prefixOf(uri);
    const prefix = [preferred, inScope].find(fits) ?? this.newPrefix(uri, isTag);
    return { name: joinPrefixed(prefix, local), uri };
  }

  /** Names the element's tag in the namespace that {@link resolveName} gives it. */
  tag(preferred?: string): WrittenName {
    const given = nameOf('its tag', this.element.tag);
    const unresolved = writtenUnresolved(given, this.element, this.lookups);
    if (unresolved) return unresolved;
    if (/[{:]/.test(given)) return this.name(given, true, given.startsWith('{}') ? '' : preferred);
    return this.name(resolveName(this.element, given, true, this.lookups), true, '');
  }

  /** The element's attributes, named. */
  attributes(): WrittenAttribute[] {
    const attributes = distinctAttributes(this.element, this.lookups).map(([key, value]) => ({
      ...this.name(key, false, this.element._namespaces?.keyPrefixes?.get(key)),
      value: this.value(key, value),
    }));
    expectDistinct(attributes);
    return attributes;
  }

  /** The text of an attribute's value, in which a QName gets its prefix. */
  value(key: string, value: unknown): string {
    if (typeof value === 'string') return value;
    if (!(value instanceof QName)) throw notText(`its attribute ${key}`, value);
    return this.name(value.text, this.bindings.uriOf('') === value.namespace).name;
  }

  /** A name that the script wrote as `prefix:local`. */
  private literalName(name: string, isTag: boolean): WrittenName {
    const [prefix, local] = splitPrefixed(name);
    const [resolved] = splitExpanded(resolveName(this.element, name, isTag, this.lookups));
    const uri = resolved || this.bindings.uriOf(prefix);
    if (uri === undefined && isUnresolved(this.element))
      throw new TypeError(
        `the prefix of ${name} is not declared. Give it or an ancestor the attribute xmlns:${prefix}`,
      );
    if (uri === undefined || mayBeCaptured(name, this.element, this.lookups))
      throw undeclaredPrefix(name);
    return this.name(joinExpanded(uri, local), isTag, prefix);
  }

  private newPrefix(uri: string, isTag: boolean): string {
    // A prefix in scope is not taken over, since text such as "xs:int" may rely on it.
    const isFree = (prefix: string | undefined): prefix is string =>
      prefix === '' ? isTag : prefix !== undefined && this.bindings.uriOf(prefix) === undefined;
    const own = prefixOfUri(this.element, uri, isTag, this.lookups);
    for (const wish of [own, this.filePrefixes?.get(uri), registeredPrefixes.get(uri)]) {
      if (isFree(wish) && this.bind(wish, uri)) return wish;
    }
    // Counting from 0 each time would be quadratic where many prefixes are in scope.
    let number = this.bindings.size < 64 ? 0 : this.madeUp;
    while (!isFree(`ns${number}`)) number++;
    this.madeUp = number;
    this.bind(`ns${number}`, uri);
    return `ns${number}`;
  }
}
