import { Bindings, type Declaration } from '../base/bindings';
import { joinPrefixed, splitExpanded, splitPrefixed } from '../base/names';
import { registeredPrefixes } from '../tree/registry';

/** The declarations that the source made on the children of one element, by namespace. */
interface Offers {
  depth: number;
  prefixes: Map<string, Set<string>>;
}

/**
 * Chooses the prefixes of canonical output. Each is declared on the element that first needs it.
 * Where several would do, this takes the one that CPython takes.
 */
export class CanonicalPrefixes {
  /** The declarations that the current element has come to need. */
  added: Declaration[] = [];
  private readonly output = new Bindings();
  private readonly source = new Bindings();
  private readonly open: { output: number; source: number }[] = [];
  private announced: Declaration[] = [];
  private readonly offers: Offers[] = [];
  /** Prefixes that the current element uses, and so cannot give another meaning. */
  private readonly used = new Set<string>();
  private readonly rewritten = new Map<string, string>();

  constructor(private readonly rewrites: boolean) {
    for (const [uri, prefix] of registeredPrefixes) this.offer(prefix, uri, -1);
  }

  /** The source declares a prefix on the element that comes next. */
  announce(prefix: string, uri: string): void {
    this.announced.push([prefix, uri]);
    this.offer(prefix, uri, this.open.length);
  }

  /** The element that the last declarations were for is left out. */
  skip(): void {
    this.announced = [];
  }

  enter(tag: string): void {
    this.open.push({ output: this.output.size, source: this.source.size });
    for (const [prefix, uri] of this.announced) this.source.declare(prefix, uri);
    this.announced = [];
    this.added = [];
    this.used.clear();
    if (!tag.startsWith('{')) this.used.add('');
  }

  leave(): void {
    if (this.offers.at(-1)?.depth === this.open.length) this.offers.pop();
    const sizes = this.open.pop();
    this.output.restore(sizes?.output ?? 0);
    this.source.restore(sizes?.source ?? 0);
  }

  /** `prefix:local` in the source's text, as `{uri}local`. */
  expand(prefixed: string): string {
    const [prefix, local] = splitPrefixed(prefixed);
    const uri =
      this.source.uriOf(prefix) ?? [...registeredPrefixes].find(([, each]) => each === prefix)?.[0];
    if (uri === undefined)
      throw new RangeError(`The prefix of the QName "${prefixed}" is not declared.`);
    return `{${uri}}${local}`;
  }

  /** The written form of a name, which may add a declaration. */
  qualify(name: string, isAttribute: boolean): string {
    const [uri, local] = splitExpanded(name);
    if (uri === '' && isAttribute && !this.rewrites) return local;
    const isDefault = !this.rewrites && !isAttribute && this.output.uriOf('') === uri;
    const prefix = isDefault ? '' : (this.output.prefixOf(uri) ?? this.declare(uri, isAttribute));
    this.used.add(prefix);
    return uri === '' && isAttribute ? local : joinPrefixed(prefix, local);
  }

  private declare(uri: string, isAttribute: boolean): string {
    let prefix = this.rewrites
      ? this.rewritten.get(uri)
      : uri === ''
        ? ''
        : this.offered(uri, isAttribute);
    if (prefix === undefined) this.rewritten.set(uri, (prefix = `n${this.rewritten.size}`));
    this.output.declare(prefix, uri);
    this.added.push([prefix, uri]);
    return prefix;
  }

  private offered(uri: string, isAttribute: boolean): string {
    let isDeclared = false;
    for (let index = this.offers.length - 1; index >= 0; index--) {
      for (const prefix of this.offers[index].prefixes.get(uri) ?? []) {
        if (!this.used.has(prefix) && !(isAttribute && prefix === '')) return prefix;
        isDeclared = true;
      }
    }
    if (!isDeclared) throw new RangeError(`The namespace "${uri}" needs a start_ns before start.`);
    // An earlier sibling's declaration has taken the prefix for another namespace.
    let number = 0;
    while (this.output.uriOf(`ns${number}`) !== undefined) number++;
    return `ns${number}`;
  }

  private offer(prefix: string, uri: string, depth: number): void {
    if (this.offers.at(-1)?.depth !== depth) this.offers.push({ depth, prefixes: new Map() });
    const { prefixes } = this.offers[this.offers.length - 1];
    prefixes.set(uri, (prefixes.get(uri) ?? new Set<string>()).add(prefix));
  }
}
