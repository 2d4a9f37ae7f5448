const BUNDLERS = 'packages/apps/unplugin/src';

/**
 * The product's entry points. After a change, `node tools/build/write-exports.js` brings package.json into line.
 *
 * - `subpath`: its key in `exports`. The file is dist/NAME.js or dist/NAME.cjs, with its types beside it.
 * - `platform`: a `browser` entry runs anywhere, and the build fails if it reaches a module of Node's.
 * - `format`: the `esm` entries share one copy of the library and its state. A `cjs` entry has a copy of its own.
 * - `alone`, optional: an `esm` entry that shares nothing, so that it holds only what it uses.
 * - `external`, optional: packages that it takes from the user's project.
 *
 * A row with `file` in place of `subpath` is built as dist/FILE.js or dist/FILE.cjs, untyped and not exported.
 */
export const ENTRIES = [
  { subpath: '.', source: 'packages/apps/pipeline/src/index.ts', platform: 'browser', format: 'esm' },
  { subpath: './plugin', source: 'packages/apps/pipeline/src/plugin.ts', platform: 'browser', format: 'esm' },
  { subpath: './report', source: 'packages/apps/report/src/index.ts', platform: 'browser', format: 'esm' },
  ...['vite', 'rollup', 'webpack', 'esbuild', 'jest'].map((name) => ({
    subpath: `./${name}`,
    source: `${BUNDLERS}/${name}.ts`,
    platform: 'node',
    format: 'esm',
  })),
  { subpath: './unplugin', source: `${BUNDLERS}/index.ts`, platform: 'node', format: 'esm' },
  { file: 'webpack-loader', source: `${BUNDLERS}/webpack-loader.ts`, platform: 'node', format: 'esm' },
  { file: 'runtime', source: `${BUNDLERS}/runtime.ts`, platform: 'browser', format: 'esm', alone: true },
  { file: 'jest-runtime', source: `${BUNDLERS}/jest-runtime.ts`, platform: 'node', format: 'cjs' },
  { subpath: './config', source: 'packages/apps/cli/src/build/config/types.ts', platform: 'browser', format: 'esm' },
];

/** Declarations with no code, by the subpath that a `reference` names. */
export const AMBIENT = { './client': 'packages/apps/unplugin/client.d.ts' };

/** What the product's tarball holds, beside package.json and the README. */
export const FILES = ['dist', 'docs', 'schemas'];

/** Its place in dist/, without an extension. */
export const stemOf = ({ subpath, file }) => file ?? (subpath === '.' ? 'index' : subpath.slice('./'.length));
export const codeOf = (entry) => `${stemOf(entry)}.${entry.format === 'cjs' ? 'cjs' : 'js'}`;
export const typesOf = (entry) => `${stemOf(entry)}.d.${entry.format === 'cjs' ? 'cts' : 'ts'}`;

/** The fields of package.json that follow from the table. */
export function packagingFields() {
  const exported = ENTRIES.filter(({ subpath }) => subpath).map((entry) => [
    entry.subpath,
    { types: `./dist/${typesOf(entry)}`, default: `./dist/${codeOf(entry)}` },
  ]);
  for (const subpath of Object.keys(AMBIENT)) exported.push([subpath, { types: `./dist/${stemOf({ subpath })}.d.ts` }]);
  return {
    exports: { ...Object.fromEntries(exported), './schemas/*': './schemas/*', './package.json': './package.json' },
    files: FILES,
  };
}
