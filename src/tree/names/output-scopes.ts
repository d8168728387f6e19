import { Bindings } from '../../base/bindings';
import { declarationFault } from '../../base/names';

/** The prefixes in force while a tree is written. A declaration lasts until its element is left. */
export class OutputScopes extends Bindings {
  private readonly sizesOutside: number[] = [];

  enter(): void {
    this.sizesOutside.push(this.size);
  }

  leave(): void {
    this.restore(this.sizesOutside.pop() ?? 0);
  }

  /** Throws if XML forbids the declaration. */
  declareChecked(prefix: string, uri: string): void {
    const fault = declarationFault(prefix, uri);
    if (fault) throw new TypeError(fault);
    this.declare(prefix, uri);
  }
}
