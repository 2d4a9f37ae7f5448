// Builds entry points, as entries.js describes them, with their types.
import { mkdirSync, writeFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { dirname, join } from 'node:path';
import { codeOf, stemOf, typesOf } from './entries.js';
import { bundle, FOR_COMMONJS } from './esbuild.js';
import { declarationFile } from './types/declarations.js';
import { inRoot } from './workspace.js';

/** Leaves Node's modules to Node. An ES module has no `require`, so a bundled package that calls it gets an import. */
const nodeModules = {
  name: 'node-modules',
  setup(builder) {
    builder.onResolve({ filter: /^[a-z][\w:/]*$/ }, ({ path, kind }) => {
      // graphology brings a package of this name, which runs anywhere.
      if (!isBuiltin(path) || path === 'events') return undefined;
      const name = path.replace(/^(node:)?/, 'node:');
      if (kind === 'require-call') return { path: name, namespace: 'required' };
      return { path: name, external: true, sideEffects: false };
    });
    builder.onLoad({ filter: /./, namespace: 'required' }, ({ path }) => ({
      contents: `import all from '${path}'; module.exports = all;`,
    }));
  },
};

export function buildEntries(entries, dist) {
  const withFormat = (wanted) => entries.filter(({ format }) => format === wanted);
  return Promise.all([
    buildModules(
      withFormat('esm').filter(({ alone }) => !alone),
      dist,
    ),
    ...entries.filter(({ alone }) => alone).map((entry) => buildModules([entry], dist)),
    ...withFormat('cjs').map((entry) =>
      bundle({
        ...FOR_COMMONJS,
        entryPoints: [entry.source],
        outfile: join(dist, codeOf(entry)),
        external: entry.external ?? [],
      }),
    ),
  ]);
}

export function writeTypes(entries, dist) {
  for (const entry of entries.filter(({ subpath }) => subpath)) {
    const path = join(dist, typesOf(entry));
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, declarationFile(entry.source));
  }
}

async function buildModules(entries, dist) {
  const metafile = await bundle({
    entryPoints: entries.map((entry) => ({ in: entry.source, out: stemOf(entry) })),
    outdir: dist,
    format: 'esm',
    platform: 'browser',
    splitting: true,
    external: entries.flatMap(({ external = [] }) => external),
    plugins: [nodeModules],
  });
  for (const entry of entries) if (entry.platform === 'browser') refuseNode(entry, dist, metafile);
  return metafile;
}

function refuseNode(entry, dist, { outputs }) {
  const reached = new Set(Object.keys(outputs).filter((path) => inRoot(path) === join(dist, codeOf(entry))));
  for (const file of reached)
    for (const { path, external } of outputs[file].imports) {
      if (!external) reached.add(path);
      else if (isBuiltin(path)) throw new Error(`${entry.source} must run in a browser, but it reaches ${path}`);
    }
}
