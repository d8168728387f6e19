import type { Document, Node, XMLSerializer } from '@xmldom/xmldom';
import {
  abbreviate,
  codePointName,
  findForbidden,
  replaceForbidden,
  splitForCdata,
} from '../base/characters';
import { forScripts, withHints } from '../base/hints';
import { memoized } from '../base/memo';
import { xmldom } from '../base/xmldom';
import { isNCName, isQName } from '../base/names';
import { CDATA_TAG, COMMENT_TAG, splitInstruction } from '../base/node';
import type { Element } from '../tree/element';
import { notText } from '../tree/output/name-rules';
import type { SpellingOptions } from './options';

const WRITE_ANYWAY = forScripts(". To write it anyway, pass { errors: 'replace' } or 'ignore'");

/** What an output encoding can hold. */
export interface Repertoire {
  name: string;
  has: (character: string, before: string) => boolean;
  /** A wider test, for where no reference can stand. */
  tolerates?: (character: string, before: string) => boolean;
}

// One scan tells that a string has nothing to escape or refuse, which is true of most.
const BUSY_TEXT = /[^\t\n\x20-\x25\x27-\x3B=\x3F-\uD7FF\uE000-\uFFFD]/;
const BUSY_VALUE = /[^\x20\x21\x23-\x25\x27-\x3B=\x3F-\uD7FF\uE000-\uFFFD]/;
const BUSY_ASCII_TEXT = /[^\t\n\x20-\x25\x27-\x3B=\x3F-\x7F]/;
const BUSY_ASCII_VALUE = /[^\x20\x21\x23-\x25\x27-\x3B=\x3F-\x7F]/;
const NOT_ASCII = /[^\0-\x7F]/gu;
const BUSY_XML_11_TEXT = /[^\t\n\x20-\x25\x27-\x3B=\x3F-\x7E]/;
const BUSY_XML_11_VALUE = /[^\x20\x21\x23-\x25\x27-\x3B=\x3F-\x7E]/;

/** What XML 1.1 refuses or reads as a line end, unless it is a reference: controls and U+2028. */
const REFERENCE_ONLY = /((?![\t\n\r])[\p{Cc}\u2028])/u;

const STRICT = { requireWellFormed: true };
let tools: { document: Document; serializer: XMLSerializer } | undefined;

/** Has xmldom spell a node. */
function serialize(make: (document: Document) => Node): string {
  tools ??= {
    document: new (xmldom().DOMImplementation)().createDocument(null, ''),
    serializer: new (xmldom().XMLSerializer)(),
  };
  return tools.serializer.serializeToString(make(tools.document), STRICT);
}

/** The same for a node that it may refuse. `reason` says why in our words. */
function vet(make: (document: Document) => Node, reason: string): string {
  try {
    return serialize(make);
  } catch (cause) {
    throw new TypeError(reason, { cause });
  }
}

function attributeNode(document: Document, name: string, value: string): Node {
  const node = document.createAttribute(name);
  node.value = value;
  return node;
}

const vetName = memoized((name) => {
  const reason = `"${abbreviate(name)}" is not a valid name`;
  // xmldom lets a few characters into names that the specification does not.
  if (!isQName(name)) throw new TypeError(reason);
  vet((document) => attributeNode(document, name, ''), reason);
  return true;
});

const reference = (character: string): string => `&#${character.codePointAt(0)};`;

/**
 * The one place that spells XML's text, values, names, comments, PIs and CDATA. xmldom's serializer
 * does the escaping and vetting. Its errors start in lower case, to follow the element's name.
 */
export class Escaper {
  private readonly busyText: RegExp;
  private readonly busyValue: RegExp;

  /**
   * @param repertoire - `null` if every character can be written.
   * @param isXml11 - Whether the output is XML 1.1.
   */
  constructor(
    readonly repertoire: Repertoire | null,
    readonly errors?: SpellingOptions['errors'],
    readonly isXml11 = false,
  ) {
    this.busyText = isXml11 ? BUSY_XML_11_TEXT : repertoire ? BUSY_ASCII_TEXT : BUSY_TEXT;
    this.busyValue = isXml11 ? BUSY_XML_11_VALUE : repertoire ? BUSY_ASCII_VALUE : BUSY_VALUE;
  }

  /** The text with only characters that XML allows, as `errors` says. */
  allowed(what: string, text: unknown): string {
    if (typeof text !== 'string') throw notText(what, text);
    const index = findForbidden(text, this.isXml11);
    if (index < 0) return text;
    if (this.isLenient)
      return replaceForbidden(text, this.errors === 'replace' ? '\uFFFD' : '', this.isXml11);
    const cause = `${what} has the character ${codePointName(text[index])} at index ${index}, which XML does not allow`;
    throw withHints(new TypeError(cause + WRITE_ANYWAY.words), WRITE_ANYWAY);
  }

  get isLenient(): boolean {
    return this.errors === 'replace' || this.errors === 'ignore';
  }

  text(text: unknown, what = 'its text'): string {
    if (typeof text === 'string' && !this.busyText.test(text)) return text;
    if (text === null || text === undefined) return '';
    const escaped = this.aroundControls(this.allowed(what, text), (run) =>
      serialize((document) => document.createTextNode(run)),
    );
    // A plain carriage return would be read back as a line feed.
    return this.referenced(escaped.replaceAll('\r', '&#13;'));
  }

  /** An attribute's value, for use between double quotes. */
  value(value: string, key: string): string {
    if (!this.busyValue.test(value)) return value;
    const escaped = this.aroundControls(this.allowed(`its attribute ${key}`, value), (run) =>
      serialize((document) => attributeNode(document, 'a', run)).slice(' a="'.length, -1),
    );
    return this.referenced(escaped.replaceAll('&#9;', '&#09;'));
  }

  /** An attribute's value with its quotes. */
  quoted(value: string, key: string, quote = '"'): string {
    const escaped = this.value(value, key);
    if (quote === '"') return `"${escaped}"`;
    return `'${escaped.replaceAll('&quot;', '"').replaceAll("'", '&apos;')}'`;
  }

  /** Returns the name, if it is a valid one. */
  name(name: string): string {
    vetName(name);
    return this.unreferenced(name, 'a name');
  }

  /** A comment, a PI or a CDATA section. */
  special(node: Element): string {
    const text = this.allowed('its text', node.text ?? '');
    if (node.tag === CDATA_TAG) return this.cdata(text);
    this.expectNoControl(text, node.tag === COMMENT_TAG ? 'a comment' : 'a PI');
    if (node.tag === COMMENT_TAG) {
      const reason = 'a comment cannot contain "--" or end in "-"';
      return this.unreferenced(
        vet((document) => document.createComment(text), reason),
        'a comment',
      );
    }
    const [target, data] = splitInstruction(text);
    const reason = 'a PI needs a valid target other than "xml", and cannot contain "?>"';
    if (!isNCName(target)) throw new TypeError(reason);
    vet((document) => document.createProcessingInstruction(target, data), reason);
    // Python puts no space after a lone target, and xmldom always does.
    return this.unreferenced(`<?${text}?>`, 'a PI');
  }

  /** What a section cannot hold goes between sections. */
  cdata(given: string): string {
    const text = this.allowed('its text', given);
    return text === '' ? this.sections('') : this.aroundControls(text, (run) => this.sections(run));
  }

  private sections(text: string): string {
    const section = (part: string): string =>
      serialize((document) => document.createCDATASection(part));
    const sections = (run: string): string => splitForCdata(run).map(section).join('');
    let markup = '';
    let from = 0;
    for (const { 0: character, index } of text.matchAll(/[\r\P{ASCII}]/gu)) {
      if (character !== '\r' && (this.repertoire?.has(character, text.charAt(index - 1)) ?? true))
        continue;
      markup += (index > from ? sections(text.slice(from, index)) : '') + reference(character);
      from = index + character.length;
    }
    return from < text.length || markup === '' ? markup + sections(text.slice(from)) : markup;
  }

  /** In XML 1.1, writes a reference for each character that needs one. `spell` does the runs between. */
  aroundControls(text: string, spell: (run: string) => string = String): string {
    if (!this.isXml11) return spell(text);
    return text
      .split(REFERENCE_ONLY)
      .map((part, index) => (index % 2 === 1 ? reference(part) : part && spell(part)))
      .join('');
  }

  /** Throws if a text that stands where no reference can has a character that needs one. */
  expectNoControl(text: string, where: string): void {
    const found = this.isXml11 && REFERENCE_ONLY.exec(text)?.[0];
    if (!found) return;
    throw new TypeError(
      `XML 1.1 takes ${codePointName(found)} only as a character reference, and ${where} cannot hold one`,
    );
  }

  /** Puts a character reference for each character that the encoding lacks. */
  referenced(text: string): string {
    const { repertoire } = this;
    if (!repertoire) return text;
    return text.replace(NOT_ASCII, (each, at: number) =>
      repertoire.has(each, text.charAt(at - 1)) ? each : reference(each),
    );
  }

  /** Returns the text, which stands where no reference can, if the encoding has all of it. */
  unreferenced(text: string, where: string): string {
    const { repertoire } = this;
    if (!repertoire || text.search(NOT_ASCII) < 0) return text;
    const fits = repertoire.tolerates ?? repertoire.has;
    const missing = [...text.matchAll(NOT_ASCII)].find(
      ({ 0: each, index }) => !fits(each, text.charAt(index - 1)),
    )?.[0];
    if (!missing) return text;
    const lack = `the encoding ${repertoire.name} lacks "${missing}" (${codePointName(missing)})`;
    const hint = forScripts(". Write with { encoding: 'utf-8' }");
    const message = `${lack}, and ${where} cannot hold a character reference${hint.words}`;
    throw withHints(new TypeError(message), hint);
  }
}
