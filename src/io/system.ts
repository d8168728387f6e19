/** All that needs Node. The browser build takes `system.browser.ts` in its place. */
export { fileURLToPath } from 'node:url';
export { print } from './node/descriptors';
export { EditedFile } from './node/edited-file';
export { descriptorSink, pathSink } from './node/file-sinks';
export { besideFile, folderOf, localPath, pathInside, readWhole } from './node/folders';
export { expectReadable, readFile, readFileAsync } from './node/read-file';
export { NodeStreamSink, errorIfClosed } from './node/stream-sink';

// The global one is missing from jest's jsdom environment.
export { setImmediate as nextTurn } from 'node:timers/promises';
