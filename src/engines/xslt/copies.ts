/**
 * The option `locations`. The engine refuses an `http:` URL before it asks us for the file, so the
 * stylesheet that it gets names the local copy instead.
 */
import type { Element } from '../../index';
import type { EngineInput } from '../input';
import { joinAsUrl } from '../references';
import { isXslt, READING_CALLS, XSLT_NAMESPACE } from './uses';

const XML_BASE = '{http://www.w3.org/XML/1998/namespace}base';

/** Changes the references that the module at `url` spells out: those of imports, includes and calls. */
export function referToCopies(module: Element, url: string, stylesheet: EngineInput): void {
  const elements = [...module.iter()];
  const hasOtherBase = elements.some((element) => element.get(XML_BASE) !== null);
  const copyOf = (reference: string): string => {
    if (!reference || (hasOtherBase && !URL.canParse(reference))) return reference;
    const resolved = stylesheet.resolve(reference, url);
    return resolved === joinAsUrl(reference, url) ? reference : resolved;
  };
  const inCall = (call: string, ...rest: unknown[]): string => {
    const { arrow, quote, literal } = rest.at(-1) as Record<string, string | undefined>;
    // A relative reference is left alone: document() may resolve it against its second argument.
    if (arrow || !literal || !URL.canParse(literal)) return call;
    return call.replace(quote + literal, () => quote + copyOf(literal));
  };

  for (const element of elements) {
    if (!element.tag.startsWith(`{${XSLT_NAMESPACE}}`)) continue;
    for (const [name, value] of Object.entries(element.attrib)) {
      const isModule = name === 'href' && isXslt(element, 'import', 'include');
      element.attrib[name] = isModule ? copyOf(value) : value.replace(READING_CALLS, inCall);
    }
  }
}
