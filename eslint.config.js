import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

/** From the top down: a layer imports only from those after it. */
const layers = [
  'cli',
  'workbench',
  'api',
  'write',
  'verify',
  'numeric',
  'model',
  'read',
  'expr',
  'series',
  'algebra',
];

const layering = layers.slice(1).map((layer, above) => ({
  files: [`src/${layer}/**`],
  rules: {
    'no-restricted-imports': [
      'error',
      {
        patterns: [
          {
            regex: `^(\\.\\./)+(${layers.slice(0, above + 1).join('|')})/`,
            message: 'Imports only point down the layers.',
          },
          { regex: '^node:', message: 'Only src/cli uses Node: the rest also runs in a browser.' },
        ],
      },
    ],
  },
}));

export default defineConfig(
  { ignores: ['dist'] },
  js.configs.recommended,
  typescript.configs.strict,
  { languageOptions: { globals: { ...globals.node, ...globals.browser } } },
  { files: ['**/*.cjs'], rules: { '@typescript-eslint/no-require-imports': 'off' } },
  layering,
);
