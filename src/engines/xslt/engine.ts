/** Runs a stylesheet on saxon-js, with nothing but its `XPath.evaluate` and standard XPath functions. */
import { splitExpanded } from '../../core';
import type { DOMNode } from '../../index';
import type { Job } from '../transform/engine';
import { loadSaxon, type Host } from './load';
import { Reader } from './reader';

const evaluate = loadSaxon();

/** What the engine says of an `http:` URL. It then asks us for nothing. */
const URL_REFUSED =
  /Cannot read file (\S+) - Synchronous access to non-file resources is not allowed/;

/** Reads the source with `doc()`, which gives it its base URI and document URI. */
const sourceNode = ({ text, url }: Job['source']): unknown =>
  evaluate('doc($url)', { url }, { read: () => text, print: () => undefined });

function hostFor(job: Job, reader: Reader): Host {
  return {
    read: (url) => reader.read(url),
    print(method, text) {
      // xsl:message comes as a warning. Other text that is indented is the engine's stack trace.
      if (method === 'warn' || /^\S/.test(text)) job.onMessage(text);
    },
  };
}

function reasonNotToRead(url: string, job: Job): string {
  try {
    job.read(url);
  } catch (refusal) {
    return (refusal as Error).message;
  }
  return (
    `Saxon can use the copy of ${url} only where the stylesheet spells that URL out: ` +
    'in xsl:import, in xsl:include, or as in select="doc(\'URL\')".'
  );
}

/** Puts our words, which say what to do, in place of the engine's refusal of a URL. */
function explained(error: Error, job: Job): Error {
  const { message, code } = error as { message: string; code?: unknown };
  const url = URL_REFUSED.exec(message)?.[1];
  if (!url) return error;
  return Object.assign(new Error(message.replace(URL_REFUSED, () => reasonNotToRead(url, job))), {
    code,
  });
}

/** Runs XPath's `transform()`, the one way that the engine offers to compile from a program. */
function transform(job: Job, settings: string): unknown {
  const reader = new Reader(job);
  // Names and values reach the expression only as variables.
  const params: Record<string, unknown> = {
    text: reader.principalModule(),
    url: job.stylesheet.url,
    source: sourceNode(job.source),
  };
  const pairs = job.parameters.map(([name, value], index) => {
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

  let output: unknown;
  try {
    output = evaluate(expression, params, hostFor(job, reader));
  } catch (error) {
    throw reader.fatalError ?? explained(error as Error, job);
  }
  if (reader.fatalError) throw reader.fatalError;
  return output;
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
