/** `XSLT` itself: its arguments, parameters, errors and `error_log`, over any engine. */
import {
  api,
  bind,
  documentMarkup,
  entriesOf,
  ownRecordOf,
  type Top,
  topAt,
  topOf,
  wrongType,
} from '../../core';
import { EngineInput, urlOfDocument, withDepthLimit } from '../input';
import type { Engine, Job, Parameter } from './engine';
import { XSLTApplyError, type XSLTConstructor, XSLTParseError, type XSLTResult } from './public';
import { Result } from './result';

function rethrowAs<Value>(Kind: typeof XSLTApplyError, work: () => Value): Value {
  try {
    return work();
  } catch (cause) {
    throw new Kind(withDepthLimit((cause as Error).message.trim()), { cause });
  }
}

function readParameters(given: unknown): Parameter[] {
  return entriesOf('The parameters', given).map(([name, value]) => {
    if (['string', 'number', 'boolean'].includes(typeof value)) return [name, value] as Parameter;
    throw wrongType(`The parameter ${String(name)}`, 'a string, a number or a boolean', value);
  });
}

/** Reads each file once, so that all of a transformation sees the same. */
function readerFor(stylesheet: EngineInput): Job['read'] {
  const texts = new Map<string, string>();
  return (url) => {
    if (!texts.has(url)) texts.set(url, stylesheet.read(url));
    return texts.get(url) as string;
  };
}

/** Makes the `XSLT` of an entry. */
export function xsltOn(engine: Engine): XSLTConstructor {
  return function XSLT(...args: unknown[]) {
    const stylesheet = new EngineInput('XSLT', args, 'xslt_input', true, engine.readsEntities);
    const jobFor = (top: Top, parameters: Parameter[]): Job => ({
      stylesheet,
      source: {
        text: documentMarkup(top),
        url: urlOfDocument(top),
        doctype: ownRecordOf(top)?.doctypeWithSubset ?? '',
      },
      parameters,
      read: readerFor(stylesheet),
      onMessage: (message) => void transform.error_log.push({ message }),
    });

    function transform(...args: unknown[]): XSLTResult {
      const [document, parameters] = bind('XSLT(_input, [])', args);
      const job = jobFor(topOf('The document', document), readParameters(parameters));
      transform.error_log = [];
      const output = rethrowAs(XSLTApplyError, () => engine.run(job));
      return new Result(output.text, () => rethrowAs(XSLTApplyError, () => output.markup()));
    }
    transform.error_log = [] as { message: string }[];
    rethrowAs(XSLTParseError, () => engine.compile(jobFor(topAt(api.Element('none')), [])));
    return transform;
  } as unknown as XSLTConstructor;
}
