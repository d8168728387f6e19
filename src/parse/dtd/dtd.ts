import { detached, normalizeLineEnds } from '../../base/characters';
import { isNCName, isQName } from '../../base/names';
import { isContentModel } from './content-model';
import { invalidName } from '../diagnose';
import type { Entities } from './entities';
import { Fault } from '../errors';
import { builtInReference, replaceReferences } from '../references';

/** What the DTD says of the attributes of one element type. */
export interface AttributeList {
  readonly declared: Set<string>;
  /** The attributes whose type makes runs of spaces collapse. */
  readonly tokenized: Set<string>;
  readonly defaults: Map<string, string>;
}

/** Takes the comments and PIs of the subset, by their offsets. */
export interface MiscSink {
  comment(start: number, end: number): void;
  instruction(target: string, start: number, end: number): void;
}

// xmldom has vetted the subset, so these only need to take it apart.
const PART =
  /<!--[^]*?-->|<\?([^ \t\r\n?]+)[^]*?\?>|%[^;]*;|<!ELEMENT[^>]*>|<!(?:[^"'>]+|"[^"]*"|'[^']*')*>/g;
const WORD = /"[^"]*"|'[^']*'|\([^)]*\)|[^ \t\r\n"'(>]+/g;

interface Word {
  text: string;
  offset: number;
}

const isQuoted = ({ text }: Word): boolean => text[0] === '"' || text[0] === "'";

export function collapseSpaces(value: string): string {
  return value.includes(' ') ? value.split(' ').filter(Boolean).join(' ') : value;
}

function expectName({ text, offset }: Word, isValid: (name: string) => boolean): string {
  if (!isValid(text)) throw invalidName(text, offset);
  return detached(text);
}

/** Reads the declarations of an internal subset: https://www.w3.org/TR/xml/#NT-intSubset */
export class Dtd {
  readonly attributeLists = new Map<string, AttributeList>();
  /** After a parameter entity, which is not read, declarations are checked but not used. */
  private isUsed = true;

  constructor(private readonly entities: Entities) {}

  read(subset: string, subsetStart: number, sink: MiscSink): void {
    for (const { 0: part, 1: target, index } of subset.matchAll(PART)) {
      const start = subsetStart + index;
      if (target !== undefined) sink.instruction(target, start, start + part.length);
      else if (part.startsWith('<!--')) sink.comment(start, start + part.length);
      else if (part.startsWith('%')) this.parameterReference(part, start);
      else this.declaration(part, start);
    }
  }

  private parameterReference(reference: string, offset: number): void {
    expectName({ text: reference.slice(1, -1), offset }, isNCName);
    this.entities.mayBeIncomplete = true;
    this.isUsed = this.entities.isStandalone;
  }

  private declaration(part: string, start: number): void {
    const [keyword, ...words] = [...part.matchAll(WORD)].map((match): Word => ({
      text: match[0],
      offset: start + match.index,
    }));
    if (keyword.text === '<!ENTITY') this.entity(words);
    else if (keyword.text === '<!ATTLIST') this.attributeList(words);
    else if (keyword.text === '<!NOTATION') expectName(words[0], isNCName);
    else this.element(words, part, start);
  }

  /** https://www.w3.org/TR/xml/#NT-elementdecl */
  private element([name, model]: Word[], part: string, start: number): void {
    expectName(name, isQName);
    if (!isContentModel(part.slice(model.offset - start, -1).trimEnd())) {
      throw new Fault('invalid-doctype', 'This content model is malformed', model.offset);
    }
  }

  /** https://www.w3.org/TR/xml/#NT-EntityDecl */
  private entity(words: Word[]): void {
    const isParameter = words[0].text === '%';
    const [nameWord, definition] = isParameter ? words.slice(1) : words;
    const name = expectName(nameWord, isNCName);
    const isUnparsed = words.at(-2)?.text === 'NDATA' && words.length > 2;
    if (isUnparsed) expectName(words[words.length - 1], isNCName);
    const value = isQuoted(definition) ? replacementText(definition, this.entities.isXml11) : null;
    if (isParameter) return;
    if (this.isUsed) this.entities.declare(name, value, isUnparsed);
    else this.entities.ignored.add(name);
  }

  /** https://www.w3.org/TR/xml/#NT-AttlistDecl */
  private attributeList(words: Word[]): void {
    const element = expectName(words[0], isQName);
    const list = this.attributeLists.get(element) ?? {
      declared: new Set(),
      tokenized: new Set(),
      defaults: new Map(),
    };
    if (this.isUsed) this.attributeLists.set(element, list);
    for (let at = 1; at < words.length;) {
      const name = expectName(words[at++], isQName);
      const type = words[at++].text;
      if (type === 'NOTATION') at++;
      if (words[at].text === '#FIXED') at++;
      const fallback = words[at++];
      if (!this.isUsed) continue;
      const value = isQuoted(fallback)
        ? detached(this.entities.attributeValue(fallback.text.slice(1, -1), fallback.offset + 1))
        : null;
      // The first declaration of an attribute is the one that counts.
      if (list.declared.has(name)) continue;
      list.declared.add(name);
      if (type !== 'CDATA') list.tokenized.add(name);
      if (value !== null) list.defaults.set(name, type === 'CDATA' ? value : collapseSpaces(value));
    }
  }
}

/** https://www.w3.org/TR/xml/#intern-replacement: character references now, entities on use. */
function replacementText({ text, offset }: Word, isXml11: boolean): string {
  const percent = text.indexOf('%');
  if (percent >= 0) {
    const cause = 'A parameter entity cannot be used inside a declaration of the internal subset';
    throw new Fault('invalid-doctype', cause, offset + percent);
  }
  const literal = (part: string): string => normalizeLineEnds(part, isXml11);
  return replaceReferences(text.slice(1, -1), offset + 1, literal, (name, at) =>
    name.startsWith('#') ? (builtInReference(name, at, isXml11) as string) : `&${name};`,
  );
}
