import { Bindings, type Declaration } from '../../base/bindings';
import { XML_NAMESPACE } from '../../base/names';
import { registeredPrefixes } from '../../tree/names/registry';
import { byCodePoints } from './markup';

/** Follows the source's prefixes, and declares each in the output where it is first needed. */
export class CanonicalPrefixes {
  private readonly source = new Bindings();
  private readonly output = new Bindings();

  private announced: Declaration[] = [];
  private readonly rewritten = new Map([[XML_NAMESPACE, 'xml']]);

  /** @param rewrites - Whether prefixes become `n0`, `n1` and so on. */
  constructor(private readonly rewrites: boolean) {}

  /** The source declares a prefix on the element that comes next. */
  announce(prefix: string, uri: string): void {
    this.announced.push([prefix, uri]);
  }

  /** The element that the last declarations were for is left out. */
  skip(): void {
    this.announced = [];
  }

  enter(): void {
    this.output.enter();
    this.source.enter();
    for (const [prefix, uri] of this.announced.splice(0)) this.source.declare(prefix, uri);
  }

  leave(): void {
    this.output.leave();
    this.source.leave();
  }

  /** What a prefix in a text or a value stands for. As in Python, a registered one needs no declaration. */
  uriOf(prefix: string): string | undefined {
    return (
      this.source.uriOf(prefix) ?? [...registeredPrefixes].find(([, each]) => each === prefix)?.[0]
    );
  }

  /** The prefix for a name whose own is not known, as when a script calls the target itself. */
  prefixOf(uri: string, isTag: boolean): string {
    if (uri === '' || (isTag && this.source.uriOf('') === uri)) return '';
    const prefix = this.source.prefixOf(uri) ?? registeredPrefixes.get(uri);
    if (prefix === undefined || (prefix === '' && !isTag)) {
      throw new RangeError(`The namespace "${uri}" needs a start_ns before start.`);
    }
    return prefix;
  }

  /** Takes all that one element uses, and returns the declarations that it needs for that. */
  declareUsed(used: readonly Declaration[]): Declaration[] {
    const added: Declaration[] = [];
    // The order of the namespaces decides which is n0.
    for (const [given, uri] of used.toSorted(([, a], [, b]) => byCodePoints(a, b))) {
      const prefix = this.written(given, uri);
      if (this.output.uriOf(prefix) === uri) continue;
      this.output.declare(prefix, uri);
      added.push([prefix, uri]);
    }
    return added;
  }

  /** The output's prefix for one of the source. */
  written(prefix: string, uri: string): string {
    if (!this.rewrites) return prefix;
    if (!this.rewritten.has(uri)) this.rewritten.set(uri, `n${this.rewritten.size - 1}`);
    return this.rewritten.get(uri) as string;
  }
}
