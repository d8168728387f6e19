#!/usr/bin/env node
/** The command `xml-etree`. The library never loads it. */
import nodeModule from 'node:module';

// Node 22 and later can keep compiled code between runs. That must be on before the rest is loaded.
(nodeModule as { enableCompileCache?: () => unknown }).enableCompileCache?.();

void import('./main.js').then(
  async ({ main }) => (process.exitCode = await main(process.argv.slice(2))),
);
