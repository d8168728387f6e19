/** Prepares the files that the engine reads in one run. */
import { api, documentMarkup, topAt } from '../../core';
import type { Element } from '../../index';
import type { Job } from '../transform/engine';
import { referToCopies } from './copies';
import { FileUses, XSLT_NAMESPACE } from './uses';

/** The engine's extensions that run JavaScript. */
const SCRIPTING = /http:\/\/saxonica\.com\/ns\/(interactiveXSLT|globalJS)/;
const INTERNAL_SUBSET = /<!DOCTYPE(?:[^>"'[]|"[^"]*"|'[^']*')*\[/;

const namesScripting = (text: string): boolean =>
  text.includes(XSLT_NAMESPACE) && SCRIPTING.test(text);

function refuseScripting(): never {
  throw new Error(
    "A stylesheet may not use Saxon's ixsl: and js: extensions, which run JavaScript.",
  );
}

/** Our parser knows entities and DTD defaults, and has limits. The engine's has none of these. */
const parse = (text: string): Element =>
  api.fromstring(text, { insert_comments: true, insert_pis: true, resolve_namespaces: true });

function parseIfXml(text: string): Element | null {
  try {
    return parse(text);
  } catch (error) {
    if (error instanceof api.ParseError) return null;
    throw error;
  }
}

export class Reader {
  /** A refusal that must end the run, even if `doc-available()` or `xsl:try` has hidden it. */
  fatalError: Error | null = null;
  private readonly uses = new FileUses();
  /** What stands in the strings that the stylesheet could pass to `transform()` or `parse-xml()`. */
  private readonly seen = { scripting: false, attributeList: false };

  constructor(private readonly job: Job) {
    this.checkString(job.source.text);
    for (const [, value] of job.parameters) this.checkString(String(value));
  }

  principalModule(): string {
    const { text, url } = this.job.stylesheet;
    const markup = this.preparedMarkup(parse(text), url);
    this.checkString(markup);
    return markup;
  }

  read(url: string): string {
    let text = this.job.read(url);
    const use = this.uses.nextUseOf(url);
    if (use === 'xml') text = this.preparedMarkup(parse(text), url);
    if (use === 'either') this.expectSameEitherWay(text, url);
    this.checkString(text);
    return text;
  }

  private preparedMarkup(root: Element, url: string): string {
    const markup = documentMarkup(topAt(root));
    if (!markup.includes(XSLT_NAMESPACE)) return markup;
    if (namesScripting(markup)) refuseScripting();
    referToCopies(root, url, this.job.stylesheet);
    this.uses.learnFrom(root, url);
    return documentMarkup(topAt(root));
  }

  /** A string that the engine parses never reaches our parser, so we check where it could come from. */
  private checkString(text: string): void {
    this.seen.scripting ||= namesScripting(text);
    this.seen.attributeList ||= text.includes('!ATTLIST');
    if (this.uses.runsStylesheets && this.seen.scripting) refuseScripting();
    if (this.uses.parsesStrings && this.seen.attributeList) {
      this.endRun(
        "Saxon's parse-xml() would ignore the defaults of an <!ATTLIST> in this input. Read that XML with doc().",
      );
    }
  }

  /** Text must reach the engine unchanged. That is right for XML too, unless it needs its DTD. */
  private expectSameEitherWay(text: string, url: string): void {
    const root = parseIfXml(text);
    if (!root) return;
    // It may be a stylesheet, which must be checked and may read other files.
    this.preparedMarkup(root, url);
    if (!INTERNAL_SUBSET.test(text)) return;
    this.endRun(
      `The stylesheet may read ${url} both as XML and as text, which Saxon cannot do for a file with a DTD in it. ` +
        "Name the other files with plain strings, as in unparsed-text('a.css'), or pass their text as parameters.",
    );
  }

  private endRun(message: string): never {
    this.fatalError = new Error(message);
    throw this.fatalError;
  }
}
