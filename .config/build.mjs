// Builds dist/: the core as one CommonJS file, the entries and the command that share it,
// the browser build, and their types.
// With --check-report or --update-report, it also checks or rewrites the API report.
import { Extractor, ExtractorConfig } from '@microsoft/api-extractor';
import { build } from 'esbuild';
import { execFileSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';

const require = createRequire(import.meta.url);
const project = process.cwd();

const FOR_NODE = { bundle: true, packages: 'external', platform: 'node', target: 'node20' };

/** The browser build has them inside, unchanged, so that a page can import it as it is. */
const INSIDE_BROWSER_BUILD = ['@xmldom/xmldom', 'xpath', 'diff'];

/** Has an entry load the built core, so that all entries share one copy of each class. */
const sharedCore = {
  name: 'shared-core',
  setup: (builder) =>
    builder.onResolve({ filter: /^(\.\.\/)+core(\.js)?$/ }, () => ({
      path: './core.js',
      external: true,
    })),
};

/** Has both XSLT entries load one copy of the names that they share. */
const sharedTransform = {
  name: 'shared-transform',
  setup: (builder) =>
    builder.onResolve({ filter: /^(\.|\.\.\/transform)\/public$/ }, () => ({
      path: './transform.js',
      external: true,
    })),
};

/** The entries that offer XSLT. Each is a folder of src/engines. */
const XSLT_ENTRIES = ['libxslt', 'xslt'];

/** Has the command load the built `xml-etree/schema`, and only when it needs it. */
const builtSchema = {
  name: 'built-schema',
  setup: (builder) =>
    builder.onResolve({ filter: /engines\/schema\/index\.mjs$/ }, () => ({
      path: './schema.mjs',
      external: true,
    })),
};

/** Takes `name.browser.ts` in place of `name.ts`, where there is one. */
const browserFiles = {
  name: 'browser-files',
  setup: (builder) =>
    builder.onResolve({ filter: /^\./ }, ({ path, resolveDir }) => {
      const replacement = join(resolveDir, `${path}.browser.ts`);
      return existsSync(replacement) ? { path: replacement } : undefined;
    }),
};

const exportsOf = (entry) => Object.keys(require(join(project, `dist/${entry}.js`)));

/** An ES module that only forwards, so that `import` and `require` give the same classes. */
function writeForwarder(entry) {
  writeFileSync(
    `dist/${entry}.mjs`,
    `import all from './${entry}.js';\nexport const { ${exportsOf(entry).join(', ')} } = all;\nexport default all;\n`,
  );
  writeTypesForwarder(entry);
}

function writeTypesForwarder(entry) {
  writeFileSync(
    `dist/${entry}.d.mts`,
    `import * as all from './${entry}.js';\nexport * from './${entry}.js';\nexport default all;\n`,
  );
}

async function buildCore() {
  // One file, because loading dozens would cost more than editing a small document does.
  await build({ ...FOR_NODE, entryPoints: ['src/core.ts'], outfile: 'dist/core.js' });
  // Without the __esModule mark, every compiler's default import is the whole package.
  // With `...require(…)`, Node's `import` would scan all of the core for its exports.
  writeFileSync(
    'dist/index.js',
    "const { api } = require('./core.js');\nmodule.exports = { ...api };\n",
  );
  writeForwarder('index');
}

async function buildEngines() {
  const options = { ...FOR_NODE, plugins: [sharedCore] };
  const footer = { js: 'module.exports = { ...module.exports };' };
  await build({
    ...options,
    entryPoints: ['src/engines/transform/public.ts'],
    outfile: 'dist/transform.js',
  });
  for (const entry of XSLT_ENTRIES) {
    await build({
      ...options,
      plugins: [sharedCore, sharedTransform],
      entryPoints: [`src/engines/${entry}/index.ts`],
      outfile: `dist/${entry}.js`,
      footer,
    });
    writeForwarder(entry);
  }

  await build({
    ...options,
    entryPoints: ['src/engines/schema/index.mts'],
    outfile: 'dist/schema.mjs',
    format: 'esm',
  });
  const reason =
    "xml-etree/schema cannot be loaded with require. Use: await import('xml-etree/schema')";
  writeFileSync('dist/schema.js', `throw new Error(${JSON.stringify(reason)});\n`);
  writeFileSync('dist/schema.d.ts', `// ${reason}\nexport {};\n`);
}

async function buildCommand() {
  await build({
    ...FOR_NODE,
    entryPoints: ['src/cli/index.ts'],
    outfile: 'dist/cli.js',
    plugins: [sharedCore, builtSchema],
  });
}

/** One readable ES module. Minifying is left to the user's bundler. */
async function buildForBrowsers() {
  const names = exportsOf('index').join(', ');
  const contents = `export * from './index';\nimport { ${names} } from './index';\nexport default { ${names} };\n`;
  const licences = INSIDE_BROWSER_BUILD.map(
    (name) => `${name}\n\n${readFileSync(`node_modules/${name}/LICENSE`, 'utf8')}`,
  );
  writeFileSync('dist/browser.LICENSE.txt', licences.join('\n\n'));
  await build({
    bundle: true,
    stdin: { contents, resolveDir: 'src', sourcefile: 'browser-entry.js' },
    outfile: 'dist/browser.mjs',
    format: 'esm',
    target: 'es2022',
    plugins: [browserFiles],
    banner: {
      js: `/*! Includes ${INSIDE_BROWSER_BUILD.join(', ')}: see browser.LICENSE.txt */`,
    },
  });
}

/** The engines' types are copied as they are, and take the core's from the main entry. */
function copyEngineTypes(scratch) {
  const copies = {
    ...Object.fromEntries(
      XSLT_ENTRIES.map((name) => [`engines/${name}/index.d.ts`, `${name}.d.ts`]),
    ),
    'engines/transform/public.d.ts': 'transform.d.ts',
    'engines/schema/index.d.mts': 'schema.d.mts',
  };
  for (const [from, to] of Object.entries(copies)) {
    const types = readFileSync(join(scratch, from), 'utf8')
      .replace(/'\.\.\/\.\.\/index(\.js)?'/, "'./index.js'")
      .replaceAll("'../transform/public'", "'./transform.js'");
    writeFileSync(join('dist', to), types);
  }
}

function buildTypes(scratch) {
  const emit = ['--noEmit', 'false', '--emitDeclarationOnly', '--outDir', scratch];
  execFileSync(process.execPath, [require.resolve('typescript/bin/tsc'), ...emit], {
    stdio: 'inherit',
  });
  const update = process.argv.includes('--update-report');
  const config = ExtractorConfig.prepare({
    configObjectFullPath: undefined,
    packageJsonFullPath: join(project, 'package.json'),
    configObject: {
      projectFolder: project,
      mainEntryPointFilePath: join(scratch, 'index.d.ts'),
      newlineKind: 'lf',
      compiler: { tsconfigFilePath: join(project, 'tsconfig.json') },
      dtsRollup: { enabled: true, untrimmedFilePath: join(project, 'dist/index.d.ts') },
      apiReport: {
        enabled: update || process.argv.includes('--check-report'),
        reportFileName: 'xml-etree',
        reportFolder: join(project, '.config'),
        reportTempFolder: scratch,
        includeForgottenExports: true,
      },
      messages: { extractorMessageReporting: { default: { logLevel: 'none' } } },
    },
  });
  const messageCallback = (message) => {
    message.handled = message.logLevel !== 'error' && message.logLevel !== 'warning';
  };
  if (!Extractor.invoke(config, { localBuild: update, messageCallback }).succeeded) {
    throw new Error('API Extractor failed. If you meant to change the API, run `npm run api`.');
  }
  // A Node project need not list Node's types to get them, and a browser project need not have them.
  const types = readFileSync('dist/index.d.ts', 'utf8');
  writeFileSync('dist/index.d.ts', `// @ts-ignore\n/// <reference types="node" />\n${types}`);
  const withoutBuffer = types.replace(/(type OutputBytes = )[^]*?\? NodeBuffer : /, '$1');
  writeFileSync('dist/browser.d.ts', withoutBuffer);
  writeTypesForwarder('browser');
}

rmSync('dist', { recursive: true, force: true });
await buildCore();
await buildEngines();
await buildCommand();
await buildForBrowsers();
const scratch = mkdtempSync(join(project, 'dist/types-'));
try {
  buildTypes(scratch);
  copyEngineTypes(scratch);
} finally {
  rmSync(scratch, { recursive: true });
}
