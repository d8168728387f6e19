/** The elements whose standard says that the whitespace in or beside them counts. */
import type { Element } from '../element';
import { type Lookups, nearest } from '../names/lookups';
import { resolveTag } from '../names/resolve';
import { isUnresolved } from '../names/unresolved';

const XHTML = ['http://www.w3.org/1999/xhtml'];
const DOCBOOK = 'http://docbook.org/ns/docbook';
/** DITA has no namespace, so this stands for one. */
const DITA = 'dita';
const TTML = ['http://www.w3.org/ns/ttml'];
const XLIFF_1 = ['1.1', '1.2'].map((each) => `urn:oasis:names:tc:xliff:document:${each}`);
const XLIFF_2 = ['2.0', '2.2'].map((each) => `urn:oasis:names:tc:xliff:document:${each}`);

const tags = (uris: string[], names: string): string[] =>
  uris.flatMap((uri) => names.split(/\s+/).map((local) => `{${uri}}${local}`));

/** These are prose, with all that is inside them. */
const PROSE = new Set([
  // SVG 1.1, 10.15 "White space handling"
  ...tags(['http://www.w3.org/2000/svg'], 'text'),
  // XLIFF 1.2, 3.2.3 "Structural Elements", and XLIFF 2.0, 4.2.2.12 and 4.2.2.13
  ...tags([...XLIFF_1, ...XLIFF_2], 'source seg-source target'),
  // XSLT 1.0, 3.4 "Whitespace Stripping"
  ...tags(['http://www.w3.org/1999/XSL/Transform'], 'text'),
  // HTML, 4.4.3 "The pre element"
  ...tags(XHTML, 'pre'),
  // OpenDocument 1.2, part 1, 6.1.2 "White Space Characters"
  ...tags(['urn:oasis:names:tc:opendocument:xmlns:text:1.0'], 'p h'),
  // TTML 1, 7.1.5 "p"
  ...tags(TTML, 'p'),
  // DocBook 5: those whose reference page says, under "Processing expectations", that they are verbatim
  ...tags(
    [DOCBOOK],
    'address classsynopsisinfo funcsynopsisinfo literallayout programlisting screen synopsis',
  ),
  // DITA 1.3: those that are, or specialize, "pre" and "lines", whose xml:space only the external DTD shows
  ...tags([DITA], 'codeblock lines msgblock pre screen'),
]);

/** These are words, and keep touching what they touch. */
const INLINE = new Set([
  // HTML, 3.2.5.2.5 "Phrasing content" without what is never shown, and 16.2 "Non-conforming features"
  ...tags(
    XHTML,
    `a abbr audio b bdi bdo br button canvas cite code data del dfn em embed i iframe img input ins kbd
     label mark meter object output picture progress q ruby s samp select small span strong sub sup
     textarea time u var video wbr acronym big font nobr strike tt`,
  ),
  // The subclasses of Inline in WPF ("White-space processing in XAML"), which Avalonia has too
  ...tags(
    ['http://schemas.microsoft.com/winfx/2006/xaml/presentation', 'https://github.com/avaloniaui'],
    'Bold Hyperlink InlineUIContainer Italic LineBreak Run Span Underline',
  ),
  // TTML 1, 7.1.6 "span" and 7.1.7 "br"
  ...tags(TTML, 'span br'),
  // XLIFF 1.2, 3.2.4 "Inline Elements", and XLIFF 2.0, 4.2.3 "Inline Elements"
  ...tags(XLIFF_1, 'bpt bx ept ex g it mrk ph sub x'),
  ...tags(XLIFF_2, 'cp ec em mrk pc ph sc sm'),
]);

/** A DocBook 4 book includes these as entities, so their files have no DOCTYPE. */
const DOCBOOK_PART = /^(appendix|chapter|preface|refentry|sect1)$/;

/** DocBook 4 and DITA name themselves only in the DOCTYPE. */
function namespaceByDoctype({ _document, tag }: Element): string | undefined {
  const id = _document?.facts.public_id ?? '';
  if (id.includes('DTD DocBook') || (_document && DOCBOOK_PART.test(tag))) return DOCBOOK;
  return id.includes('DTD DITA') ? DITA : undefined;
}

function nameOf(element: Element, lookups: Lookups): string {
  const name = resolveTag(element, isUnresolved(element, lookups) ? lookups.resolving : lookups);
  return name[0] === '{'
    ? name
    : `{${nearest(element, namespaceByDoctype, 'doctype', lookups) ?? ''}}${name}`;
}

export const isProseByStandard = (element: Element, lookups: Lookups): boolean =>
  nearest(element, (each) => PROSE.has(nameOf(each, lookups)) || undefined, 'prose', lookups) ??
  false;

export const isInline = (element: Element, lookups: Lookups): boolean =>
  INLINE.has(nameOf(element, lookups));
