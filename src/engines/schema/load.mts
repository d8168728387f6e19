/** Loads libxml2-wasm, or says why it cannot be loaded. */

const NOT_BUNDLED =
  'xml-etree/schema cannot load libxml2-wasm from inside a bundle. Keep it installed beside the bundle, ' +
  'and leave it out with --external:libxml2-wasm in esbuild, or -e libxml2-wasm in ncc.';

function explain(cause: NodeJS.ErrnoException): never {
  if (cause.code === 'ERR_MODULE_NOT_FOUND')
    throw new Error('xml-etree/schema needs its engine. Run: npm install libxml2-wasm', { cause });
  // A bundler has rewritten the engine's own import of a part of Node.
  throw cause.code === 'MODULE_NOT_FOUND' ? new Error(NOT_BUNDLED, { cause }) : cause;
}

/** In an esbuild bundle its modules wait for each other, and the process would end without a word. */
function failIfStuck(): never {
  throw new Error(NOT_BUNDLED);
}

process.once('beforeExit', failIfStuck);

export const libxml2 = await import('libxml2-wasm')
  .catch(explain)
  .finally(() => process.off('beforeExit', failIfStuck));
