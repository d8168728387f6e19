/** Turns what schemas and stylesheets write as a location into URLs, with one spelling for each file. */
import { asInputPath, urlOf } from '../core';

const STRAY_PERCENT = /%(?![\da-f]{2})/gi;
const DRIVE_PATH = /^[a-z]:[\\/]/i;
const LONG_PATH_PREFIX = '\\\\?\\';
const NOT_IN_A_URI = /[^\w.~:/%?#=&@+,;!$*()-]/gu;

export const isFileUrl = (url: string): boolean => url.startsWith('file:');

const escapeCharacter = (character: string): string =>
  Buffer.from(character).toString('hex').toUpperCase().replace(/../g, '%$&');

/** Engines compare URLs as text, and refuse some characters that Node leaves in them. */
function canonicalUrl(url: URL): string {
  let { href } = url;
  try {
    if (isFileUrl(href)) href = urlOf(asInputPath(url) as string);
  } catch {
    // It is no path on this system. That is reported if it is ever read.
  }
  return href.replace(NOT_IN_A_URI, escapeCharacter);
}

export const urlOfFile = (path: string): string => canonicalUrl(new URL(urlOf(path)));

/** Reads a reference as a URL, in which spaces, accents, backslashes and a lone `%` are allowed. */
export function joinAsUrl(reference: string, base: string): string {
  if (DRIVE_PATH.test(reference)) reference = `file:///${reference}`;
  if (reference.startsWith(LONG_PATH_PREFIX)) return urlOfFile(reference);
  const escaped = reference.replace(STRAY_PERCENT, '%25');
  if (URL.canParse(escaped, base)) return canonicalUrl(new URL(escaped, base));
  return escaped.replace(NOT_IN_A_URI, escapeCharacter);
}

/** Reads a reference as the name of a file, in which `%`, `#` and `?` stand for themselves. */
export const joinAsName = (reference: string, base: string): string =>
  joinAsUrl(reference.replace(/[%#?]/g, escapeCharacter), base);
