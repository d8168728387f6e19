import { fileURLToPath } from './system';

/** A path, or a `file:` URL. */
export type FilePath = string | URL;

/** The path, or `null` if the value is neither a string nor a URL. */
export function asPath(value: unknown): string | null {
  if (typeof value === 'string') return value;
  // Not `instanceof`, which fails for a URL from another realm.
  const { href, protocol } = (value ?? {}) as Partial<URL>;
  if (typeof href !== 'string' || typeof protocol !== 'string') return null;
  if (protocol === 'file:') return fileURLToPath(href);
  throw new TypeError(`Only file: URLs are opened. For ${href}, pass a fetch body to parseAsync.`);
}

/** {@link asPath} for input, where markup in place of a path is a common slip. */
export function asInputPath(value: unknown): string | null {
  if (typeof value === 'string' && /^\s*<[^]*>/.test(value)) {
    throw new TypeError(
      'This string is markup, where a path was expected. Use fromstring, or pass bytes.',
    );
  }
  return asPath(value);
}
