/** Templates are parsed first and filled afterwards, so no value can ever be read as markup. */

import { expectString, wrongType } from '../base/arguments';
import { declarationFault, joinExpanded, splitExpanded } from '../base/names';
import { COMMENT_TAG, isBlank, isSpecialTag } from '../base/node';
import type { ReadOptions } from '../parse/xml-parser';
import { appendChild } from '../tree/children/links';
import { type Element, iselement } from '../tree/element';
import { rewriteDeclarations } from '../tree/names/declarations';
import { Lookups } from '../tree/names/lookups';
import { snippetOf } from '../tree/whitespace/formatting';
import { hasLineEnd, isProse, NO_EVIDENCE, ownTexts } from '../tree/whitespace/prose';
import { Placeholders, type ValueContext } from './placeholders';
import { marginOf, readSnippet, withoutMargin } from './snippet';

/** What a template takes in `${…}`. Elements, arrays and `null` can only be content. */
export type TemplateValue =
  string | number | boolean | bigint | Element | null | readonly TemplateValue[];

interface Template {
  placeholders: Placeholders;
  holder: Element;
  margin: string;
}

const isText = (value: unknown): value is string | number | boolean | bigint =>
  ['string', 'number', 'boolean', 'bigint'].includes(typeof value);

/** For an element whose tail a template has added text to: the tail before, and after. */
const ownTails = new WeakMap<Element, { own: string | null; extended: string | null }>();

/** Puts the values of one call into a copy of the parsed template. */
class TemplateFiller {
  /** For each value, the texts and elements that it stands for. */
  private readonly items: (string | Element)[][];
  private readonly lookups = new Lookups();
  /** The elements so far that are prose, or stand inside it. */
  private readonly prose = new Set<Element | null>();

  constructor(
    private readonly template: Template,
    values: readonly unknown[],
  ) {
    this.items = values.map((value, index) =>
      readValue(value, index, template.placeholders.contexts[index]),
    );
  }

  /** Returns a nameless element whose children are the filled nodes. */
  run(): Element {
    const holder = this.template.holder.deepcopy();
    const nodes = [...holder.iter()];
    this.fillDeclarations(holder);
    for (const node of nodes) {
      if (isSpecialTag(node.tag)) this.fillSpecial(node);
      else this.fillElement(node);
    }
    return holder;
  }

  private partsWithValues(text: string | null): (string | Element)[] {
    return this.template.placeholders
      .split(text ?? '')
      .flatMap((part) => (typeof part === 'string' ? part : this.items[part]));
  }

  private filledText(text: string): string {
    return (this.partsWithValues(text) as string[]).join('');
  }

  /** A value can be in a name only as part of its namespace. */
  private filledName(name: string): string {
    const [uri, local] = splitExpanded(name);
    return uri === '' ? name : joinExpanded(this.filledText(uri), local);
  }

  private fillDeclarations(holder: Element): void {
    rewriteDeclarations(holder, (declaration) => {
      const [prefix, uri] = [declaration[0], this.filledText(declaration[1])];
      const fault = declarationFault(prefix, uri);
      if (fault) throw new TypeError(`Bad declaration in the template: ${fault}.`);
      return uri === declaration[1] ? declaration : [prefix, uri];
    });
  }

  private fillSpecial(node: Element): void {
    const text = node.text ?? '';
    node.text = this.filledText(
      node.tag === COMMENT_TAG ? withoutMargin(text, snippetOf(node)?.indent ?? '') : text,
    );
  }

  private fillElement(element: Element): void {
    element.tag = this.filledName(element.tag);
    const attributes = element.items();
    element._attrib = null;
    for (const [key, value] of attributes) {
      const name = this.filledName(key);
      if (name in element.attrib)
        throw new TypeError(`The template gives <${element.tag}> the attribute ${name} twice.`);
      element.attrib[name] = this.filledText(value);
    }
    this.fillContent(element);
  }

  private fillContent(element: Element): void {
    const { placeholders, margin } = this.template;
    const texts = ownTexts(element).map((text) => text ?? '');
    const parts = texts.flatMap((text) => placeholders.split(text));
    const values = parts.flatMap((part) => (typeof part === 'number' ? this.items[part] : []));
    const typed = parts.filter((part) => typeof part === 'string');
    if (element._snippet && values.some((value) => typeof value === 'string' && value !== ''))
      element._snippet = { ...element._snippet, spellsText: true };
    const isInProse = this.prose.has(element._parent);
    const isLayout = values.every(iselement) && !isProse(element, this.lookups, NO_EVIDENCE, typed);
    // The text between a fragment's nodes is in no element yet, and so says nothing of those.
    if (element._snippet && (isInProse || !isLayout)) this.prose.add(element);
    const [first, ...tails] = texts.map((text) =>
      this.partsWithValues(isLayout ? withoutMargin(text, margin) : text),
    );
    const children = element.splice(0);
    element.text = null;
    addContent(element, first);
    children.forEach((child, index) => {
      child.tail = null;
      appendChild(element, child);
      addContent(element, tails[index]);
    });
    // A line that only holds the end tag is no text, nor is one whose values were empty lists.
    if (isLayout && !isInProse && element.length === 0 && hasLineEnd(element.text ?? ''))
      element.text = null;
    if (element.length > 0 && element.text === null && element._snippet)
      element._snippet = { ...element._snippet, touchesContent: true };
  }
}

function readValue(value: unknown, index: number, context: ValueContext): (string | Element)[] {
  const what = `Value ${index + 1} of the template`;
  if (isText(value)) return [String(value)];
  if (context !== 'content')
    throw wrongType(what, 'a string, a number or a boolean in this place', value);
  return [value].flat(Infinity).flatMap((item: unknown): (string | Element)[] => {
    if (item === null) return [];
    if (typeof item === 'boolean')
      throw new TypeError(
        `${what} is an array with ${item} in it, which would be written as a word. For nothing, give null, as in: ok ? element : null`,
      );
    if (isText(item)) return [String(item)];
    if (iselement(item)) return [item];
    throw wrongType(what, 'a string, a number, a boolean, an Element, an array or null', item);
  });
}

/** The element's tail without the text that a template added, unless the script has changed it since. */
function ownTailOf(element: Element): string | null {
  const tails = ownTails.get(element);
  return tails && tails.extended === element.tail ? tails.own : element.tail;
}

/** An element that already has a parent is copied, since the template will change its tail. */
function copyIfAttached(element: Element): Element {
  if (!element._parent) return element;
  const copy = element.deepcopy();
  copy.tail = ownTailOf(element);
  return copy;
}

function addContent(parent: Element, parts: readonly (string | Element)[]): void {
  for (const part of parts) {
    const last = parent._children?.at(-1);
    if (typeof part !== 'string') {
      parent.append(copyIfAttached(part));
    } else if (part !== '' && last) {
      const own = ownTailOf(last);
      last.tail = (last.tail ?? '') + part;
      ownTails.set(last, { own, extended: last.tail });
    } else if (part !== '') {
      parent.text = (parent.text ?? '') + part;
    }
  }
}

/** What a backslash may stand before: JavaScript's own escapes, a line end, and what people escape on purpose. */
const MEANT_ESCAPE = /[\\bfnrtv0xu\n`${}/'"]/;

/** The texts of a template literal. It throws where JavaScript has dropped a backslash, as in `..\Shared`. */
function checkedParts(parts: TemplateStringsArray): readonly string[] {
  const refuse = (cause: string): never => {
    throw new TypeError(`${cause}. Double each backslash that is meant, as \\\\.`);
  };
  parts.raw.forEach((raw, index) => {
    if (parts[index] === undefined) refuse('The template has a bad escape');
    if (parts[index] === raw) return;
    const dropped = [...raw.matchAll(/\\([^])/g)].find((match) => !MEANT_ESCAPE.test(match[1]));
    if (!dropped) return;
    const excerpt = raw.slice(Math.max(dropped.index - 20, 0), dropped.index + 20);
    refuse(
      `JavaScript drops the backslash of ${dropped[0]} in this part of the template: ${excerpt}`,
    );
  });
  return parts;
}

function compile(parts: readonly string[], isSingle: boolean, options: ReadOptions = {}): Template {
  const placeholders = new Placeholders(parts);
  const { source } = placeholders;
  return {
    placeholders,
    holder: readSnippet(source, isSingle, options),
    margin: marginOf(source),
  };
}

const isTemplate = (parts: unknown): parts is TemplateStringsArray =>
  Array.isArray(parts) && 'raw' in parts;

function nodesOf(template: Template, values: readonly unknown[]): Element[] {
  const holder = new TemplateFiller(template, values).run();
  if (!isBlank(holder.text))
    throw new TypeError('The fragment starts with text that is in no element.');
  const nodes = holder.splice(0);
  const last = nodes.at(-1);
  if (last && isBlank(last.tail) && !snippetOf(last)?.spellsTail) last.tail = null;
  return nodes;
}

/** {@link fragment} for the command, which has no other way to write a CDATA section. */
export const readMarkup = (
  parts: string[],
  values: string[],
  resolve_namespaces = true,
): Element[] => nodesOf(compile(parts, false, { insert_cdata: true, resolve_namespaces }), values);

// A template literal gives the same array each time, so one in a loop is parsed once.
const elementTemplates = new WeakMap<object, Template>();
const fragmentTemplates = new WeakMap<object, Template>();

/**
 * Makes an element from a template: ``xml`<p id="${id}">${text}</p>` ``. A value is always text, or
 * in content an element, and never becomes markup. Prefixes that the template does not declare, and
 * the default namespace, are those of the place where the element is put.
 */
export function xml(parts: TemplateStringsArray, ...values: TemplateValue[]): Element {
  if (!isTemplate(parts))
    throw new TypeError(
      'xml is a tag for a template: xml`<a/>`. For a string, use fragment or fromstring.',
    );
  if (!elementTemplates.has(parts)) elementTemplates.set(parts, compile(checkedParts(parts), true));
  return nodesOf(elementTemplates.get(parts) as Template, values)[0];
}

/** Reads markup with any number of elements, comments and PIs into nodes for `extend`. Names are as in {@link xml}. */
export function fragment(text: string): Element[];
/** The same, as a tag for a template with values. */
export function fragment(parts: TemplateStringsArray, ...values: TemplateValue[]): Element[];
export function fragment(parts: string | TemplateStringsArray, ...values: unknown[]): Element[] {
  if (!isTemplate(parts)) {
    if (values.length > 0)
      throw new TypeError('fragment takes one string. For values, write fragment`…${value}…`.');
    return nodesOf(compile([expectString('The text of a fragment', parts)], false), []);
  }
  if (!fragmentTemplates.has(parts))
    fragmentTemplates.set(parts, compile(checkedParts(parts), false));
  return nodesOf(fragmentTemplates.get(parts) as Template, values);
}
