/** An error carries its advice as data, so that the command can give that advice in its own words. */

export interface Hint {
  /** The option or call that it advises. Only a script can follow `script`, and anyone can follow `any`. */
  readonly kind:
    | 'any'
    | 'script'
    | 'missing_ok'
    | 'namespaces'
    | 'variables'
    | 'nsmap'
    | 'resolve_namespaces'
    | 'xpath'
    | 'textof'
    | 'put'
    | 'rename'
    | 'locations'
    | 'base_dir';
  /** The part of the message that gives it in the library's words. */
  readonly words: string;
  /** The prefix, variable or URL that it is about. */
  readonly subject?: string;
}

export const forScripts = (words: string): Hint => ({ kind: 'script', words });

const hintsByError = new WeakMap<object, readonly Hint[]>();

export function withHints<Failure extends object>(error: Failure, ...hints: Hint[]): Failure {
  hintsByError.set(error, hints);
  return error;
}

/** The hints of an error, or else those of the error that caused it. */
export function hintsOf(error: object): readonly Hint[] {
  const { cause } = error as Error;
  return hintsByError.get(error) ?? (cause instanceof Error ? hintsOf(cause) : []);
}
