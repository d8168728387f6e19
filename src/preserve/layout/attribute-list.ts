/** Puts the attributes of a start tag in order, with the whitespace that the file's style asks for. */

import { declaredPrefix, splitPrefixed } from '../../base/names';
import type { Placement } from '../style/placement';
import { attributeGaps, gapAmong, inColumns, quoteFor } from '../style/attribute-layout';
import { cached } from '../style/file-style';
import type { AttributeParts } from '../style/tag-parts';
import { spellValue } from './values';

/** A name and a value, neither of them spelt yet. */
export type NewAttribute = readonly [name: string, value: string];

export interface AttributeChanges {
  /** Those that the source's tag has, and those of them that stay. */
  source: readonly AttributeParts[];
  kept: readonly AttributeParts[];
  /** Declarations that go in front, and those that go after the other declarations. */
  leading: readonly NewAttribute[];
  declared: readonly NewAttribute[];
  fresh: readonly NewAttribute[];
}

function spell(
  [name, value]: NewAttribute,
  gap: string,
  model: AttributeParts | undefined,
  place: Placement,
): AttributeParts {
  const quote = model?.quoted[0] ?? quoteFor(place.precedents);
  return {
    gap,
    name: place.escaper.name(name),
    equals: model?.equals ?? '=',
    quoted: spellValue(value, name, quote, place),
  };
}

/** A new attribute joins those with its prefix. */
const groupOf = (name: string): string =>
  declaredPrefix(name) === null ? splitPrefixed(name)[0] : 'xmlns';

/** The new attributes, by how many of the kept ones come before them. */
function placesOf({
  kept,
  leading,
  declared,
  fresh,
}: AttributeChanges): Map<number, NewAttribute[]> {
  const places = new Map<number, NewAttribute[]>();
  const put = (index: number, attribute: NewAttribute): unknown =>
    cached(places, index, () => []).push(attribute);
  const afterLast = new Map(kept.map(({ name }, index) => [groupOf(name), index + 1]));
  for (const attribute of leading) put(0, attribute);
  for (const attribute of declared) put(afterLast.get('xmlns') ?? 0, attribute);
  for (const attribute of fresh)
    put(afterLast.get(groupOf(attribute[0])) ?? kept.length, attribute);
  return places;
}

export function listAttributes(
  tagName: string,
  changes: AttributeChanges,
  place: Placement,
): AttributeParts[] {
  const { source, kept } = changes;
  const places = placesOf(changes);
  if (source.length === 0) {
    const all = places.get(0) ?? [];
    const gaps = attributeGaps(place, tagName, all.length);
    return inColumns(
      all.map((attribute, index) => spell(attribute, gaps[index], undefined, place)),
      place,
    );
  }

  const list: AttributeParts[] = [];
  const gapAt = (index: number): string => gapAmong(place, tagName, source, index);
  for (let index = 0; index <= kept.length; index++) {
    const model = kept[Math.max(index - 1, 0)] ?? source[0];
    const sourceIndex = index === kept.length ? source.length : index;
    for (const attribute of places.get(index) ?? [])
      list.push(spell(attribute, gapAt(sourceIndex), model, place));
    if (index === kept.length) break;
    const wasFirst = kept[index].name === source[0].name;
    list.push(wasFirst && list.length > 0 ? { ...kept[index], gap: gapAt(0) } : kept[index]);
  }
  // Whichever comes first stands where the first did, on the line of the name or below it.
  return list.map((parts, index) => (index === 0 ? { ...parts, gap: source[0].gap } : parts));
}
