// Builds dist/browser.mjs: the same source, with its dependencies inside and made small.
// test/browser compares the result with the Node build.
import { build } from 'esbuild';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { packedEntities } from './entities.mjs';
import { internalNames } from './internal-names.mjs';
import { TRIMMED_XMLDOM, trimmedXPath } from './unused-parts.mjs';

const INCLUDED = ['@xmldom/xmldom', 'xpath'];

const REWRITES = [
  [/node_modules.xpath.xpath\.js$/, trimmedXPath],
  ...TRIMMED_XMLDOM,
  [/xmldom.lib.entities\.js$/, packedEntities],
];

const forBrowsers = {
  name: 'for-browsers',
  setup(builder) {
    builder.onResolve({ filter: /^\./ }, ({ path, resolveDir }) => {
      const twin = join(resolveDir, `${path}.browser.ts`);
      return existsSync(twin) ? { path: twin } : undefined;
    });
    for (const [filter, rewrite] of REWRITES)
      builder.onLoad({ filter }, ({ path }) => ({ contents: rewrite(path) }));
  },
};

/** It needs dist/index.d.ts, which tells what is public. */
export async function buildForBrowsers(names) {
  const contents = `export * from './index'; import { ${names} } from './index'; export default { ${names} };`;
  const licences = INCLUDED.map(
    (name) => `${name}\n\n${readFileSync(`node_modules/${name}/LICENSE`, 'utf8')}`,
  );
  writeFileSync('dist/browser.LICENSE.txt', licences.join('\n\n'));
  await build({
    stdin: { contents, resolveDir: 'src' },
    outfile: 'dist/browser.mjs',
    bundle: true,
    format: 'esm',
    target: 'es2022',
    minify: true,
    plugins: [forBrowsers],
    mangleProps: new RegExp(`^(${internalNames().join('|')})$`),
    banner: { js: `/*! Includes ${INCLUDED.join(' and ')}: see browser.LICENSE.txt */` },
  });
}
