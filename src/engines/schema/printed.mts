/** Catches what the engine prints. It has no other way to report some faults, such as a dangling IDREF in RELAX NG. */
import { stripVTControlCharacters } from 'node:util';

/**
 * Runs synchronous work, and adds to `lines` what it would write to standard error. The engine
 * binds `console.error` when it loads, so the stream is the only place to step in.
 */
export function catchPrinted<Result>(lines: string[], work: () => Result): Result {
  const { stderr } = process;
  const own = Object.getOwnPropertyDescriptor(stderr, 'write');
  stderr.write = (text: unknown): boolean => {
    lines.push(stripVTControlCharacters(String(text)).trimEnd());
    return true;
  };
  try {
    return work();
  } finally {
    if (own) Object.defineProperty(stderr, 'write', own);
    else Reflect.deleteProperty(stderr, 'write');
  }
}
