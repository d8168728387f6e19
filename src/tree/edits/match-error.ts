import type { Element } from '../element';

/** A path given to `one`, `all`, `textof`, `ensure`, `put` or `drop` matches nothing, or too much. */
export class MatchError extends Error {
  override name = 'MatchError';
  /** `many-matches` comes from the calls that want exactly one. */
  readonly code: 'no-match' | 'many-matches';
  /** The path. */
  readonly path: string;
  /** `[line, column]`, from 1 and from 0, of the element where the path stopped, or of the first match. It is `null` if that was not read. */
  readonly position: [line: number, column: number] | null;

  /** @internal */
  constructor(code: MatchError['code'], message: string, path: string, at: Element) {
    super(message);
    this.code = code;
    this.path = path;
    this.position = placeOf(at);
  }
}

/** Where an element starts in its source. Without `preserve`, only the line on which its start tag ends is known. */
export function placeOf(element: Element): [line: number, column: number] | null {
  if (element._origin) return element._origin.position();
  return element._line > 0 ? [element._line, 0] : null;
}
