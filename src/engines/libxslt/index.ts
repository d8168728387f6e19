/**
 * `xml-etree/libxslt`: XSLT 1.0 with EXSLT, on the engine that lxml uses. It needs the package `libxslt-wasm`.
 *
 * @packageDocumentation
 */
import type { XSLT as Transform, XSLTConstructor } from '../transform/public';
import { xsltOn } from '../transform/xslt';
import { libxsltEngine } from './engine';

export { XSLTApplyError, XSLTParseError } from '../transform/public';
export type { XSLTConstructor, XSLTOptions, XSLTResult } from '../transform/public';

/** A stylesheet that is ready to run. */
export type XSLT = Transform;

/** A stylesheet, from a tree or `{ file }`: `const result = XSLT(stylesheet)(document, { title })`. */
export const XSLT: XSLTConstructor = xsltOn(libxsltEngine);
