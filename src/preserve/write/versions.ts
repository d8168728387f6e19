/** Keeps the meaning of markup that goes from one version of XML into the other. */
import { codePointName, findForbidden, normalizeLineEnds } from '../../base/characters';
import { referencedCharacter } from '../../parse/references';
import type { Escaper } from '../../serialize/escaper';
import { replacePieces, sectionText } from '../record/pieces';
import type { SourceDocument } from '../record/source-document';

const XML_11_LINE_END = /\r?[\x85\u2028]/g;

const plainLineEnd = (lineEnd: string, newline: string): string =>
  normalizeLineEnds(lineEnd, true).replaceAll('\n', newline);

function toXml11(markup: string, escaper: Escaper): string {
  if (escaper.aroundControls(markup) === markup) return markup;
  return replacePieces(markup, (piece) => {
    if (piece.kind === 'cdata') return escaper.cdata(normalizeLineEnds(sectionText(piece)));
    if (piece.kind === 'hidden') escaper.expectNoControl(piece.raw, 'a comment or PI');
    return escaper.aroundControls(piece.raw);
  });
}

/** @param cure - What the user can do about a character that XML 1.0 lacks. */
function toXml10(markup: string, newline: string, { errors }: Escaper, cure: string): string {
  const checked = (reference: string, name: string): string => {
    const character = referencedCharacter(name, true);
    if (character === null || findForbidden(character) < 0) return reference;
    if (errors === 'replace') return '&#65533;';
    if (errors === 'ignore') return '';
    throw new TypeError(
      `${reference} stands for ${codePointName(character)}, which only XML 1.1 allows. ${cure}`,
    );
  };
  const lines = markup.replace(XML_11_LINE_END, (lineEnd) => plainLineEnd(lineEnd, newline));
  return replacePieces(lines, ({ kind, raw }) =>
    kind === 'cdata' || kind === 'hidden' ? raw : raw.replace(/&(#\w+);/g, checked),
  );
}

/** Markup of a source, in the version that the escaper writes. */
export function inVersionOf(escaper: Escaper, markup: string, source: SourceDocument): string {
  if (source.isXml11 === escaper.isXml11) return markup;
  if (escaper.isXml11) return toXml11(markup, escaper);
  return toXml10(
    markup,
    '\n',
    escaper,
    "To write it anyway, pass { errors: 'replace' } or 'ignore'",
  );
}

/**
 * Finished markup of an XML 1.1 document needs its declaration, and an encoding that has its line ends.
 * This makes up for either, if the output lacks it.
 */
export function fitToOutput(
  markup: string,
  { isXml11, newline }: SourceDocument,
  prolog: string,
  { escaper, sourceEscaper }: Record<'escaper' | 'sourceEscaper', Escaper>,
): string {
  if (!isXml11) return markup;
  if (!/^\s*<\?xml\s/i.test(prolog))
    return toXml10(markup, newline, escaper, 'Write with { xml_declaration: true }.');
  return markup.replace(XML_11_LINE_END, (lineEnd) =>
    sourceEscaper.referenced(lineEnd) === lineEnd ? lineEnd : plainLineEnd(lineEnd, newline),
  );
}
