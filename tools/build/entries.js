/**
 * The product's entry points. After a change, `node tools/build/write-exports.js` brings package.json into line.
 *
 * - `subpath`: its key in `exports`. The file is dist/NAME.js or dist/NAME.cjs, with its types beside it.
 * - `platform`: a `browser` entry runs anywhere, and the build fails if it reaches a module of Node's.
 * - `format`: the `esm` entries share one copy of the library and its state. A `cjs` entry has a copy of its own.
 * - `external`, optional: packages that it takes from the user's project.
 *
 * A row with `file` in place of `subpath` is built as dist/FILE.js or dist/FILE.cjs, untyped and not exported.
 */
export const ENTRIES = [
  { subpath: '.', source: 'packages/apps/pipeline/src/index.ts', platform: 'browser', format: 'esm' },
];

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
  return {
    exports: { ...Object.fromEntries(exported), './schemas/*': './schemas/*', './package.json': './package.json' },
    files: FILES,
  };
}
