import { expectString, type Fields } from '../base/arguments';
import { CDATA_TAG, COMMENT_TAG, PI_TAG } from '../base/node';
import { bind } from '../base/signature';
import { ElementNode, expectElement, type Element } from './element';
import { initialize, type GivenAttributes, type ElementOptions } from './initialize';
import type { QName } from './names/qname';
import { factoryTags } from './queries/tag-filter';

/**
 * Makes an element and appends it to the parent. `extra` holds more attributes, or an `nsmap`.
 *
 * @example
 * ```js
 * const list = ET.Element('list');
 * ET.SubElement(list, 'item', { id: 1 }).text = 'Tea';
 * console.log(ET.tostring(list)); // => <list><item id="1">Tea</item></list>
 * ```
 */
export function SubElement(
  parent: Element,
  tag: string | QName,
  attrib?: GivenAttributes | ElementOptions | null,
  extra?: ElementOptions | Fields,
): Element {
  if (arguments.length > 4)
    bind(
      'SubElement(parent, tag, attrib, extra)',
      arguments,
      'Put an nsmap in extra, as { nsmap }.',
    );
  expectElement('The parent', parent);
  const child = new ElementNode(tag);
  if (attrib !== undefined || extra !== undefined) {
    // It needs the parent's prefixes, but must not be appended if an attribute is refused.
    child._parent = parent;
    initialize(child, attrib, extra);
    child._parent = null;
  }
  parent.append(child);
  return child;
}

function special(tag: string, text: unknown): Element {
  const node = new ElementNode(tag);
  node.text = text === undefined || text === null ? null : expectString('The text', text);
  return node;
}

/** Makes a comment: an element with the tag `#comment`, written as `<!--text-->`. */
export function Comment(text?: string | null): Element {
  [text] = bind('Comment(text)', arguments);
  return special(COMMENT_TAG, text);
}

/** Makes a processing instruction: an element with the tag `#pi`, written as `<?target text?>`. */
export function ProcessingInstruction(target: string, text?: string | null): Element {
  [target, text] = bind('PI(target, text)', arguments);
  expectString('The target', target);
  return special(PI_TAG, text ? `${target} ${expectString('The text', text)}` : target);
}

/** Python's short name for {@link ProcessingInstruction}. */
export const PI = ProcessingInstruction;

/** Makes a CDATA section: an element with the tag `#cdata`. Append it where the text belongs. */
export function CDATA(text: string): Element {
  [text] = bind('CDATA(data)', arguments);
  return special(CDATA_TAG, text);
}

factoryTags.set(Comment, COMMENT_TAG).set(PI, PI_TAG).set(CDATA, CDATA_TAG);
