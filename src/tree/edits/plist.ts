/** What the edit calls must know of Apple's property lists, where a value is the element after its key. */
import { withHints } from '../../base/hints';
import type { Element } from '../element';
import type { Selection } from './selection';

const isPlist = ({ root }: Selection): boolean => root.tag === 'plist';

/** Whether the children are pairs, so that a new one between them would give a value to another key. */
export const holdsPairs = (selection: Selection, parent: Element): boolean =>
  parent.tag === 'dict' && isPlist(selection);

/** Throws for a text in `<true/>` or `<false/>`, which would not switch it. */
export function expectRoomForText(selection: Selection, { tag }: Element, text: string): void {
  if (text === '' || (tag !== 'true' && tag !== 'false') || !isPlist(selection)) return;
  const words = 'assign its tag';
  const message = `A plist's <${tag}/> takes no text: the tag is the value. To switch it, ${words}.`;
  throw withHints(new TypeError(message), { kind: 'rename', words });
}
