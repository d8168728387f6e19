/** All that the package's entries share. It is built into one file, and is not itself an entry. */
export * as api from './index';
export { entriesOf, wrongType } from './base/arguments';
export { callable } from './base/callable';
export { splitExpanded, splitPrefixed } from './base/names';
export { suggest } from './base/options';
export { bind } from './base/signature';
export { formatDocument } from './document/format';
export { Reading } from './document/read';
export { documentMarkup, render } from './document/render';
export { expectCharset } from './encoding/charset';
export { asInputPath } from './io/file-path';
export { writeAll } from './io/node/descriptors';
export { EditedFile } from './io/node/edited-file';
export { absolutePath, folderOf, pathInside, readWhole, urlOf } from './io/node/folders';
export { realPath } from './io/node/locations';
export { readPieces } from './io/sources';
export { declaredValue } from './parse/check/prolog';
export { markedEncoding } from './parse/decoder';

export { writeAsRead } from './serialize/xml/as-read';
export { ownRecordOf, topAt, topOf, type Top } from './tree/top';
export { rootOf } from './tree/children/links';
export { selectValues } from './tree/edits/one';
export { hintsOf, withHints, type Hint } from './base/hints';
export { closeUnlessGuessed } from './document/editing';
export { renderTree } from './document/element-tree';
export { readMarkup } from './template/template';
export { isSpelt } from './tree/names/spelt';
