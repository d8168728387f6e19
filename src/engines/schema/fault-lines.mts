/**
 * Finds the elements of faults that the engine gives only a line for, such as a broken keyref.
 * Several elements can share a line, so the document is checked again with one on each.
 */
import type { Fault, Schema } from './engine.mjs';

/** The engine keeps a line in 16 bits, so a larger document takes several passes. */
const ELEMENTS_PER_PASS = 65_000;
const FIRST_LINE = 2;

const MARKUP_OR_LINE_END = /<!--[^]*?-->|<\?[^]*?\?>|<!\[CDATA\[[^]*?\]\]>|<[^/][^>]*>|\n/g;

/** The same document, with the elements from number `first` on lines of their own. */
function oneElementPerLine(markup: string, first: number): string {
  let count = 0;
  return markup.replace(MARKUP_OR_LINE_END, (piece) => {
    if (piece === '\n') return '&#10;';
    if (piece.startsWith('<![')) return piece.replaceAll('\n', ']]>&#10;<![CDATA[');
    const flat = piece.replaceAll('\n', ' ');
    if (/^<[!?]/.test(piece)) return flat;
    const place = count++ - first;
    // The element after the last one gets a line too, which all the rest then share.
    return place >= 0 && place <= ELEMENTS_PER_PASS ? flat.replace(/\/?>$/, '\n$&') : flat;
  });
}

/** The element of each fault that has no path. `elements` are those of the markup, in its order. */
export function elementsByLine<Element>(
  schema: Schema,
  markup: string,
  faults: readonly Fault[],
  elements: readonly Element[],
): Map<Fault, Element> {
  const found = new Map<Fault, Element>();
  const pathless = faults.filter(({ xpath }) => !xpath);
  for (let first = 0; first < elements.length; first += ELEMENTS_PER_PASS) {
    if (found.size === pathless.length) break;
    // The order of the faults can differ between two runs, so they are matched by their message.
    const placed = new Map<string, Element[]>();
    for (const { message, line, xpath } of schema.check(oneElementPerLine(markup, first))) {
      const place = line - FIRST_LINE;
      if (xpath || place < 0 || place >= ELEMENTS_PER_PASS) continue;
      if (!placed.has(message)) placed.set(message, []);
      placed.get(message)?.push(elements[first + place]);
    }
    for (const fault of pathless) {
      const element = found.has(fault) ? undefined : placed.get(fault.message)?.shift();
      if (element) found.set(fault, element);
    }
  }
  return found;
}
