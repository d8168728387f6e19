/** Ends the start tag of an element that is new, edited or moved, and spells its end tag. */

import { hasLineEnd } from '../../tree/whitespace/prose';
import type { Site } from '../style/site';
import { joinOpening } from '../style/tag-parts';
import type { WrittenTag } from './start-tag';
import { emptyContent, spaceBeforeEnd } from '../style/tag-endings';

export interface Endings {
  /** The start tag from the whitespace before its `>` or `/>` on. */
  ending: string;
  endTag: string;
}

/** For an element that was read. `oldEndTag` is empty if it was `<a/>`. */
export function keptEnding(
  { name, space }: WrittenTag,
  oldEndTag: string,
  mayBeShort: boolean,
): Endings {
  if (oldEndTag !== '') {
    return {
      ending: `${space}>`,
      endTag: `</${name}${oldEndTag.slice(oldEndTag.search(/[ \t\r\n>]/))}`,
    };
  }
  if (mayBeShort) return { ending: `${space}/>`, endTag: '' };
  // The space of " />" goes, but a ">" on a line of its own stays there.
  return { ending: hasLineEnd(space) ? `${space}>` : '>', endTag: `</${name}>` };
}

/** For an element that was read with children, and is now `<a/>`. */
export function shortEnding(tag: WrittenTag, site: Site): Endings {
  const before = hasLineEnd(tag.space) ? tag.space : spaceBeforeEnd(site, joinOpening(tag), true);
  return { ending: `${before}/>`, endTag: '' };
}

export function newEnding(tag: WrittenTag, site: Site, mayBeShort: boolean): Endings {
  const content = mayBeShort ? emptyContent(site) : '';
  const space = spaceBeforeEnd(site, joinOpening(tag), content === null);
  return content === null
    ? { ending: `${space}/>`, endTag: '' }
    : { ending: `${space}>`, endTag: `${content}</${tag.name}>` };
}
