/**
 * Gives the engine the files of a schema. It skips a location that is no valid URI, and can take one
 * file for two. So each location is replaced by a full URL before the engine sees it.
 */
import { api, topAt, writeAsRead } from '../../core.js';
import type { Element } from '../../index.js';
import { type EngineInput, needsLocation } from '../input.js';
import { joinAsUrl } from '../references.js';

export type Language = 'XMLSchema' | 'RelaxNG' | 'DTD';

const XSD = '{http://www.w3.org/2001/XMLSchema}';
const RNG = '{http://relaxng.org/ns/structure/1.0}';
const XML_BASE = '{http://www.w3.org/XML/1998/namespace}base';

/** The elements that load a file, and the attribute that names it. */
const LOCATION_ATTRIBUTES = new Map([
  [`${XSD}import`, 'schemaLocation'],
  [`${XSD}include`, 'schemaLocation'],
  [`${XSD}redefine`, 'schemaLocation'],
  [`${RNG}include`, 'href'],
  [`${RNG}externalRef`, 'href'],
]);

const LITERAL = `(?:"[^"]*"|'[^']*')`;
const ENTITY = String.raw`<!ENTITY\s+(?:%\s+)?[^\s"']+\s+`;
/** Comments, PIs and the values of entities are matched only so that nothing inside them is. */
const DTD_LOCATION = new RegExp(
  String.raw`<!--[^]*?-->|<\?[^]*?\?>|${ENTITY}${LITERAL}|` +
    String.raw`(${ENTITY}(?:SYSTEM|PUBLIC\s+${LITERAL})\s+)(${LITERAL})`,
  'g',
);

/** A DTD, or the DOCTYPE of a document, with the full URL of each external entity. */
function withEntityUrls(text: string, url: string, input: EngineInput): string {
  return text.replace(DTD_LOCATION, (all, start?: string, literal?: string) =>
    literal ? `${start}"${input.resolve(literal.slice(1, -1), url)}"` : all,
  );
}

/** Anything else is an annotation, in which an include is only an example. */
const mayHoldIncludes = ({ tag }: Element): boolean =>
  tag === `${XSD}schema` || tag.startsWith(RNG);

/** The files of one schema, as they were when first read. */
export class Includes {
  /** The files that the engine has been given. */
  private readonly texts = new Map<string, string>();
  /** The files that they load. What a DTD declares need not be used, so it adds none. */
  private readonly wanted = new Set<string>();

  /** @param expandEntities - Replaces references to external entities, which our parser never reads. */
  constructor(
    private readonly language: Language,
    private readonly input: EngineInput,
    private readonly expandEntities: (text: string, url: string) => string,
  ) {}

  /** The text of the schema itself, or of a file that it loads. */
  textOf(url: string): string {
    const text = this.texts.get(url) ?? this.prepare(url);
    this.texts.set(url, text);
    return text;
  }

  /** The text of an external entity. */
  entityAt(url: string): string {
    return withEntityUrls(this.input.read(url), url, this.input);
  }

  /** The engine imports a namespace once, and passes over any other file for it without an error. */
  expectNoneSkipped(): void {
    const loaded = new Set(this.texts.values());
    for (const url of this.wanted) {
      if (this.texts.has(url) || loaded.has(this.prepare(url))) continue;
      throw needsLocation(
        `${url} would be skipped, because its namespace is already imported from another file. ` +
          'Import one file that includes both, or name the same file for both',
        url,
      );
    }
  }

  private prepare(url: string): string {
    if (this.language === 'DTD') return this.entityAt(url);
    const root = this.parse(url);
    const pending: [Element, string][] = [[root, url]];
    for (const [element, outerBase] of pending) {
      const ownBase = element.get(XML_BASE);
      const base = ownBase ? joinAsUrl(ownBase, outerBase) : outerBase;
      const attribute = LOCATION_ATTRIBUTES.get(element.tag);
      const location = attribute ? element.get(attribute) : null;
      if (attribute && location !== null) {
        const target = this.input.resolve(location, base);
        element.set(attribute, target);
        this.wanted.add(target);
      }
      if (mayHoldIncludes(element)) for (const child of element) pending.push([child, base]);
    }
    return writeAsRead(topAt(root));
  }

  private parse(url: string): Element {
    const text = this.input.read(url);
    try {
      return api.fromstring(text, { resolve_namespaces: true, huge_tree: url === this.input.url });
    } catch (cause) {
      const withUrls = withEntityUrls(text, url, this.input);
      if (withUrls !== text)
        return api.fromstring(this.expandEntities(withUrls, url), { resolve_namespaces: true });
      throw new Error(`${url} cannot be read: ${(cause as Error).message}`, { cause });
    }
  }
}
