import { cannotWrite } from '../../tree/describe';
import type { DocumentRecord, Side } from '../../tree/document-record';
import type { Element } from '../../tree/element';
import type { Top } from '../../tree/top';
import { writeHtml, writeText } from './html';
import {
  repertoireOf,
  spellDeclaration,
  type OutputEncoding,
  type Rendering,
  type WriteSettings,
} from '../options';
import { indentedCopy } from './pretty';
import { Escaper } from '../escaper';
import { writeXml } from './xml';

/** A comment or a PI beside the root. */
export function spellAside(node: Element, escaper: Escaper): string {
  try {
    return escaper.special(node);
  } catch (error) {
    throw cannotWrite(node, error);
  }
}

/** The comments and PIs that a script has put around a root, or has changed, each on a line. */
export function spellAround(
  record: DocumentRecord | null,
  escaper: Escaper,
  newline: string,
): { before: string; after: string } {
  const spell = (side: Side): string[] =>
    record
      ?.checked(side)
      .filter((node) => record.isEdited(node))
      .map((node) => spellAside(node, escaper)) ?? [];
  return {
    before: spell('prolog')
      .map((markup) => markup + newline)
      .join(''),
    after: spell('epilog')
      .map((markup) => newline + markup)
      .join(''),
  };
}

/** Writes an element and its tail as Python would, and around it what a script has put in the record. */
export function renderPlain(
  given: Top,
  settings: WriteSettings,
  encoding: OutputEncoding,
): Rendering {
  const { method = 'xml', default_namespace: defaultNamespace, standalone, doctype } = settings;
  const escaper = new Escaper(repertoireOf(encoding), settings.errors);
  const isPretty = settings.pretty_print === true && method !== 'text';
  const top = isPretty ? indentedCopy(given, { isHtml: method === 'html' }) : given;

  const prolog: string[] = [];
  // Python goes by the name alone, so "utf8" gets a declaration and "utf-8" does not.
  const needsDeclaration = standalone !== undefined || !/^(utf-8|us-ascii)$/i.test(encoding.name);
  if (method === 'xml' && (settings.xml_declaration ?? needsDeclaration)) {
    prolog.push(`${spellDeclaration(encoding.name, standalone, settings.declaration_quote)}\n`);
  }
  if (doctype && method !== 'text') prolog.push(`${escaper.unreferenced(doctype, 'a DOCTYPE')}\n`);

  const around = spellAround(method === 'text' ? null : top.record, escaper, '\n');

  const setup = {
    defaultNamespace,
    shortEmptyElements: settings.short_empty_elements ?? true,
    emptyTagSpace: settings.empty_tag_space,
    skipsTail: settings.with_tail === false,
  };
  const body =
    method === 'xml'
      ? writeXml(top, escaper, setup)
      : method === 'html'
        ? writeHtml(top, escaper, setup)
        : [writeText(top.element, escaper, setup).join('')];
  const chunks = [...prolog, around.before, ...body, around.after, isPretty ? '\n' : ''].filter(
    (chunk) => chunk !== '',
  );
  const { charset } = encoding;
  return {
    chunks,
    toBytes: () => [charset.signature, ...chunks].map((chunk) => charset.encode(chunk)),
  };
}
