import type { QueryNames } from '../../base/node';
import type { Element } from '../element';
import { attributeValue } from '../names/attribute-names';
import { Lookups } from '../names/lookups';
import { documentPrefix, uriOfPrefix } from '../names/prefixes';
import { resolveName } from '../names/resolve';
import { isUnresolved, needsNamespaces } from '../names/unresolved';
import type { Top } from '../top';

/** The names for one query. Without a `top`, as while parsing, prefixes are read at each node. */
export class TreeNames implements QueryNames<Element> {
  private known: Lookups | undefined;

  constructor(private readonly top: Top | null) {}

  /** Made on first use, since most queries resolve no prefix. */
  get lookups(): Lookups {
    return (this.known ??= new Lookups(this.top));
  }

  resolve(node: Element, name: string, isTag: boolean): string {
    return resolveName(node, name, isTag, this.lookups);
  }

  attribute(node: Element, name: string): string | null {
    return attributeValue(node, name, this.lookups);
  }

  prefix(prefix: string): string | null | undefined {
    return this.top && documentPrefix(this.top.element, prefix, this.lookups);
  }

  expectNamespaces(what: string): void {
    if (this.top && isUnresolved(this.top.element, this.lookups)) throw needsNamespaces(what);
  }

  isInScope(prefix: string): boolean {
    return this.top !== null && uriOfPrefix(this.top.element, prefix, this.lookups) !== undefined;
  }
}
