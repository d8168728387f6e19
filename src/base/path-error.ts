import { type Hint, withHints } from './hints';

/** A path given to `find` and its kin, or an expression given to `xpath`, is wrong. */
export class PathError extends SyntaxError {
  override name = 'PathError';
  /** The path or expression. */
  readonly path: string;
  /** Where in {@link PathError.path} the fault is, from 0, or `null` if that is not known. */
  readonly offset: number | null;

  /** @internal */
  constructor(cause: string, path: string, offset: number | null, hint?: Hint) {
    const from = Math.max(0, (offset ?? 0) - 60);
    const excerpt = path.slice(from, from + 120).replace(/\s/g, ' ');
    const caret = offset === null ? '' : `\n  ${' '.repeat(offset - from)}^`;
    super(`${cause}${hint?.words ?? ''}\n  ${excerpt}${caret}`);
    if (hint) withHints(this, hint);
    this.path = path;
    this.offset = offset;
  }
}
