import { declaredPrefix, joinExpanded, splitPrefixed, XML_NAMESPACE } from '../../base/names';
import type { SourceNode } from '../record/source-node';

/** One attribute as it is written: `separator name equals quoted`. */
export interface AttributeParts {
  separator: string;
  name: string;
  equals: string;
  quoted: string;
}

/** A start tag up to the end of its last attribute. */
export interface TagOpening {
  name: string;
  attributes: AttributeParts[];
}

/** A start tag, taken apart. */
export interface TagParts extends TagOpening {
  /** The whitespace before `>` or `/>`. */
  space: string;
}

export const widthOf = ({ name, equals, quoted }: AttributeParts): number =>
  name.length + equals.length + quoted.length;

export const joinOpening = ({ name, attributes }: TagOpening): string =>
  `<${name}${attributes.map((each) => each.separator + each.name + each.equals + each.quoted).join('')}`;

const ATTRIBUTE = /([ \t\r\n]+)([^ \t\r\n=]+)([ \t\r\n]*=[ \t\r\n]*)("[^"]*"|'[^']*')/y;

/** Takes apart a start tag that the parser has accepted. */
export function splitStartTag(tag: string): TagParts {
  let at = tag.search(/[ \t\r\n/>]/);
  const name = tag.slice(1, at);
  const attributes: AttributeParts[] = [];
  ATTRIBUTE.lastIndex = at;
  for (let match = ATTRIBUTE.exec(tag); match; match = ATTRIBUTE.exec(tag)) {
    attributes.push({ separator: match[1], name: match[2], equals: match[3], quoted: match[4] });
    at = ATTRIBUTE.lastIndex;
  }
  return { name, attributes, space: tag.slice(at, tag.endsWith('/>') ? -2 : -1) };
}

/** The key in `attrib` that an attribute of this name was read into. */
export function keyOf(name: string, { scope, namespaceInfo }: SourceNode): string {
  const [prefix, local] = splitPrefixed(name);
  if (prefix === '' || declaredPrefix(name) !== null || namespaceInfo?.isUnresolved) return name;
  const uri = prefix === 'xml' ? XML_NAMESPACE : scope.uriOf(prefix);
  return uri === undefined ? name : joinExpanded(uri, local);
}
