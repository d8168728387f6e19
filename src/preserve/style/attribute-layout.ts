/** How a file lays out the attributes of a start tag. */

import { snippetOf, type SnippetLayout } from '../../tree/snippet-layout';
import { hasLineEnd } from '../../tree/whitespace';
import type { Placement } from './placement';
import type { SourceNode } from '../record/source-node';
import type { FileStyle, Question } from './file-style';
import { lineStartBefore, stepBetween } from '../record/line-starts';
import type { Precedents } from './precedents';
import { splitStartTag, type AttributeParts, type TagParts } from './tag-parts';

/** Where a start tag breaks its line. */
interface Wrapping {
  /** For each attribute, whether it starts a line. */
  breaks: boolean[];
  /** How much further than the tag such a line is indented, or `null` for under the first attribute. */
  indent: string | null;
}

const ONE_LINE: Wrapping = { breaks: [false], indent: null };

function readWrapping(
  { name, attributes }: TagParts,
  line: string | null,
  step: string,
): Wrapping | undefined {
  const breaks = attributes.map(({ gap }) => hasLineEnd(gap));
  const gap = attributes[breaks.indexOf(true)]?.gap as string | undefined;
  if (gap === undefined) return ONE_LINE;
  const indent = stepBetween(line, lineStartBefore(gap, gap.length));
  if (indent === null) return undefined;
  const isAligned = !breaks[0] && indent === ' '.repeat(`<${name} `.length) && indent !== step;
  return { breaks, indent: isAligned ? null : indent };
}

function wrappingOf(example: SourceNode, fits: (count: number) => boolean): Wrapping | undefined {
  // Declarations do not count: a root wraps them even where the file wraps nothing else.
  if (!fits(example.attributes.length / 2)) return undefined;
  return readWrapping(splitStartTag(example.startTag), example.line, example.document.step);
}

const wrappingOfOne: Question<Wrapping> = (example) =>
  example.parent ? wrappingOf(example, (count) => count === 1) : undefined;
const wrappingOfSeveral: Question<Wrapping> = (example) =>
  wrappingOf(example, (count) => count > 1);

const wrappedIndent: Question<string> = (example) =>
  wrappingOfSeveral(example)?.indent ?? undefined;

/** A snippet keeps its own line breaks, and takes only their indentation from the file. */
function snippetWrapping(
  { startTag, indent }: SnippetLayout,
  precedents: Precedents,
  step: string,
): Wrapping {
  const own = readWrapping(splitStartTag(startTag), `\n${indent}`, '');
  if (!own || own.indent === null) return own ?? ONE_LINE;
  return { breaks: own.breaks, indent: precedents.ofAll(wrappedIndent) ?? step };
}

function chooseWrapping(precedents: Precedents, count: number, step: string): Wrapping {
  const snippet = snippetOf(precedents.element);
  if (snippet && snippet.startTag.includes('=')) return snippetWrapping(snippet, precedents, step);
  return precedents.ofAll(count === 1 ? wrappingOfOne : wrappingOfSeveral) ?? ONE_LINE;
}

/** The whitespace before each of the attributes of a new start tag. */
export function attributeGaps(place: Placement, name: string, count: number): string[] {
  const { precedents, line, step } = place;
  if (line === null || count === 0) return new Array<string>(count).fill(' ');
  const { breaks, indent } = chooseWrapping(precedents, count, step);
  const nextLine = line + (indent ?? ' '.repeat(`<${name} `.length));
  return Array.from({ length: count }, (_, index) =>
    (breaks[index] ?? breaks.at(-1)) ? nextLine : ' ',
  );
}

/** The whitespace before an attribute that joins others, after the first `index` of them. */
export function gapAmong(
  place: Placement,
  name: string,
  others: readonly AttributeParts[],
  index: number,
): string {
  const { gap } = others[Math.min(Math.max(index, 1), others.length - 1)];
  if (hasLineEnd(gap)) return gap;
  if (others.length > 1) return ' ';
  // One attribute on the tag's line does not show where a second would go.
  const [first, second] = attributeGaps(place, name, 2);
  return first === ' ' ? second : ' ';
}

const widthOf = ({ name, equals, quoted }: AttributeParts): number =>
  name.length + equals.length + quoted.length;

/** How much room each attribute but the last has, if spaces pad them to columns. It is `null` if not. */
const columnsOf: Question<number[] | null> = ({ startTag }) => {
  const { attributes } = splitStartTag(startTag);
  const following = attributes.slice(1);
  const isPadded = !/[\t\r\n]/.test(startTag) && following.some(({ gap }) => gap.length > 2);
  return isPadded
    ? following.map(({ gap }, index) => widthOf(attributes[index]) + gap.length)
    : null;
};

/** The attributes of a new tag, in the columns that its like among its siblings have. */
export function inColumns(
  attributes: AttributeParts[],
  { precedents }: Placement,
): AttributeParts[] {
  const widths = attributes.length > 1 ? precedents.ofLikeSiblings(columnsOf) : null;
  return attributes.map((parts, index) => {
    const width = parts.gap === ' ' ? widths?.[index - 1] : undefined;
    return width === undefined
      ? parts
      : { ...parts, gap: ' '.padEnd(width - widthOf(attributes[index - 1])) };
  });
}

const quoteOf: Question<string> = ({ startTag }) => /(["'])[ \t\r\n]*\/?>$/.exec(startTag)?.[1];

/** The quote for an element that has no attribute to copy it from. */
export const quoteFor = (precedents: Precedents): string => precedents.ofAll(quoteOf) ?? '"';

/** The quote of the file's first attribute. */
export const firstQuote = (file: FileStyle): string =>
  file.nearest(file.elements, quoteOf, 0) ?? '"';
