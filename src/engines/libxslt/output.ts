/** Turns what the engine has written into the string that lxml's `str(result)` gives. */
import { expectCharset } from '../../core';
import type { Written } from './library';

const DECLARED_ENCODING = /^(<\?xml version="[^"]*") encoding="[^"]*"/;
const META_IN_HEAD = /(<head(?:\s[^>]*)?>\s*<meta) charset="([^"]*)"/i;

/** This libxml2 adds HTML5's `<meta charset>`. XSLT 1.0 and lxml have the form that HTML 4 also allows. */
const withHttpEquiv = (html: string): string =>
  html.replace(META_IN_HEAD, '$1 http-equiv="Content-Type" content="text/html; charset=$2"');

/** Writes each character that the encoding lacks as a reference. */
function limitedTo(encoding: string, text: string): string {
  const { has } = expectCharset(encoding);
  if (!has) return text;
  return text.replace(/\P{ASCII}/gu, (character) =>
    has(character) ? character : `&#${character.codePointAt(0)};`,
  );
}

export function asLxmlString({ text, encoding, hasAddedMeta }: Written): string {
  if (hasAddedMeta) text = withHttpEquiv(text);
  // A string has no encoding, so its declaration names none.
  return encoding ? limitedTo(encoding, text.replace(DECLARED_ENCODING, '$1')) : text;
}
