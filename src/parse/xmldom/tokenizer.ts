/**
 * Runs xmldom's parser. Its `XMLReader` gives SAX events with no DOM, but is
 * internal, so the version is pinned and contract tests guard what this file assumes.
 */
import { ParseError as XmldomError } from '@xmldom/xmldom/lib/errors.js';
import { flat } from '../../base/characters';
import {
  AttributeBuffer,
  readInto,
  withAttributeBuffers,
  type XmldomTag,
} from './attribute-buffer';
import { withCachedPatterns } from './cached-patterns';
import { Fault } from '../errors';
import type { Segment } from '../segmenter';

/** A start tag. The object is used again for the next one. */
export interface StartTag {
  readonly name: string;
  readonly attributeCount: number;
  attributeName(index: number): string;
  /** xmldom's reading of the value, which is right if it has no reference or carriage return. */
  simpleValue(index: number): string;
  /** The offset just after the value's opening quote. */
  valueStart(index: number): number;
}

export interface Doctype {
  name: string;
  /** With their quotes. */
  publicId: string | undefined;
  systemId: string | undefined;
  subset: string;
  subsetStart: number;
}

/** Takes the tokens of one text, each with its offsets there. */
export interface TokenSink {
  startTag(tag: StartTag, start: number, end: number): void;
  /** An empty-element tag is followed by an end tag of no length. */
  endTag(start: number, end: number): void;
  /** `simple` is right if the text has no reference or carriage return. */
  text(simple: string, start: number, end: number): void;
  cdata(start: number, end: number): void;
  comment(start: number, end: number): void;
  instruction(target: string, start: number, end: number): void;
  doctype(doctype: Doctype, start: number, end: number): void;
  /** The markup at `start` is ill-formed. Inside a DOCTYPE, `near` may say where. */
  refuse(start: number, near: number): never;
}

/** Messages of xmldom that we ignore: they are false alarms, or the checker makes that check itself. */
const HARMLESS =
  /^(Unicode replacement char|EntityRef: expecting|entity not |Unexpected content outside root)/;

/** xmldom drops text that no markup follows. */
const SENTINEL = '<_/>';

// xmldom takes U+0080 for a space, and allows a "/" in odd places. These two patterns are strict.
const BEFORE_VALUE = /[ \t\r\n]+[^ \t\r\n=/\x80]+[ \t\r\n]*=[ \t\r\n]*/y;
const TAG_END = /[ \t\r\n]*\/?>/y;
const BEFORE_SUBSET = /(?:[^"'[>]+|"[^"]*"|'[^']*')*/y;

const [SPACE, SLASH, GREATER_THAN] = [...' />'].map((character) => character.charCodeAt(0));

function endOfMatch(pattern: RegExp, text: string, start: number): number {
  pattern.lastIndex = start;
  return pattern.test(text) ? pattern.lastIndex : -1;
}

/** Takes xmldom's events, and follows them through the raw text with a cursor. */
class Handler implements StartTag {
  // xmldom looks at these to allow a DOCTYPE and CDATA. The sink knows where they may stand.
  readonly doc = { documentElement: null };
  readonly currentElement = { tagName: '' };

  readonly attributeBuffer = new AttributeBuffer();
  name = '';
  attributeCount = 0;
  /** What the sink threw. xmldom would turn it into a message and read on. */
  failure: { error: unknown } | null = null;
  private cursor = 0;
  private isEmptyElement = false;

  /** @param shift - The length of the start tags in front, whose `skipped` events are ignored. */
  constructor(
    private readonly text: string,
    private readonly sink: TokenSink,
    private readonly shift: number,
    private skipped: number,
  ) {}

  attributeName(index: number): string {
    return this.attributeBuffer.names[index];
  }

  simpleValue(index: number): string {
    return this.attributeBuffer.values[index];
  }

  valueStart(index: number): number {
    return this.attributeBuffer.quotes[index] - this.shift + 1;
  }

  startElement(_uri: unknown, _local: string, name: string, tag: XmldomTag): void {
    this.attributeCount = this.attributeBuffer.count;
    this.attributeBuffer.count = 0;
    if (this.skipped-- > 0 || this.isDone()) return;
    this.name = name;
    this.isEmptyElement = tag.closed === true;
    try {
      const start = this.cursor;
      const end = this.endOfStartTag();
      if (end < 0) this.sink.refuse(start, start);
      this.sink.startTag(this, start, (this.cursor = end));
    } catch (error) {
      this.abort(error);
    }
  }

  endElement(): void {
    if (!this.isEmptyElement && this.isDone()) return;
    const start = this.cursor;
    if (!this.isEmptyElement) this.cursor = this.text.indexOf('>', start) + 1;
    this.isEmptyElement = false;
    try {
      this.sink.endTag(start, this.cursor);
    } catch (error) {
      this.abort(error);
    }
  }

  characters(simple: string, offset: number, rawLength: number): void {
    // Only a CDATA section comes with an offset, and endCDATA reports that.
    if (offset > 0) return;
    const start = this.cursor;
    try {
      this.sink.text(simple, start, (this.cursor += rawLength));
    } catch (error) {
      this.abort(error);
    }
  }

  endCDATA(): void {
    this.enclosed('<![CDATA[', ']]>', (start, end) => this.sink.cdata(start, end));
  }

  comment(): void {
    this.enclosed('<!--', '-->', (start, end) => this.sink.comment(start, end));
  }

  processingInstruction(target: string): void {
    this.enclosed('<?', '?>', (start, end) => this.sink.instruction(target, start, end));
  }

  startDTD(name: string, publicId?: string, systemId?: string, subset?: string): void {
    const start = this.cursor;
    const bracket = endOfMatch(BEFORE_SUBSET, this.text, start);
    const doctype = { name, publicId, systemId, subset: subset ?? '', subsetStart: bracket + 1 };
    const end = (this.cursor = this.text.indexOf('>', bracket + (subset?.length ?? -1) + 1) + 1);
    this.guarded(() => this.sink.doctype(doctype, start, end));
  }

  warning(message: string): void {
    this.fatalError(message);
  }

  error(message: string): void {
    this.fatalError(message);
  }

  fatalError(message: string): void {
    // At the end xmldom complains of missing end tags or a missing root. Other segments hold those.
    if (this.isDone() || HARMLESS.test(message)) return;
    if (message.startsWith('element parse error: RangeError')) {
      const cause =
        'A name or a part of the DTD has millions of characters, which passes a fixed limit';
      this.abort(new Fault('limit', cause, this.cursor));
    }
    const near = Number(/ at position (\d+)$/.exec(message)?.[1] ?? 0) - this.shift;
    this.guarded(() => this.sink.refuse(this.cursor, Math.max(near, this.cursor)));
  }

  startDocument(): void {}
  endDocument(): void {}
  startPrefixMapping(): void {}
  endPrefixMapping(): void {}
  startCDATA(): void {}
  endDTD(): void {}

  private isDone(): boolean {
    return this.cursor >= this.text.length;
  }

  /** The offset after the current start tag, or -1 if xmldom was too lenient with it. */
  private endOfStartTag(): number {
    const { text } = this;
    let at = this.cursor + 1 + this.name.length;
    for (let index = 0; index < this.attributeCount; index++) {
      const quote = this.valueStart(index) - 1;
      let name = at;
      while (text.charCodeAt(name) <= SPACE) name++;
      const isUsual = quote === name + this.attributeName(index).length + '='.length;
      if (!isUsual && endOfMatch(BEFORE_VALUE, text, at) !== quote) return -1;
      at = text.indexOf(text[quote], quote + 1) + 1;
    }
    const next = text.charCodeAt(at);
    if (next === GREATER_THAN) return at + 1;
    if (next === SLASH && text.charCodeAt(at + 1) === GREATER_THAN) return at + 2;
    return endOfMatch(TAG_END, text, at);
  }

  private enclosed(
    open: string,
    close: string,
    report: (start: number, end: number) => void,
  ): void {
    const start = this.cursor;
    const end = (this.cursor = this.text.indexOf(close, start + open.length) + close.length);
    this.guarded(() => report(start, end));
  }

  private guarded(report: () => void): void {
    try {
      report();
    } catch (error) {
      this.abort(error);
    }
  }

  /** xmldom's own error class is the only one that it lets through. */
  private abort(error: unknown): never {
    this.failure = { error };
    throw new XmldomError('aborted');
  }
}

/** Shortens the comment, CDATA section or PI that the text starts with. */
function withAbridgedStart(text: string): string {
  const [opener, closer] =
    text[1] === '?' ? ['<?', '?>'] : text[2] === '-' ? ['<!--', '-->'] : ['<![', ']]>'];
  const end = text.indexOf(closer, opener.length) + closer.length;
  return abridged(text.slice(0, end)) + text.slice(end);
}

/** A short comment, CDATA section or PI that is well-formed exactly when the long one is. */
function abridged(markup: string): string {
  if (markup.startsWith('<![')) return '<![CDATA[]]>';
  if (markup.startsWith('<?')) {
    const target = markup.slice(0, markup.search(/[ \t\r\n]|\?>/));
    return target === '<?xml' ? markup : `${target}?>`;
  }
  return markup.indexOf('--', 4) === markup.length - 3 ? '<!---->' : '<!---- -->';
}

/**
 * Has xmldom read one segment.
 *
 * @param open - The names of the elements that the segment closes but does not open, outermost
 * first. `null` marks the very start of a document, the only place for an XML declaration.
 */
export function tokenize(segment: Segment, open: readonly string[] | null, sink: TokenSink): void {
  const { text, longMarkup } = segment;
  // One more element goes around it all, because xmldom is slow on text outside a root.
  const prefix = open === null ? '' : `<${['_', ...open].join('><')}>`;
  const handler = new Handler(text, sink, prefix.length, open === null ? 0 : open.length + 1);
  const body =
    longMarkup < 0 ? text : text.slice(0, longMarkup) + withAbridgedStart(text.slice(longMarkup));
  const read = (): void => readInto(handler, flat(prefix, body, SENTINEL));
  try {
    withCachedPatterns(() => withAttributeBuffers(read));
  } catch (error) {
    throw handler.failure ? handler.failure.error : error;
  }
}
