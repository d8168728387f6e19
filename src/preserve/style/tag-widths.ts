/** How long the start tags are that a file wraps, and those that it leaves on one line. */

import { hasLineEnd } from '../../tree/whitespace/prose';
import { indentOf } from '../record/line-starts';
import type { SourceNode } from '../record/source-node';
import type { Precedents } from './precedents';
import { splitStartTag, widthOf, type TagOpening } from './tag-parts';

interface Widths {
  longestUnwrapped: number;
  shortestWrapped: number;
}

/** Many files never wrap a lone attribute, however long, so such tags are measured apart. */
type WidthsByKind = Record<'lone' | 'several', Widths>;

const kindOf = ({ attributes }: TagOpening): keyof WidthsByKind =>
  attributes.length === 1 ? 'lone' : 'several';

/** The column in which a tag's last attribute would end, if all stood on one line. */
function widthOnOneLine({ name, attributes }: TagOpening, line: string): number {
  const start = indentOf(line).length + `<${name}`.length;
  return attributes.reduce((width, parts) => width + 1 + widthOf(parts), start);
}

function measure(examples: readonly SourceNode[]): WidthsByKind {
  const none = (): Widths => ({ longestUnwrapped: 0, shortestWrapped: Infinity });
  const byKind = { lone: none(), several: none() };
  for (const { parent, line, startTag, attributes } of examples) {
    if (!parent || line === null || attributes.length === 0) continue;
    const tag = splitStartTag(startTag);
    const width = widthOnOneLine(tag, line);
    const widths = byKind[kindOf(tag)];
    if (tag.attributes.some(({ separator }) => hasLineEnd(separator)))
      widths.shortestWrapped = Math.min(widths.shortestWrapped, width);
    else widths.longestUnwrapped = Math.max(widths.longestUnwrapped, width);
  }
  return byKind;
}

/**
 * Whether a tag's width calls for wrapping it, going by those with its name and then by all. It is
 * `undefined` if the file has tags of that width in both forms, or in neither.
 */
export function wrapsAtWidth(
  { file, tag: tagName }: Precedents,
  tag: TagOpening,
  line: string,
): boolean | undefined {
  const width = widthOnOneLine(tag, line);
  for (const examples of [file.withTag(file.document.elements, tagName), file.document.elements]) {
    const widths = file.summary(examples, measure)[kindOf(tag)];
    const fitsOneLine = width <= widths.longestUnwrapped;
    const isLongEnough = width >= widths.shortestWrapped;
    if (fitsOneLine !== isLongEnough) return isLongEnough;
  }
  return undefined;
}
