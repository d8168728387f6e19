/** Loads on first use the parts of xmldom that most parses and edits never need. The browser build takes `xmldom.browser.ts` in its place. */
import type * as Xmldom from '@xmldom/xmldom';

type Entities = { HTML_ENTITIES: Readonly<Record<string, string>> };

export const xmldom = (): typeof Xmldom => require('@xmldom/xmldom') as typeof Xmldom;

let entities: Entities | undefined;

/** The text of each of HTML's named entities. */
export const htmlEntities = (): Entities['HTML_ENTITIES'] =>
  (entities ??= require('@xmldom/xmldom/lib/entities.js') as Entities).HTML_ENTITIES;
