/** Stands in for `xmldom.ts` where there is no `require`. */
import * as all from '@xmldom/xmldom';
import { HTML_ENTITIES } from '@xmldom/xmldom/lib/entities.js';

export const xmldom = (): typeof all => all;
export const htmlEntities = (): typeof HTML_ENTITIES => HTML_ENTITIES;
