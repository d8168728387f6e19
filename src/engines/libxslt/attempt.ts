/** The world as the engine sees it during one compilation or one run, and what went wrong in it. */
import { joinAsUrl } from '../references';
import type { World } from './host';
import type { Text } from './library';

/** How libxslt and libxml2 start their reports. */
const ENGINE_ERROR = /^((runtime|compilation) error(: |$)|XPath error : )/;
const MOST_LINES_IN_AN_ERROR = 6;

const EXTERNAL_DTD = /<!DOCTYPE\s+\S+\s+(?:SYSTEM|PUBLIC\s+(?:"[^"]*"|'[^']*'))\s+(["'])(.*?)\1/;

export class Attempt implements World {
  /** The first thing that must fail the attempt, though libxslt goes on after it. */
  private fault: Error | null = null;
  private readonly messages: string[] = [];
  /** The prints of the message that has not ended yet. */
  private prints: string[] = [];
  private readonly externalDtds = new Set<string>();

  constructor(
    private readonly readText: (url: string) => string,
    private readonly onMessage: (message: string) => void,
  ) {}

  /** Takes note of a text that the engine is about to parse. */
  willParse({ text, url }: Text): void {
    const dtd = EXTERNAL_DTD.exec(text)?.[2];
    if (dtd) this.externalDtds.add(joinAsUrl(dtd, url));
  }

  read(url: string): Buffer | null {
    try {
      const text = this.readText(url);
      this.willParse({ text, url });
      return Buffer.from(text);
    } catch (error) {
      // As in lxml, a file is usable without its DTD. An entity that is then missing is an error of its own.
      if (this.externalDtds.has(joinAsUrl(url, url))) return Buffer.from(' ');
      this.fail(error as Error);
      return null;
    }
  }

  refuseWrite(): void {
    this.fail(new Error('A stylesheet can write nothing, so exsl:document is not supported.'));
  }

  print(text: string): void {
    this.prints.push(text);
    if (!text.endsWith('\n')) return;
    const message = this.prints.join('').slice(0, -1);
    if (this.isParseError(message)) this.fail(new Error(message));
    this.prints = [];
    this.messages.push(message);
    this.onMessage(message);
  }

  fail(error: Error): void {
    this.fault ??= error;
  }

  get hasFault(): boolean {
    return this.fault !== null;
  }

  /** Why it failed: our own fault, or the engine's first report, or the `xsl:message` that ended it. */
  error(): Error {
    if (this.fault) return this.fault;
    const first = this.messages.findIndex((message) => ENGINE_ERROR.test(message));
    const lines =
      first < 0
        ? this.messages.slice(-1)
        : this.messages.slice(first, first + MOST_LINES_IN_AN_ERROR);
    return new Error(lines.join('\n') || 'The stylesheet has stopped without a message.');
  }

  /** libxml2 prints these words one by one. An `xsl:message` is one print, and so cannot be taken for them. */
  private isParseError(message: string): boolean {
    const { prints } = this;
    if (!prints.includes('error : ')) return false;
    const isUnknownPrefix = prints.includes('namespace ') && message.endsWith('is not defined');
    return prints.includes('parser ') || isUnknownPrefix;
  }
}
