import type { Declaration } from '../../base/bindings';
import { cached } from '../../base/memo';

/** The namespace declarations around an element when it was read or built. It never changes. */
export class Scope {
  private answers: Map<string, string | undefined> | null = null;
  private prefixes: Map<string, string[]> | null = null;
  private declarers: Map<string, Scope | null> | null = null;

  constructor(
    readonly outer: Scope | null,
    readonly declarations: readonly Declaration[],
  ) {}

  uriOf(prefix: string): string | undefined {
    const answers = (this.answers ??= new Map(this.declarations));
    if (this.outer === null || answers.has(prefix)) return answers.get(prefix);
    let outer: Scope = this.outer;
    while (outer.outer && !(outer.answers ??= new Map(outer.declarations)).has(prefix)) {
      outer = outer.outer;
    }
    const uri = (outer.answers ??= new Map(outer.declarations)).get(prefix);
    // Remembered, so that a deep document's scopes do not each walk all the way up.
    answers.set(prefix, uri);
    return uri;
  }

  /** This scope and those around it. */
  chain(): Scope[] {
    const scopes: Scope[] = [this];
    for (let scope = this.outer; scope; scope = scope.outer) scopes.push(scope);
    return scopes;
  }

  /** Every prefix in scope, innermost first. */
  visible(): ReadonlyMap<string, string> {
    const all = new Map(this.declarations);
    for (let scope = this.outer; scope; scope = scope.outer) {
      for (const [prefix, uri] of scope.declarations) if (!all.has(prefix)) all.set(prefix, uri);
    }
    return all;
  }

  /** The prefixes declared for a namespace, innermost first. An inner one may hide them. */
  *prefixesOf(uri: string): Generator<string, void, undefined> {
    yield* this.ownPrefixes(uri);
    for (let scope = this.outerDeclarer(uri); scope; scope = scope.outerDeclarer(uri))
      yield* scope.ownPrefixes(uri);
  }

  /** The nearest scope around this one with a prefix for the namespace. It is remembered too. */
  private outerDeclarer(uri: string): Scope | null {
    let scope = this.outer;
    if (scope === null) return null;
    while (scope && scope.ownPrefixes(uri).length === 0) {
      const known: Scope | null | undefined = scope.declarers?.get(uri);
      scope = known === undefined ? scope.outer : known;
    }
    (this.declarers ??= new Map()).set(uri, scope);
    return scope;
  }

  private ownPrefixes(uri: string): readonly string[] {
    if (!this.prefixes) {
      this.prefixes = new Map();
      for (const [prefix, each] of this.declarations)
        cached(this.prefixes, each, () => []).push(prefix);
    }
    return this.prefixes.get(uri) ?? [];
  }
}

/** The scope outside a root element. */
export const EMPTY_SCOPE = new Scope(null, []);

/** The prefixes and declarations of an element. Elements with the same name in one scope share one. */
export interface NamespaceInfo {
  /** The tag's prefix, or `null` if the element was not read. */
  readonly prefix: string | null;
  readonly scope: Scope;
  /** Whether the scope's own declarations stand on this very element. */
  readonly ownsScope?: boolean;
  /** Those of its prefixes that a script asked for, with `nsmap` or `declare`. */
  readonly chosen?: ReadonlySet<string>;
  /** The prefixes of those attributes whose namespace has several, by key. */
  readonly keyPrefixes?: ReadonlyMap<string, string>;
  /** Whether it was read with `resolve_namespaces: false`. */
  readonly isUnresolved?: true;
}
