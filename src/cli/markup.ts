/** Reads the MARKUP of `add`, and puts it in its place. */

import { api, isUnresolved, readMarkup, splitPrefixed } from '../core';
import type { Element } from '../index';
import type { Action, Invocation } from './command-line';
import { causeOf, UsageError } from './failures';

type Variables = Record<string, string>;

const REFERENCE = /&(?!(?:lt|gt|amp|quot|apos);)([^\s&;]+);/g;

/** Cuts markup at each `&name;` that names a variable. */
export function splitMarkup(
  markup: string,
  variables: Variables,
): { parts: string[]; names: string[] } {
  const references = [...markup.matchAll(REFERENCE)].filter(([, name]) =>
    Object.hasOwn(variables, name),
  );
  const starts = [0, ...references.map((each) => each.index + each[0].length)];
  return {
    parts: starts.map((start, at) => markup.slice(start, references[at]?.index)),
    names: references.map(([, name]) => name),
  };
}

/** The variables are a template's values, so they stay text. */
function nodesOf(markup: string, variables: Variables, resolvesNames = true): Element[] {
  const { parts, names } = splitMarkup(markup, variables);
  return readMarkup(
    parts,
    names.map((name) => variables[name]),
    resolvesNames,
  );
}

export function expectMarkup(markup: string, variables: Variables): void {
  let nodes: Element[];
  try {
    nodes = nodesOf(markup, variables);
  } catch (error) {
    const startsWithText = !markup.trimStart().startsWith('<');
    const cause = startsWithText
      ? 'It must start with a tag. For a text, use set.'
      : causeOf(error);
    const isUnknownName = error instanceof api.ParseError && error.code === 'undefined-entity';
    const advice = isUnknownName ? '\nFor a variable, pass --var NAME=VALUE.' : '';
    throw new UsageError(`The MARKUP is wrong. ${cause}${advice}`);
  }
  if (nodes.length === 0) throw new UsageError('The MARKUP is empty.');
}

/** Gives the prefixes of `--ns` their namespaces. One is declared only if the file has none for that namespace. */
function applyPrefixes(top: Element, given: Record<string, string>, parent: Element | null): void {
  const inScope = Object.entries(parent?.nsmap ?? {});
  const expand = (name: string, isTag: boolean): string => {
    const [prefix, local] = splitPrefixed(name);
    if (prefix === '' || !Object.hasOwn(given, prefix)) return name;
    const uri = given[prefix];
    if (!inScope.some(([known, its]) => its === uri && (isTag || known !== '')))
      top.declare(prefix, uri);
    return `{${uri}}${local}`;
  };
  for (const element of top.iter('{*}*')) {
    element.tag = expand(element.tag, true);
    element.attrib = Object.fromEntries(
      element.items().map(([key, value]) => [expand(key, false), value]),
    );
  }
}

/** In a sentence, the markup goes before the text that follows its place. */
function takeOverText(last: Element, owner: Element, field: 'text' | 'tail'): void {
  if (!owner[field]?.trim()) return;
  last.tail = (last.tail ?? '') + owner[field];
  owner[field] = null;
}

export function addMarkup(
  match: Element,
  { value, place }: Action,
  { namespaces, variables }: Invocation['pathOptions'],
): void {
  const isBeside = place === 'before' || place === 'after';
  if (!isBeside && match.tag.startsWith('#'))
    throw new Error(
      'The match is a comment or a PI, which cannot hold children. Use --before or --after.',
    );
  const nodes = nodesOf(value, variables, !isUnresolved(match));
  for (const node of nodes) applyPrefixes(node, namespaces, isBeside ? match.getparent() : match);
  const last = nodes[nodes.length - 1];
  if (place === 'before') {
    for (const node of nodes) match.addprevious(node);
  } else if (place === 'after') {
    takeOverText(last, match, 'tail');
    nodes.forEach((node, index) => (nodes[index - 1] ?? match).addnext(node));
  } else if (place === 'first') {
    takeOverText(last, match, 'text');
    match.splice(0, 0, ...nodes);
  } else {
    match.extend(nodes);
  }
}
