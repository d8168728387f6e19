/** How a file lays out the attributes of a start tag. */

import type { SnippetLayout, TagFormat } from '../../tree/whitespace/formatting';
import { hasLineEnd } from '../../tree/whitespace/prose';
import { indentOf, lineStartBefore, stepBetween } from '../record/line-starts';
import type { SourceNode } from '../record/source-node';
import type { FileStyle, Question } from './file-style';
import type { Site } from './site';
import { ownLayoutOf, type Precedents } from './precedents';
import {
  type AttributeParts,
  splitStartTag,
  type TagOpening,
  joinOpening,
  widthOf,
} from './tag-parts';
import { wrapsAtWidth } from './tag-widths';

/** Where a start tag breaks its line. */
interface Wrapping {
  /** For each attribute, whether it starts a line. */
  breaks: boolean[];
  /** How much further than the tag such a line is indented, or `null` for under the first attribute. */
  indent: string | null;
}

const ONE_LINE: Wrapping = { breaks: [false], indent: null };

function readWrapping(
  { name, attributes }: TagOpening,
  line: string | null,
  step: string,
): Wrapping | undefined {
  const breaks = attributes.map(({ separator }) => hasLineEnd(separator));
  const separator = attributes[breaks.indexOf(true)]?.separator as string | undefined;
  if (separator === undefined) return ONE_LINE;
  const indent = stepBetween(line, lineStartBefore(separator, separator.length));
  if (indent === null) return undefined;
  const isAligned = !breaks[0] && indent === ' '.repeat(`<${name} `.length) && indent !== step;
  return { breaks, indent: isAligned ? null : indent };
}

function wrappingOf(example: SourceNode, fits: (count: number) => boolean): Wrapping | undefined {
  // Declarations do not count: they are wrapped even where nothing else is.
  if (!fits(example.attributes.length / 2)) return undefined;
  return readWrapping(splitStartTag(example.startTag), example.line, example.document.step);
}

/** The questions for tags with a certain number of attributes: to any such tag, and to wrapped ones. */
function wrappingQuestions(
  fits: (count: number) => boolean,
): Record<'ofAny' | 'ofWrapped', Question<Wrapping>> {
  // The root is no example: many files wrap it and nothing else.
  const ofAny: Question<Wrapping> = (example) =>
    example.parent ? wrappingOf(example, fits) : undefined;
  const ofWrapped: Question<Wrapping> = (example) => {
    const wrapping = ofAny(example);
    return wrapping === ONE_LINE ? undefined : wrapping;
  };
  return { ofAny, ofWrapped };
}

const WITH_ONE = wrappingQuestions((count) => count === 1);
const WITH_SEVERAL = wrappingQuestions((count) => count > 1);

const wrappedIndent: Question<string> = (example) =>
  wrappingOf(example, (count) => count > 1)?.indent ?? undefined;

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

function chooseWrapping({ precedents, step }: Site, tag: TagOpening, line: string): Wrapping {
  const snippet = ownLayoutOf(precedents);
  if (snippet && snippet.startTag.includes('=')) return snippetWrapping(snippet, precedents, step);
  const count = tag.attributes.length;
  const { ofAny, ofWrapped } = count === 1 ? WITH_ONE : WITH_SEVERAL;
  const wraps = wrapsAtWidth(precedents, tag, line);
  if (wraps === undefined) return precedents.ofAll(ofAny) ?? ONE_LINE;
  const wrapping = wraps ? precedents.ofAll(ofWrapped) : undefined;
  if (!wrapping) return ONE_LINE;
  if (wrapping.breaks.slice(0, count).includes(true)) return wrapping;
  // The example has more attributes on its first line than this tag has in all.
  return { ...wrapping, breaks: tag.attributes.map((_, index) => index === count - 1) };
}

/** The attributes of a new start tag, each with the whitespace before it. */
export function withSeparators(site: Site, tag: TagOpening): AttributeParts[] {
  const { line } = site;
  if (line === null || tag.attributes.length === 0)
    return tag.attributes.map((parts) => ({ ...parts, separator: ' ' }));
  const { breaks, indent } = chooseWrapping(site, tag, line);
  const nextLine = line + (indent ?? ' '.repeat(`<${tag.name} `.length));
  return tag.attributes.map((parts, index) => ({
    ...parts,
    separator: (breaks[index] ?? breaks.at(-1)) ? nextLine : ' ',
  }));
}

/**
 * Gives the whitespace before an attribute that joins those of the source, after the first `index`
 * of them. `tag` is the tag as it will be written.
 */
export function separatorAmong(
  site: Site,
  tag: TagOpening,
  source: readonly AttributeParts[],
): (index: number) => string {
  // One attribute on the tag's line does not show where a second would go.
  if (source.length === 1 && !hasLineEnd(source[0].separator) && tag.attributes.length > 1) {
    const [first, second] = withSeparators(site, tag);
    return () => (first.separator === ' ' ? second.separator : ' ');
  }
  return (index) => {
    const { separator } = source[Math.min(Math.max(index, 1), source.length - 1)];
    return hasLineEnd(separator) ? separator : ' ';
  };
}

/** Whether a wrapped tag below the root has even its first attribute on a new line. */
const wrapsFirst: Question<boolean> = ({ parent, startTag }) => {
  const breaks = splitStartTag(startTag).attributes.map(({ separator }) => hasLineEnd(separator));
  return parent && breaks.length > 1 && breaks.includes(true) ? breaks[0] : undefined;
};

/**
 * The attributes of a tag that starts `line`, as `format` wants them. Those that stood one level in do so
 * again. If a line of the tag is too long with its `ending`, each gets a line.
 */
export function withFormattedSeparators(
  tag: TagOpening,
  ending: string,
  line: string,
  { space, oldSpace, width = Infinity }: TagFormat,
  file: FileStyle,
): AttributeParts[] {
  const own = readWrapping(tag, line, '');
  const inNewLevel = (indent: string): string => (indent === oldSpace ? space : indent);
  const attributes = tag.attributes.map((parts) =>
    own?.indent === oldSpace && parts.separator.endsWith(line + oldSpace)
      ? { ...parts, separator: parts.separator.replace(/[ \t]*$/, indentOf(line) + space) }
      : parts,
  );
  const written = indentOf(line) + joinOpening({ name: tag.name, attributes }) + ending;
  if (written.split(/[\r\n]/).every((each) => [...each].length <= width)) return attributes;

  // The file's first example serves all tags, so that a second run has the same one.
  const { elements } = file.document;
  const { indent } = (own === ONE_LINE
    ? file.nearest(elements, WITH_SEVERAL.ofWrapped, 0)
    : own) ?? { indent: space };
  const movesFirst = own === ONE_LINE && (file.nearest(elements, wrapsFirst, 0) ?? true);
  const nextLine =
    line + (indent === null ? ' '.repeat(`<${tag.name} `.length) : inNewLevel(indent));
  return attributes.map((parts, index) =>
    hasLineEnd(parts.separator) || (index === 0 && !movesFirst)
      ? parts
      : { ...parts, separator: nextLine },
  );
}

/** How much room each attribute but the last has, if spaces pad them to columns. It is `null` if not. */
const columnsOf: Question<number[] | null> = ({ startTag }) => {
  const { attributes } = splitStartTag(startTag);
  const following = attributes.slice(1);
  const isPadded =
    !/[\t\r\n]/.test(startTag) && following.some(({ separator }) => separator.length > 2);
  return isPadded
    ? following.map(({ separator }, index) => widthOf(attributes[index]) + separator.length)
    : null;
};

/** The attributes of a new tag, in the columns that its like among its siblings have. */
export function inColumns(attributes: AttributeParts[], { precedents }: Site): AttributeParts[] {
  const widths = attributes.length > 1 ? precedents.ofLikeSiblings(columnsOf) : null;
  return attributes.map((parts, index) => {
    const width = parts.separator === ' ' ? widths?.[index - 1] : undefined;
    return width === undefined
      ? parts
      : { ...parts, separator: ' '.padEnd(width - widthOf(attributes[index - 1])) };
  });
}

/** The spaces around `=` count only if all of a tag's attributes have them. Padding is left out. */
const equalsOf: Question<string> = ({ startTag }) => {
  const { attributes } = splitStartTag(startTag);
  const forms = new Set(attributes.map(({ equals }) => equals.replace(/\s+/g, ' ')));
  return forms.size > 1 ? '=' : [...forms].at(0);
};

/** The `=`, with its spaces, for an element that has no attribute to copy it from. */
export const equalsFor = (precedents: Precedents): string => precedents.ofAll(equalsOf) ?? '=';

const quoteOf: Question<string> = ({ startTag }) => /(["'])[ \t\r\n]*\/?>$/.exec(startTag)?.[1];

/** The quote for an element that has no attribute to copy it from. */
export const quoteFor = (precedents: Precedents): string => precedents.ofAll(quoteOf) ?? '"';

/** The quote of the file's first attribute. */
export const firstQuote = (file: FileStyle): string =>
  file.nearest(file.document.elements, quoteOf, 0) ?? '"';
