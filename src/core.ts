/** All that the package's entries share. It is built into one file, and is not itself an entry. */
export * as api from './index';
export { entriesOf, wrongType } from './base/arguments';
export { callable } from './base/callable';
export { splitExpanded } from './base/names';
export { bind } from './base/signature';
export { documentMarkup } from './document/render';
export { expectCharset } from './encoding/charset';
export { asInputPath } from './io/file-path';
export { absolutePath, folderOf, pathInside, readWhole, urlOf } from './io/node/folders';
export { declaredValue } from './parse/check/prolog';
export { markedEncoding } from './parse/decoder';
export { writeAsRead } from './serialize/xml/as-read';
export { elementOf } from './tree/indent';
export { rootOf } from './tree/links';
export { selectValues } from './tree/edits/one';
