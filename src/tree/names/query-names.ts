import type { QueryNames } from '../../base/node';
import type { Element } from '../element';
import { attributeValue } from './attribute-names';
import { documentPrefix, Lookups, resolveName, uriOfPrefix } from './resolve';

/** The names for one query. Without a `start`, as while parsing, prefixes are read at each node. */
export class TreeNames implements QueryNames<Element> {
  private known: Lookups | undefined;

  constructor(private readonly start: Element | null) {}

  /** Made on first use, since most queries resolve no prefix. */
  get lookups(): Lookups {
    return (this.known ??= this.start ? Lookups.below(this.start) : new Lookups());
  }

  resolve(node: Element, name: string, isTag: boolean): string {
    return resolveName(node, name, isTag, this.lookups);
  }

  attribute(node: Element, name: string): string | null {
    return attributeValue(node, name, this.lookups);
  }

  prefix(prefix: string): string | null | undefined {
    return this.start && documentPrefix(this.start, prefix);
  }

  isInScope(prefix: string): boolean {
    return this.start !== null && uriOfPrefix(this.start, prefix) !== undefined;
  }
}
