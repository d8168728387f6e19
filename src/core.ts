/** All that the package's entries share. It is built into one file, and is not itself an entry. */
export * as api from './index';
export { entriesOf, wrongType } from './base/arguments';
export { callable } from './base/callable';
export { splitExpanded } from './base/names';
export { bind } from './base/signature';
export { documentMarkup, EngineInput, urlOfDocument } from './document/engine-input';
export { writeAsRead } from './serialize/as-read';
export { elementOf } from './tree/indent';
