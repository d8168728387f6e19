import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import tseslint from 'typescript-eslint';

/** The folders of src/, top layer first. Each imports only from those after it. */
const LAYERS = 'document io preserve parse serialize dom tree path xpath encoding base'.split(' ');

/** What the browser build leaves out or swaps. */
const NODE_ONLY = ['src/io/node/**', 'src/io/system.ts', 'src/encoding/{bytes,legacy}.ts'];

const layerRules = LAYERS.map((layer, depth) => {
  const above = ['index', 'core', 'schema', 'xslt', ...LAYERS.slice(0, depth)].join('|');
  const regex = `^(\\.\\./)*\\.\\.(/(${above})(/.*)?)?$`;
  const message = 'A folder imports only from the layers below it: see docs/architecture.md.';
  return {
    files: [`src/${layer}/**`],
    rules: { 'no-restricted-imports': ['error', { patterns: [{ regex, message }] }] },
  };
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
        { allow: ['^iconv-lite$', '^xpath$', '^saxon-js$'] },
      ],
    },
  },
  layerRules,
  portabilityRules,
  { files: ['docs/examples/page/**'], languageOptions: { globals: globals.browser } },
  {
    files: ['src/schema/**', 'src/xslt/**'],
    rules: {
      'no-restricted-imports': [
        'error',
        {
          patterns: [
            {
              regex: '^\\.\\./(?!(core|index)(\\.js)?$)',
              message: 'An engine takes the core from core.ts.',
            },
          ],
        },
      ],
    },
  },
  {
    files: ['test/**/*.js'],
    languageOptions: { sourceType: 'commonjs', globals: globals.jest },
    rules: { '@typescript-eslint/no-require-imports': 'off' },
  },
);
