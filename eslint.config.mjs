import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import tseslint from 'typescript-eslint';

/** The folders of src/, top layer first. Each imports only from those after it. */
const LAYERS =
  'template document io preserve parse serialize dom tree path xpath encoding base'.split(' ');

/** The same for the folders and the joining files inside a layer. Its other files are below them all. */
const STAGES = {
  preserve: ['write', 'layout', 'spelling', 'style', 'record'],
  parse: [
    'pull-parser',
    'xml-parser',
    'document-parser',
    'reader',
    'targets',
    'recover',
    'check',
    'dtd',
    'xmldom',
  ],
  serialize: ['xml', 'c14n'],
};

/** What the browser build leaves out or swaps. */
const NODE_ONLY = ['src/io/node/**', 'src/io/system.ts', 'src/encoding/{bytes,legacy}.ts'];

/** A rule against importing any of the names, from any depth. */
function forbid(files, names) {
  const regex = `^((\\.\\.?/)+(${names.join('|')})(/.*)?|(\\.\\./)*\\.\\.)$`;
  const message = 'A folder imports only from those below it: see docs/architecture.md.';
  return {
    files,
    rules: { 'no-restricted-imports': ['error', { patterns: [{ regex, message }] }] },
  };
}

const layerRules = LAYERS.flatMap((layer, depth) => {
  const above = ['cli', 'index', 'core', 'engines', ...LAYERS.slice(0, depth)];
  const stages = STAGES[layer] ?? [];
  // Of the rules that match a file, the last one counts.
  return [
    forbid([`src/${layer}/**`], [...above, ...stages]),
    ...stages.map((stage, index) =>
      forbid(
        [`src/${layer}/${stage}/**`, `src/${layer}/${stage}.ts`],
        [...above, ...stages.slice(0, index)],
      ),
    ),
  ];
});

const portabilityRules = {
  files: LAYERS.map((layer) => `src/${layer}/**`),
  ignores: NODE_ONLY,
  rules: {
    'no-restricted-globals': ['error', 'Buffer', 'process', 'setImmediate'],
    '@typescript-eslint/no-restricted-imports': [
      'error',
      {
        patterns: [
          {
            regex: '^(node:|(fs|stream|path|os|url)(/|$))',
            message: 'This file must also run in a browser.',
          },
        ],
      },
    ],
  },
};

export default defineConfig(
  { ignores: ['dist', 'coverage'] },
  js.configs.recommended,
  tseslint.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ['src/**'],
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-empty-object-type': [
        'error',
        { allowInterfaces: 'with-single-extends' },
      ],
      // Public functions hand `arguments` to base/signature.ts, and keep their plain types.
      'prefer-rest-params': 'off',
      // These are loaded on first use, or may be missing.
      '@typescript-eslint/no-require-imports': [
        'error',
        {
          allowAsImport: true,
          allow: [
            '^diff/',
            '^iconv-lite$',
            '^xpath$',
            '^saxon-js$',
            '^tinyglobby$',
            '^brace-expansion$',
            '^picomatch$',
            '^@xmldom/',
          ],
        },
      ],
    },
  },
  layerRules,
  portabilityRules,
  { files: ['docs/examples/page/**'], languageOptions: { globals: globals.browser } },
  // The command and the engines take the core from core.ts, so that all share one copy of it.
  forbid(['src/cli/**'], LAYERS),
  forbid(['src/engines/**'], ['cli', ...LAYERS]),
  forbid(['src/{index,core}.ts'], ['cli', 'engines']),
  {
    files: ['test/**/*.js'],
    languageOptions: { sourceType: 'commonjs', globals: globals.jest },
    rules: { '@typescript-eslint/no-require-imports': 'off' },
  },
);
