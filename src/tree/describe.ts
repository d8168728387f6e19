import { abbreviate } from '../base/characters';
import { CDATA_TAG, COMMENT_TAG, isBlank, PI_TAG } from '../base/node';
import type { Element } from './element';

const KINDS = new Map([
  [COMMENT_TAG, 'Comment'],
  [PI_TAG, 'PI'],
  [CDATA_TAG, 'CDATA'],
]);
const ATTRIBUTES_SHOWN = 4;

const quote = (text: unknown): string => JSON.stringify(abbreviate(String(text)));

/** One short line for `console.log`. */
export function summarize(element: Element): string {
  const kind = KINDS.get(element.tag);
  if (kind) return `<${kind} ${quote(element.text ?? '')}>`;
  const items = element.items();
  const parts = items.slice(0, ATTRIBUTES_SHOWN).map(([key, value]) => `${key}=${quote(value)}`);
  if (items.length > ATTRIBUTES_SHOWN) parts.push('...');
  if (!isBlank(element.text)) parts.push(`text: ${quote(element.text)}`);
  if (element.length > 0) parts.push(`children: ${element.length}`);
  return `<${['Element', element.tag, ...parts].join(' ')}>`;
}

/** Names an element in an error: its tag, its parent's, and its line if it was read. */
export function identify(element: Element): string {
  const name = ({ tag }: Element): string => `<${abbreviate(String(tag))}>`;
  const kind = KINDS.get(element.tag);
  const parent = element._parent ? ` in ${name(element._parent)}` : '';
  const line = element._line > 0 ? ` (line ${element._line})` : '';
  return `${kind ? `a ${kind}` : name(element)}${parent}${line}`;
}

/** Puts the element's name before an error that was met while writing it. */
export function cannotWrite(element: Element, error: unknown): TypeError {
  const reason = (error as Error).message.replace(/\.$/, '');
  return new TypeError(`Cannot write ${identify(element)}: ${reason}.`, { cause: error });
}
