/** Resolves the references of one document to another. */
import { hasScheme } from '../base/names';
import { besideFile } from './system';

/** Whether it is a full Windows path beside a `file:` URL. As a URL, its drive would be a scheme. */
const isWindowsPath = (href: string, base: string | null): boolean =>
  /^file:/i.test(base ?? '') && /^([a-z]:[\\/]|\\\\)/i.test(href);

export function resolveHref(href: string, base: string | null): string {
  if (!base || hasScheme(href)) return href;
  if (isWindowsPath(href, base)) return besideFile('', href);
  if (hasScheme(base)) return new URL(href, base).href;
  return besideFile(base, href);
}

/** {@link resolveHref} for a file. Escapes such as `%20` are decoded when the result is a path. */
export function resolveFileHref(href: string, base: string | null): string {
  if (hasScheme(href) || (base && hasScheme(base) && !isWindowsPath(href, base)))
    return resolveHref(href.replace(/%(?![\da-f]{2})/gi, '%25'), base);
  // decodeURIComponent would throw for escapes that are not UTF-8.
  const unescape = (run: string): string => new URLSearchParams(`_=${run}`).get('_') as string;
  return resolveHref(href.replace(/(%[\da-f]{2})+/gi, unescape), base);
}
