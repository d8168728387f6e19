/** Resolves the references of one document to another. */
import { hasScheme } from '../base/uri';
import { besideFile } from './system';

export function resolveHref(href: string, base: string | null): string {
  if (!base || hasScheme(href)) return href;
  if (hasScheme(base)) return new URL(href, base).href;
  return besideFile(base, href);
}

/** {@link resolveHref} for a file: escapes such as `%20` are the reference's, and no part of a path. */
export function resolveFileHref(href: string, base: string | null): string {
  if (hasScheme(href) || (base && hasScheme(base)))
    return resolveHref(href.replace(/%(?![\da-f]{2})/gi, '%25'), base);
  // Unlike decodeURIComponent, it takes escapes that are not UTF-8.
  const unescape = (run: string): string => new URLSearchParams(`_=${run}`).get('_') as string;
  return resolveHref(href.replace(/(%[\da-f]{2})+/gi, unescape), base);
}
