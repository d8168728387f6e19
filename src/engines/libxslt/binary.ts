/**
 * Finds the one file that we take from libxslt-wasm. The package's JavaScript is not used: it needs
 * a newer Node, is asynchronous, and fetches URLs.
 */
import { createRequire } from 'node:module';
import { isAbsolute, join } from 'node:path';
import { readWhole } from '../../core';

/** The file's imports and structs are no promised API, so no other version will do. */
export const VERSION = '0.0.20';
const CURE = `Run: npm install --save-exact libxslt-wasm@${VERSION}`;

/**
 * Bundlers rewrite `require.resolve`, so Node is asked in a way that they leave alone. A bundle may have
 * no true `__filename`. Then the search starts at the program.
 */
function findBinary(): string {
  const ownFile = typeof __filename === 'string' ? __filename : '';
  let cause: unknown;
  for (const start of [ownFile, process.argv[1] ?? ''].filter((path) => isAbsolute(path))) {
    try {
      return createRequire(start).resolve('libxslt-wasm/output/libxslt.wasm');
    } catch (error) {
      cause ??= error;
    }
  }
  throw new Error(`xml-etree/libxslt needs its engine. ${CURE}`, { cause });
}

function expectVersion(binary: string): void {
  const manifest = readWhole(join(binary, '../../../package.json')).toString();
  const { version } = JSON.parse(manifest) as { version: string };
  if (version !== VERSION)
    throw new Error(`xml-etree/libxslt cannot use libxslt-wasm ${version}. ${CURE}`);
}

const path = findBinary();
expectVersion(path);

let compiled: WebAssembly.Module | undefined;

export const engineModule = (): WebAssembly.Module =>
  (compiled ??= new WebAssembly.Module(new Uint8Array(readWhole(path))));
