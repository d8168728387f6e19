/**
 * All that we know of saxon-js. It reaches files and the network through its platform object. We
 * replace those methods during a run, and restore them for other code in the process that uses it.
 */
import { api, documentMarkup, splitExpanded } from '../../core';
import type { DOMNode } from '../../index';
import type { EngineInput } from '../input';

interface Platform {
  parseXmlFromString: (text: string, ...rest: unknown[]) => DOMNode;
  setDocURI: (document: DOMNode, url: string) => DOMNode;
}

interface Saxon {
  getPlatform(): Platform;
  XError: new (message: string, code: string) => Error;
  XPath: { evaluate(expression: string, context: null, options: object): unknown };
}

function loadSaxon(): Saxon {
  try {
    return require('saxon-js') as Saxon;
  } catch (cause) {
    if ((cause as NodeJS.ErrnoException).code !== 'MODULE_NOT_FOUND') throw cause;
    throw new Error('xml-etree/xslt needs its engine. Run: npm install saxon-js', { cause });
  }
}

const saxon = loadSaxon();

export type Parameter = [name: string, value: string | number | boolean];

/** One use of a stylesheet. */
export interface Job {
  stylesheet: EngineInput;
  source: { text: string; url: string };
  parameters: readonly Parameter[];
  /** Reads what the stylesheet refers to. */
  read(url: string): string;
  onMessage(message: string): void;
}

/** The engine's extensions that run JavaScript. */
const SCRIPTING = /http:\/\/saxonica\.com\/ns\/(interactiveXSLT|globalJS)/;
const XSLT_NAMESPACE = 'http://www.w3.org/1999/XSL/Transform';

/** The engine passes on only errors of its own class. */
function asEngineError<Result>(work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    const CANNOT_READ = 'FODC0002';
    throw new saxon.XError((error as Error).message, CANNOT_READ);
  }
}

/** Has our parser read a text first. It knows entities and DTD defaults, and has limits. */
function checkedByOurParser(text: string): string {
  const markup = documentMarkup(api.fromstring(text, { insert_comments: true, insert_pis: true }));
  if (markup.includes(XSLT_NAMESPACE) && SCRIPTING.test(markup)) {
    throw new Error(
      "A stylesheet may not use Saxon's ixsl: and js: extensions, which run JavaScript.",
    );
  }
  return markup;
}

const textOf = (node: object): string =>
  saxon.XPath.evaluate('string($node)', null, { params: { node } }) as string;

function restrictedPlatform({ parseXmlFromString }: Platform, job: Job): object {
  const refuse = (): never => {
    throw new Error('A stylesheet can fetch nothing and write nothing.');
  };
  return {
    readFile: (url: unknown) => asEngineError(() => job.read(String(url))),
    parseXmlFromString: (text: string, ...rest: unknown[]) =>
      parseXmlFromString(
        asEngineError(() => checkedByOurParser(text)),
        ...rest,
      ),
    resourcePromise: refuse,
    makeHttpRequest: refuse,
    writeFileSync: refuse,
    writeFileAsync: refuse,
    globalObject: Object.create(null) as object,
    getDefaultDeliverMessage: () => (node: object) => job.onMessage(textOf(node)),
    // Indented lines are the engine's stack trace, which we leave out.
    saxonPrint: (line: string) => /^\S/.test(line) && job.onMessage(line),
  };
}

/** Runs XPath's `transform()`, the one way that the engine offers to compile from a program. */
function transform(job: Job, settings: string): unknown {
  const { stylesheet, source, parameters } = job;
  const platform = saxon.getPlatform();
  const restricted = restrictedPlatform(platform, job);
  const saved = Object.keys(restricted).map((key) => [key, platform[key as keyof Platform]]);
  // Names and values reach the expression only as variables.
  const params: Record<string, unknown> = { text: stylesheet.text, url: stylesheet.url };
  const pairs = parameters.map(([name, value], index) => {
    const [uri, local] = splitExpanded(name);
    Object.assign(params, {
      [`uri${index}`]: uri,
      [`local${index}`]: local,
      [`value${index}`]: value,
    });
    return `QName($uri${index}, $local${index}): $value${index}`;
  });
  const expression = `
    let $results := transform(map {
      'stylesheet-text': $text, 'stylesheet-base-uri': $url, 'source-node': $source,
      'stylesheet-params': map { ${pairs.join(', ')} }, ${settings}
    })
    return if (map:keys($results) != 'output')
      then error((), 'A stylesheet can write nothing, so xsl:result-document is not supported.')
      else $results?output`;
  params.source = platform.setDocURI(platform.parseXmlFromString(source.text), source.url);
  Object.assign(platform, restricted);
  try {
    return saxon.XPath.evaluate(expression, null, { params });
  } finally {
    Object.assign(platform, Object.fromEntries(saved));
  }
}

export const transformToText = (job: Job): string =>
  (transform(job, "'delivery-format': 'serialized'") as string | null) ?? '';

export const transformToDocument = (job: Job): DOMNode | null =>
  transform(job, "'delivery-format': 'document'") as DOMNode | null;

/** Compiles the stylesheet without running it, by asking for a template that it cannot have. */
export function expectCompiles(job: Job): void {
  try {
    transform(job, "'initial-template': QName('urn:xml-etree', 'none')");
  } catch (error) {
    const NO_SUCH_TEMPLATE = 'XTDE0040';
    const MISSING_PARAMETER = 'XTDE0050';
    const code = String((error as { code?: string }).code);
    if (!code.endsWith(NO_SUCH_TEMPLATE) && !code.endsWith(MISSING_PARAMETER)) throw error;
  }
}
