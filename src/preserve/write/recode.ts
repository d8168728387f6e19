import { normalizeLineEnds } from '../../base/characters';
import type { Speller } from '../../serialize/escaper';

const MARKUP =
  /<!\[CDATA\[([^]*?)\]\]>|<!--[^]*?-->|<\?[^]*?\?>|<(?:[^"'>]+|"[^"]*"|'[^']*')*>|[^<]+/g;

function recodeMarkup(
  markup: string,
  cdata: string | undefined,
  speller: Speller,
  newline: string,
): string {
  if (markup[0] !== '<') return speller.referenced(markup);
  if (speller.referenced(markup) === markup) return markup;
  if (cdata !== undefined) return speller.cdata(normalizeLineEnds(cdata)).replaceAll('\n', newline);
  if (/^<[!?]/.test(markup)) return speller.unreferenced(markup, 'a comment or PI');
  return speller.unreferenced(
    markup.replace(/"[^"]*"|'[^']*'/g, (value) => speller.referenced(value)),
    'a name',
  );
}

/** Makes finished markup fit an encoding that lacks some of the source's own characters. */
export function recode(prolog: string, rest: string, speller: Speller, newline: string): string {
  let line = 1;
  try {
    speller.unreferenced(prolog, 'the prolog');
    if (speller.referenced(rest) === rest) return prolog + rest;
    line = prolog.split(newline).length;
    return (
      prolog +
      rest.replace(MARKUP, (markup, cdata?: string) => {
        const recoded = recodeMarkup(markup, cdata, speller, newline);
        line += markup.split(newline).length - 1;
        return recoded;
      })
    );
  } catch (cause) {
    throw new TypeError(`Cannot write line ${line}: ${(cause as Error).message}.`, { cause });
  }
}
