/**
 * `xml-etree/xslt`: XSLT 1.0 to 3.0. It needs the package `saxon-js`, which is free of charge but not open source.
 *
 * @packageDocumentation
 */
import type { XSLT as Transform, XSLTConstructor } from '../transform/public';
import { xsltOn } from '../transform/xslt';
import { saxonEngine } from './saxon';

export { XSLTApplyError, XSLTParseError } from '../transform/public';
export type { XSLTConstructor, XSLTOptions, XSLTResult } from '../transform/public';

/** A stylesheet that is ready to run. */
export type XSLT = Transform;

/** A stylesheet, from a tree or `{ file }`: `const result = XSLT(stylesheet)(document, { title })`. */
export const XSLT: XSLTConstructor = xsltOn(saxonEngine);
