import { isSpecialTag } from '../../base/node';
import { boundaries } from '../../base/walk';
import { cannotWrite } from '../../tree/describe';
import type { Element } from '../../tree/element';
import { namesAsRead } from '../../tree/names/as-read';
import { LocalNames } from '../../tree/names/local-names';
import type { WrittenName } from '../../tree/names/name-rules';
import { expectEntitiesRead } from '../../tree/unread';
import { Escaper } from '../escaper';
import { spellDeclarations } from './xml';

const isEmpty = (element: Element): boolean => element.length === 0 && element.text === null;

/**
 * An element for another XML engine to read. It has every declaration that it was read with, since
 * Python's spelling drops those that only a value uses, as in `type="xs:int"`. Start tags end on the
 * lines that they did, where that is possible, so that the engine's messages name the right ones.
 *
 * @param onTag - Told how each element is named.
 */
export function writeAsRead(
  top: Element,
  onTag?: (element: Element, parent: Element | null, name: WrittenName) => void,
): string {
  const escaper = new Escaper(null);
  const names = new LocalNames();
  const open: { element: Element; name: string }[] = [];
  let line = 1;
  const counted = (markup: string): string => {
    for (let at = -1; (at = markup.indexOf('\n', at + 1)) >= 0;) line++;
    return markup;
  };

  const start = (element: Element): string => {
    if (isSpecialTag(element.tag)) return escaper.special(element);
    names.enter(element);
    const { tag, attributes } = namesAsRead(element, names, element === top);
    onTag?.(element, open.at(-1)?.element ?? null, tag);
    open.push({ element, name: escaper.name(tag.name) });
    const spelt = attributes.map(
      ({ name, value }) => ` ${escaper.name(name)}=${escaper.quoted(value, name)}`,
    );
    const lineEnds = '\n'.repeat(Math.max(element._line - line, 0));
    const opening = `<${tag.name}${spellDeclarations(names.added, escaper)}${spelt.join('')}`;
    return opening + lineEnds + (isEmpty(element) ? '/>' : `>${escaper.text(element.text)}`);
  };
  const end = (element: Element): string => {
    const tail = element === top ? '' : escaper.text(element.tail, 'its tail');
    if (isSpecialTag(element.tag)) return tail;
    names.leave();
    const endTag = `</${open.pop()?.name}>`;
    return isEmpty(element) ? tail : endTag + tail;
  };

  let markup = '';
  for (const [node, entering] of boundaries(top)) {
    try {
      if (entering) expectEntitiesRead(node, node !== top);
      markup += counted(entering ? start(node) : end(node));
    } catch (error) {
      throw cannotWrite(node, error);
    }
  }
  return markup;
}
