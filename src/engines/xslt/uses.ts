/**
 * Tells from a stylesheet's text how it may use a file. The engine asks for a file in the same way
 * whether it wants XML or text, and asks only once for both. Only XML may go through our parser.
 */
import type { Element } from '../../index';

export const XSLT_NAMESPACE = 'http://www.w3.org/1999/XSL/Transform';

const TEXT_FUNCTIONS = 'unparsed-text(?:-lines|-available)?|json-doc';
const XML_FUNCTIONS = 'doc(?:ument|-available)?|stream-available';

/**
 * Finds calls. The group `literal` is the first argument, if that is a plain string. After `=>`,
 * which the group `arrow` holds, the first argument stands before the call.
 */
const callsOf = (functions: string): RegExp =>
  new RegExp(
    String.raw`(?<arrow>=>\s*(?:[\w.-]+:|Q\{[^}]*\})?)?(?<![\w.-])(?:${functions})\s*` +
      String.raw`(?:\(\s*(?<quote>['"])(?<literal>[^'"]*)\k<quote>\s*[,)]|[(#])`,
    'g',
  );

const TEXT_CALLS = callsOf(TEXT_FUNCTIONS);
const XML_CALLS = callsOf(XML_FUNCTIONS);
export const READING_CALLS = callsOf(`${TEXT_FUNCTIONS}|${XML_FUNCTIONS}`);
const TRANSFORM_CALLS = callsOf('transform');
const PARSE_CALLS = callsOf('parse-xml');
const LOOKUP_CALLS = callsOf('function-lookup');

export const isXslt = (element: Element, ...names: string[]): boolean =>
  names.some((name) => element.tag === `{${XSLT_NAMESPACE}}${name}`);

/** The last step of a reference. Unlike the whole URL, it does not depend on the base URI. */
function fileNameOf(reference: string): string {
  const name = reference
    .trim()
    .replace(/[?#].*/s, '')
    .split(/[\\/]/)
    .at(-1) as string;
  try {
    return decodeURIComponent(name);
  } catch {
    return name;
  }
}

/** The files that may be read in one way. It may hold too many, but never too few. */
class FileSet {
  private readonly names = new Set<string>();
  private hasAll = false;

  /** `null` stands for a reference that is only known at run time. */
  add(reference: string | null, stylesheetUrl: string): void {
    if (reference === null) this.hasAll = true;
    else this.names.add(fileNameOf(reference) || fileNameOf(stylesheetUrl));
  }

  has(url: string): boolean {
    return this.hasAll || this.names.has(fileNameOf(url));
  }
}

export type Use = 'xml' | 'text' | 'either';

/** What the modules of one stylesheet say about the files that they read. */
export class FileUses {
  /** Whether it calls `transform()`, which can run any string as a stylesheet. */
  runsStylesheets = false;
  /** Whether it calls `parse-xml()`, which uses the engine's own parser. */
  parsesStrings = false;
  private readonly asText = new FileSet();
  private readonly asXml = new FileSet();
  /** The names of the imports and includes that the engine has yet to ask for. */
  private readonly awaitedModules: string[] = [];

  learnFrom(module: Element, url: string): void {
    for (const element of module.iter()) {
      const texts = [...Object.values(element.attrib), element.text, element.tail];
      for (const text of texts) if (text) this.learnFromExpressions(text, url);
      if (element.tag.startsWith(`{${XSLT_NAMESPACE}}`)) this.learnFromInstruction(element, url);
    }
  }

  /** How the file that the engine now asks for will be used. */
  nextUseOf(url: string): Use {
    const index = this.awaitedModules.indexOf(fileNameOf(url));
    if (index >= 0) this.awaitedModules.splice(index, 1);
    if (index >= 0 || !this.asText.has(url)) return 'xml';
    return this.asXml.has(url) ? 'either' : 'text';
  }

  private learnFromExpressions(text: string, url: string): void {
    const addCalls = (files: FileSet, calls: RegExp): void => {
      for (const { groups } of text.matchAll(calls))
        files.add(groups?.arrow ? null : (groups?.literal ?? null), url);
    };
    addCalls(this.asText, TEXT_CALLS);
    addCalls(this.asXml, XML_CALLS);
    const callsTransform = text.search(TRANSFORM_CALLS) >= 0;
    this.runsStylesheets ||= callsTransform;
    this.parsesStrings ||= text.search(PARSE_CALLS) >= 0;
    if (callsTransform) this.asXml.add(null, url);
    // A stylesheet that is named by its location is read by us, so we learn what it does.
    const runsUnseenCode = callsTransform && !text.includes('stylesheet-location');
    if (runsUnseenCode || text.search(LOOKUP_CALLS) >= 0) this.allowAnyUse(url);
  }

  private learnFromInstruction(element: Element, url: string): void {
    const href = element.get('href');
    if (isXslt(element, 'import', 'include') && href) this.awaitedModules.push(fileNameOf(href));

    const readsXml =
      isXslt(element, 'source-document', 'merge-source') ||
      ['_href', 'parameter-document'].some((name) => element.get(name) !== null);
    if (readsXml) this.asXml.add(null, url);

    // A shadow attribute, such as _select, computes an expression.
    const isShadow = (name: string): boolean => name.startsWith('_') && name !== '_href';
    if (isXslt(element, 'evaluate') || Object.keys(element.attrib).some(isShadow))
      this.allowAnyUse(url);
  }

  private allowAnyUse(url: string): void {
    this.asText.add(null, url);
    this.asXml.add(null, url);
  }
}
