/** What an XSLT engine must do. Everything else about `XSLT` is the same for all engines. */
import type { EngineInput } from '../input';

export type Parameter = [name: string, value: string | number | boolean];

/** One use of a stylesheet. */
export interface Job {
  stylesheet: EngineInput;
  source: {
    /** The document without its DOCTYPE. Entities and defaults have been applied. */
    text: string;
    url: string;
    /** Its DOCTYPE, if that has an internal subset, which says what `id()` looks at. Otherwise `''`. */
    doctype: string;
  };
  parameters: readonly Parameter[];
  /** Reads what the stylesheet refers to. It throws for what may not be read. */
  read(url: string): string;
  onMessage(message: string): void;
}

export interface Output {
  /** The output as `xsl:output` asks. */
  text: string;
  /** The output's first element as XML, or `null` if it has none. It is called when the tree is first used. */
  markup(): string | null;
}

/** Its methods throw plain errors, which the caller turns into `XSLTParseError` and `XSLTApplyError`. */
export interface Engine {
  /** Whether it reads external entities itself. A stylesheet's text then keeps its references to them. */
  readsEntities?: boolean;
  /** Throws unless the job's stylesheet is sound. The job's source is a placeholder. */
  compile(job: Job): void;
  /** All jobs of one `XSLT` have the same `stylesheet` object, so it can be the key of what was compiled. */
  run(job: Job): Output;
}
