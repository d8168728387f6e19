// Builds dist/: one CommonJS file, an ES module that re-exports it, and one file of types.
// With --check-report or --update-report, it also checks or rewrites the API report.
import { Extractor, ExtractorConfig } from '@microsoft/api-extractor';
import { buildSync } from 'esbuild';
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';

const require = createRequire(import.meta.url);
const project = process.cwd();

function buildCode() {
  // One file, because loading dozens would cost more than editing a small document does.
  buildSync({
    entryPoints: ['src/index.ts'],
    outfile: 'dist/index.js',
    bundle: true,
    packages: 'external',
    platform: 'node',
    target: 'node20',
    // Without the __esModule mark, every compiler's default import is the whole package.
    footer: { js: 'module.exports = { ...module.exports };' },
  });
  // The ES module only forwards, so `require` and `import` share one copy of each class.
  const names = Object.keys(require(join(project, 'dist/index.js')));
  writeFileSync(
    'dist/index.mjs',
    `import ET from './index.js';\nexport const { ${names.join(', ')} } = ET;\nexport default ET;\n`,
  );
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
  // The types use Buffer and URL, and a project need not list Node's types to get them.
  const types = readFileSync('dist/index.d.ts', 'utf8');
  writeFileSync('dist/index.d.ts', `/// <reference types="node" />\n${types}`);
  writeFileSync(
    'dist/index.d.mts',
    "import * as ET from './index.js';\nexport * from './index.js';\nexport default ET;\n",
  );
}

rmSync('dist', { recursive: true, force: true });
buildCode();
const scratch = mkdtempSync(join(project, 'dist/types-'));
try {
  buildTypes(scratch);
} finally {
  rmSync(scratch, { recursive: true });
}
