import { cached } from './memo';
import { declarationFault, XML_NAMESPACE } from './names';

/** A prefix and its namespace. The default namespace has the prefix `''`. */
export type Declaration = readonly [prefix: string, uri: string];

/**
 * The prefixes in force at one point of a walk through a document. Declaring, undoing and looking
 * up take constant time, however deep the walk and however many the prefixes.
 */
export class Bindings {
  private readonly uris = new Map([
    ['xml', XML_NAMESPACE],
    ['', ''],
  ]);
  private readonly prefixes = new Map([[XML_NAMESPACE, ['xml']]]);
  private readonly undo: [prefix: string, hidden: string | undefined][] = [];

  private readonly sizesOutside: number[] = [];

  /** How many declarations are in force. */
  get size(): number {
    return this.undo.length;
  }

  declare(prefix: string, uri: string): void {
    this.undo.push([prefix, this.uris.get(prefix)]);
    this.uris.set(prefix, uri);
    if (prefix !== '') cached(this.prefixes, uri, () => []).push(prefix);
  }

  /** Throws if XML forbids the declaration. */
  declareChecked(prefix: string, uri: string): void {
    const fault = declarationFault(prefix, uri);
    if (fault) throw new TypeError(fault);
    this.declare(prefix, uri);
  }

  /** Starts an element. What is declared from here on lasts until {@link leave}. */
  enter(): void {
    this.sizesOutside.push(this.size);
  }

  leave(): void {
    const size = this.sizesOutside.pop() ?? 0;
    while (this.undo.length > size) {
      const [prefix, hidden] = this.undo.pop() as [string, string | undefined];
      if (prefix !== '') {
        const uri = this.uris.get(prefix) as string;
        const known = this.prefixes.get(uri) as string[];
        if (known.length > 1) known.pop();
        else this.prefixes.delete(uri);
      }
      if (hidden === undefined) this.uris.delete(prefix);
      else this.uris.set(prefix, hidden);
    }
  }

  uriOf(prefix: string): string | undefined {
    return this.uris.get(prefix);
  }

  /** Whether the namespace has been given more than one prefix, besides the default. */
  hasSeveralPrefixes(uri: string): boolean {
    return (this.prefixes.get(uri)?.length ?? 0) > 1;
  }

  /** The innermost prefix that stands for the namespace. It is never the default, `''`. */
  prefixOf(uri: string): string | undefined {
    return this.prefixes.get(uri)?.findLast((prefix) => this.uris.get(prefix) === uri);
  }
}
