import { Bindings, type Declaration } from '../../base/bindings';
import { declaredPrefix, joinPrefixed, splitPrefixed, XMLNS_NAMESPACE } from '../../base/names';
import type { Element } from '../element';
import {
  chosenDeclarations,
  declareChecked,
  literalDeclarations,
  notText,
  splitForWriting,
  undeclaredPrefix,
  type WrittenName,
} from './name-rules';
import { QName } from './qname';
import { registeredPrefixes } from './registry';
import { prefixOfUri, uriOfPrefix } from './resolve';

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
  /** For each open element: the bindings before it, and whether a script set the default. */
  private readonly open: { size: number; isDefaultByScript: boolean }[] = [];
  private element!: Element;
  private madeUp = 0;

  /** @param habits - The prefix that the document has for each namespace, wherever that is. */
  constructor(private readonly habits?: ReadonlyMap<string, string>) {}

  /** Starts an element. */
  enter(element: Element): void {
    this.element = element;
    if (this.added.length > 0) this.added = [];
    if (this.fixed.size > 0) this.fixed.clear();
    const isDefaultByScript = this.open.at(-1)?.isDefaultByScript ?? false;
    this.open.push({ size: this.bindings.size, isDefaultByScript });
  }

  leave(): void {
    this.bindings.restore(this.open.pop()?.size ?? 0);
  }

  /** Notes a declaration that the element has anyway. */
  declare(prefix: string, uri: string, byScript = false): void {
    declareChecked(this.bindings, prefix, uri);
    this.fixed.add(prefix);
    if (prefix === '') this.open[this.open.length - 1].isDefaultByScript = byScript;
  }

  /** Takes on what a script has declared on the element, and says whether there was any. */
  declareScripted(): boolean {
    const literal = literalDeclarations(this.element);
    for (const [prefix, uri] of literal) this.declare(prefix, uri, true);
    for (const [prefix, uri] of chosenDeclarations(this.element)) this.bind(prefix, uri, true);
    return literal.length > 0;
  }

  /** Makes the prefix stand for the namespace here, and says whether that was possible. */
  bind(prefix: string, uri: string, byScript = false): boolean {
    if (this.bindings.uriOf(prefix) !== uri) {
      // A script that sets a default namespace means plain tags to join it.
      const joins = prefix === '' && uri === '' && !byScript && this.open.at(-1)?.isDefaultByScript;
      if (joins || this.fixed.has(prefix)) return false;
      this.declare(prefix, uri, byScript);
      this.added.push([prefix, uri]);
    }
    this.fixed.add(prefix);
    return true;
  }

  /**
   * Names a tag or an attribute. `spelt` is a prefix to keep if at all possible. Without it, a
   * plain tag joins the default namespace.
   */
  name(expanded: string, isTag: boolean, spelt?: string): WrittenName {
    if (!isTag && declaredPrefix(expanded) !== null)
      return { name: expanded, uri: XMLNS_NAMESPACE };
    const [literal] = splitPrefixed(expanded);
    if (literal !== '') return this.literalName(expanded, literal);
    const [uri, local] = splitForWriting(expanded);
    if (uri === '') {
      if (isTag && spelt === '') this.bind('', '');
      return { name: local, uri: isTag ? (this.bindings.uriOf('') as string) : '' };
    }
    const fits = (prefix: string | undefined): prefix is string =>
      prefix !== undefined && (isTag || prefix !== '') && this.bind(prefix, uri);
    const inScope = isTag && this.bindings.uriOf('') === uri ? '' : this.bindings.prefixOf(uri);
    const prefix = [spelt, inScope].find(fits) ?? this.newPrefix(uri, isTag);
    return { name: joinPrefixed(prefix, local), uri };
  }

  /** The text of an attribute's value, in which a QName gets its prefix. */
  value(key: string, value: unknown): string {
    if (typeof value === 'string') return value;
    if (!(value instanceof QName)) throw notText(`its attribute ${key}`, value);
    return this.name(value.text, this.bindings.uriOf('') === value.namespace).name;
  }

  /** A name that the script wrote as `prefix:local`. */
  private literalName(name: string, prefix: string): WrittenName {
    const uri = this.bindings.uriOf(prefix) ?? uriOfPrefix(this.element, prefix);
    if (uri === undefined) throw undeclaredPrefix(name);
    this.bind(prefix, uri);
    return { name, uri };
  }

  private newPrefix(uri: string, isTag: boolean): string {
    // A prefix in scope is not taken over, since text such as "xs:int" may rely on it.
    const isFree = (prefix: string | undefined): prefix is string =>
      prefix === '' ? isTag : prefix !== undefined && this.bindings.uriOf(prefix) === undefined;
    const own = prefixOfUri(this.element, uri, isTag);
    for (const wish of [own, this.habits?.get(uri), registeredPrefixes.get(uri)]) {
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
