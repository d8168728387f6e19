/** Lists the attributes of a start tag, with the whitespace that the file's style asks for. */

import { hasLineEnd } from '../../tree/whitespace/prose';
import type { Site } from '../style/site';
import {
  equalsFor,
  separatorAmong,
  inColumns,
  quoteFor,
  withSeparators,
} from '../style/attribute-layout';
import type { AttributeParts } from '../style/tag-parts';
import { orderAttributes, type AttributeChanges, type NewAttribute } from './attribute-order';
import { respellValue, spellValue } from '../spelling/values';

/** A new attribute, spelt like its neighbour if it has one. Its separator is still to be chosen. */
function spell(
  { name, value, inherited }: NewAttribute,
  neighbour: AttributeParts | undefined,
  site: Site,
): AttributeParts {
  const quote = neighbour?.quoted[0] ?? quoteFor(site.precedents);
  return {
    separator: ' ',
    name: site.escaper.name(name),
    equals: neighbour?.equals ?? equalsFor(site.precedents),
    quoted: inherited
      ? respellValue(value, name, { quoted: inherited, asRead: value }, site)
      : spellValue(value, name, quote, site),
  };
}

export function listAttributes(
  tagName: string,
  changes: AttributeChanges,
  site: Site,
): AttributeParts[] {
  const { source } = changes;
  const { kept, added } = orderAttributes(changes);
  const spellAdded = (index: number): AttributeParts[] => {
    const neighbour = kept.at(Math.max(index - 1, 0))?.parts ?? source.at(0);
    return (added.get(index) ?? []).map((attribute) => spell(attribute, neighbour, site));
  };
  if (source.length === 0) {
    return inColumns(withSeparators(site, { name: tagName, attributes: spellAdded(0) }), site);
  }

  // Each run has the new attributes before one kept attribute, and then that one.
  const runs = kept.map(({ parts }, index) => [...spellAdded(index), parts]);
  runs.push(spellAdded(kept.length));
  const separatorAt = separatorAmong(site, { name: tagName, attributes: runs.flat() }, source);

  // A separator belongs to its place in the source, whichever attribute stands there now.
  const places = changes.kept.map(({ sourceIndex }) => sourceIndex);
  const list = runs.flatMap((run, index) => {
    const at = places.at(index) ?? source.length;
    const separators = run.map(() => separatorAt(at));
    if (at > 0 && at < source.length) separators[run.length - 1] = source[at].separator;
    const deleted = source.slice(index === 0 ? 0 : places[index - 1] + 1, at);
    const leftBreak = deleted.findLast(({ separator }) => hasLineEnd(separator))?.separator;
    if (leftBreak && run.length > 0 && !hasLineEnd(separators[0])) separators[0] = leftBreak;
    return run.map((parts, position) => ({ ...parts, separator: separators[position] }));
  });
  // Whichever comes first stands where the first did, on the line of the name or below it.
  return list.map((parts, index) =>
    index === 0 ? { ...parts, separator: source[0].separator } : parts,
  );
}
