/** What XPath sees as one text may be several fields of the tree, with CDATA nodes or comments between. */
import { CDATA_TAG, COMMENT_TAG, isBlank } from '../../base/node';
import { NodeType, type View } from '../../xpath/view';
import { childAt } from '../children/links';
import type { Element } from '../element';
import { indexOf, nodeOf } from './selection';

type Field = readonly [owner: Element, field: 'text' | 'tail'];

const fieldsOf = (child: Element): Field[] =>
  child.tag === CDATA_TAG
    ? [
        [child, 'text'],
        [child, 'tail'],
      ]
    : [[child, 'tail']];

/** The fields that hold a text node, or all the text of an element without child elements. */
export function textFields(match: View): Field[] {
  if (match.nodeType !== NodeType.text) {
    const element = nodeOf(match) as Element;
    return [[element, 'text'], ...element.slice().flatMap(fieldsOf)];
  }
  const parent = nodeOf(match.parentNode) as Element;
  let index = indexOf(match);
  const before = childAt(parent, index - 1);
  const fields: Field[] = [before ? [before, 'tail'] : [parent, 'text']];
  for (; childAt(parent, index)?.tag === CDATA_TAG; index++)
    fields.push(...fieldsOf(parent[index]));
  return fields;
}

/** Puts the value where the old text began, and empties the other fields. */
export function setText(fields: readonly Field[], value: string): void {
  const target = fields.find(([owner, field]) => !isBlank(owner[field])) ?? fields[0];
  // Around a comment, the preserving writer would take `null` as a place for layout.
  const empty = fields.some(([owner]) => owner._origin && owner.tag === COMMENT_TAG) ? '' : null;
  for (const [owner, field] of fields) owner[field] = empty;
  target[0][target[1]] = value || empty;
}
