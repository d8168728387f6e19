import type { Element } from '../../tree/element';
import { LocalNames } from '../../tree/output/local-names';
import { Lookups } from '../../tree/names/lookups';
import type { WrittenName } from '../../tree/output/name-rules';
import { visit } from '../../tree/output/visit';
import type { Top } from '../../tree/top';
import { Escaper } from '../escaper';
import { spellAttributes } from './xml';

const isEmpty = (element: Element): boolean => element.length === 0 && element.text === null;

/**
 * An element for another XML engine to read. It has every declaration that it was read with, since
 * Python's spelling drops those that only a value uses, as in `type="xs:int"`. Start tags end on the
 * lines that they did, where that is possible, so that the engine's messages name the right ones.
 *
 * @param onTag - Told how each element is named.
 */
export function writeAsRead(
  top: Top,
  onTag?: (element: Element, parent: Element | null, name: WrittenName) => void,
): string {
  const escaper = new Escaper(null);

  const names = new LocalNames(new Lookups(top).resolving);
  const open: { element: Element; name: string }[] = [];
  let [markup, line] = ['', 1];
  const add = (part: string): void => {
    for (let at = -1; (at = part.indexOf('\n', at + 1)) >= 0;) line++;
    markup += part;
  };
  visit(top.element, {
    start(element) {
      const { tag, attributes } = names.enterAsRead(element);
      onTag?.(element, open.at(-1)?.element ?? null, tag);
      open.push({ element, name: escaper.name(tag.name) });
      add(`<${tag.name}${spellAttributes(names.added, attributes, escaper)}`);
      add('\n'.repeat(Math.max(element._line - line, 0)));
      add(isEmpty(element) ? '/>' : `>${escaper.text(element.text)}`);
    },
    end(element) {
      names.leave();
      const endTag = `</${open.pop()?.name}>`;
      if (!isEmpty(element)) add(endTag);
    },
    special: (node) => add(escaper.special(node)),
    tail: (node) => add(escaper.text(node.tail, 'its tail')),
  });
  return markup;
}
