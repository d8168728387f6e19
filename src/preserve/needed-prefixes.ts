import { Bindings } from '../base/bindings';
import { declaredPrefix, splitPrefixed } from '../base/names';
import { attributeOf, isSpecialTag } from '../base/node';
import { boundaries } from '../base/walk';
import type { Element } from '../tree/element';
import { spellingOf, type Spelling } from './spelling';
import { keyOf, splitStartTag } from './tag-parts';

/** A prefix inside a value or a text, as in `type="xs:int"`. */
const PREFIX_IN_TEXT = /(?<![\w.-])[A-Za-z_][\w.-]*(?=:[A-Za-z_*])/g;

function prefixesUsed(element: Element, spelling: Spelling, inside: Bindings): string[] {
  const { name, attributes } = splitStartTag(spelling.startTag);
  const used = element.tag === spelling.tag ? [splitPrefixed(name)[0]] : [];
  const texts = [element.text];
  for (const attribute of attributes) {
    const declared = declaredPrefix(attribute.name);
    if (declared !== null) inside.declare(declared, spelling.scope.uriOf(declared) as string);
    const value = declared === null ? attributeOf(element, keyOf(attribute.name, spelling)) : null;
    if (value === null) continue;
    if (attribute.name.includes(':')) used.push(splitPrefixed(attribute.name)[0]);
    texts.push(value);
  }
  return used.concat(texts.flatMap((text) => String(text ?? '').match(PREFIX_IN_TEXT) ?? []));
}

/** The declarations that a subtree relies on but does not hold, which it must take when it moves. */
export function neededPrefixes(top: Element): Map<string, string> {
  const needed = new Map<string, string>();
  const inside = new Bindings();
  const sizes: number[] = [];
  for (const [element, entering] of boundaries(top)) {
    if (!entering) {
      inside.restore(sizes.pop() as number);
      continue;
    }
    sizes.push(inside.size);
    const spelling = spellingOf(element);
    if (!spelling || isSpecialTag(spelling.tag)) continue;
    for (const prefix of prefixesUsed(element, spelling, inside)) {
      const uri = spelling.scope.uriOf(prefix);
      if (uri && inside.uriOf(prefix) !== uri && !needed.has(prefix)) needed.set(prefix, uri);
    }
  }
  // A default namespace would swallow a plain tag on the top element.
  if (!String(top.tag).startsWith('{')) needed.delete('');
  return needed;
}
