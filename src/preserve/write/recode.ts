import { normalizeLineEnds } from '../../base/characters';
import type { Escaper } from '../../serialize/escaper';

/** Cuts finished markup into its parts. The group is the content of a CDATA section. */
export const MARKUP =
  /<!\[CDATA\[([^]*?)\]\]>|<!--[^]*?-->|<\?[^]*?\?>|<(?:[^"'>]+|"[^"]*"|'[^']*')*>|[^<]+/g;

function recodeMarkup(
  markup: string,
  cdata: string | undefined,
  escaper: Escaper,
  newline: string,
): string {
  if (markup[0] !== '<') return escaper.referenced(markup);
  if (escaper.referenced(markup) === markup) return markup;
  if (cdata !== undefined) return escaper.cdata(normalizeLineEnds(cdata)).replaceAll('\n', newline);
  if (/^<[!?]/.test(markup)) return escaper.unreferenced(markup, 'a comment or PI');
  return escaper.unreferenced(
    markup.replace(/"[^"]*"|'[^']*'/g, (value) => escaper.referenced(value)),
    'a name',
  );
}

/** Makes finished markup fit an encoding that lacks some of the source's own characters. */
export function recode(prolog: string, rest: string, escaper: Escaper, newline: string): string {
  let line = 1;
  try {
    escaper.unreferenced(prolog, 'the prolog');
    if (escaper.referenced(rest) === rest) return prolog + rest;
    line = prolog.split(newline).length;
    return (
      prolog +
      rest.replace(MARKUP, (markup, cdata?: string) => {
        const recoded = recodeMarkup(markup, cdata, escaper, newline);
        line += markup.split(newline).length - 1;
        return recoded;
      })
    );
  } catch (cause) {
    throw new TypeError(`Cannot write line ${line}: ${(cause as Error).message}.`, { cause });
  }
}
