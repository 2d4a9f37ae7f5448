import { readdirSync, readFileSync } from 'node:fs';
import { builtinModules } from 'node:module';
import js from '@eslint/js';
import globals from 'globals';
import ts from 'typescript-eslint';

/** Imports point down only. Beside the layers below, a package may import the named groups of its own layer. */
const MAY_IMPORT = {
  core: ['core'],
  parsers: ['core'],
  passes: ['core', 'passes'],
  formats: ['core'],
  check: ['core', 'passes', 'formats', 'check'],
  apps: ['core', 'parsers', 'passes', 'formats', 'check', 'apps'],
};

const here = (path) => new URL(path, import.meta.url);
const packagesOf = (group) =>
  readdirSync(here(`packages/${group}`)).map(
    (folder) => JSON.parse(readFileSync(here(`packages/${group}/${folder}/package.json`), 'utf8')).name,
  );

const layers = Object.entries(MAY_IMPORT).map(([group, allowed]) => {
  const forbidden = Object.keys(MAY_IMPORT)
    .filter((other) => !allowed.includes(other))
    .flatMap(packagesOf)
    .filter((name) => !(group === 'parsers' && name === '@decksmith/parser-kit'));
  const patterns = [
    { regex: `^(${forbidden.join('|')})(/|$)`, message: 'Imports point down only; see docs/architecture.md.' },
    { regex: '\\.\\./(.*/)?src/', message: 'Import another package by its name.' },
    { regex: `^(node:|(${builtinModules.join('|')})$)`, message: 'Only the apps may use Node.' },
  ];
  return {
    files: [`packages/${group}/*/src/**/*.ts`],
    rules:
      group === 'apps'
        ? {}
        : {
            'no-restricted-imports': ['error', { patterns }],
            'no-restricted-globals': ['error', 'process', 'console', 'Buffer'],
          },
  };
});

export default ts.config(
  { ignores: ['**/dist/', 'out/', '**/generated/'] },
  js.configs.recommended,
  { files: ['**/*.js', '**/*.cjs'], languageOptions: { globals: globals.node } },
  {
    files: ['packages/*/*/src/**/*.ts', 'tools/**/*.ts'],
    extends: [ts.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { project: true, tsconfigRootDir: import.meta.dirname } },
    rules: {
      '@typescript-eslint/switch-exhaustiveness-check': 'error',
      '@typescript-eslint/consistent-type-imports': 'error',
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_', ignoreRestSiblings: true }],
    },
  },
  {
    files: ['test/**/*.ts', 'packages/*/*/test/**/*.ts'],
    extends: [ts.configs.recommended],
    languageOptions: { globals: { ...globals.node, ...globals.jest } },
  },
  { files: ['examples/**/*.ts'], extends: [ts.configs.recommended] },
  { files: ['examples/jest/*.js'], languageOptions: { sourceType: 'commonjs', globals: globals.jest } },
  ...layers,
);
