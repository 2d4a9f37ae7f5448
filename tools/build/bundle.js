// Builds dist/: the command, the library, the library's types, and the licences of the packages bundled into them.
import { execFileSync } from 'node:child_process';
import { chmodSync, copyFileSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, resolve } from 'node:path';
import { build } from 'esbuild';
import ts from 'typescript';

const COMMAND = 'packages/apps/cli/src';
const LIBRARY = 'packages/apps/pipeline/src';
const read = (path) => readFileSync(path, 'utf8');

rmSync('dist', { recursive: true, force: true });
const common = { bundle: true, format: 'esm', target: 'node20', metafile: true, logLevel: 'warning' };
const forNode = { ...common, format: 'cjs', platform: 'node' };
// The library holds the SAT solver as text. The command seldom needs it, and starts sooner with it in a file.
const solver = createRequire(resolve('packages/core/sat/package.json')).resolve('cadical-wasm/cadical.wasm');
const solverInFile = {
  name: 'solver-in-file',
  setup: (builder) =>
    builder.onLoad({ filter: /sat.src.generated.code\.ts$/ }, () => ({
      contents: `export const solverCode = () => require('node:fs').readFileSync(require('node:path').join(__filename, '../cadical.wasm'));`,
    })),
};
const results = await Promise.all([
  build({
    ...forNode,
    entryPoints: [`${COMMAND}/launcher.ts`],
    outfile: 'dist/decksmith.cjs',
    banner: { js: '#!/usr/bin/env node' },
  }),
  build({
    ...forNode,
    entryPoints: [`${COMMAND}/decksmith.ts`],
    outfile: 'dist/command.cjs',
    plugins: [solverInFile],
    minifyWhitespace: true,
    lineLimit: 200,
    define: { DECKSMITH_VERSION: JSON.stringify(JSON.parse(read('package.json')).version) },
  }),
  // Built as for a browser, so that a dependence on Node below the command fails here.
  build({ ...common, entryPoints: [`${LIBRARY}/index.ts`], outfile: 'dist/index.js', platform: 'browser' }),
]);
// As the launcher wants it: one function, in ASCII, which loads several times as fast as UTF-8.
const escaped = read('dist/command.cjs').replace(
  /[\u0080-\uffff]/g,
  (sign) => `\\u${sign.charCodeAt(0).toString(16).padStart(4, '0')}`,
);
writeFileSync('dist/command.cjs', `(function (require, __filename) {${escaped}\n})`);
chmodSync('dist/decksmith.cjs', 0o755);
copyFileSync(solver, 'dist/cadical.wasm');

// A run of the main job, after which the launcher saves the code that V8 has compiled.
execFileSync(process.execPath, ['dist/decksmith.cjs', 'synth', 'fixtures/ddl/computer.ddl', '-o', 'dist/trial.v'], {
  env: { ...process.env, DECKSMITH_SAVE_CODE: '1' },
});
rmSync('dist/trial.v');

mkdirSync('dist/types');
const types = readdirSync(`${LIBRARY}/types`).map((file) => `types/${basename(file, '.ts')}`);
for (const name of ['index', 'types', ...types]) {
  const { outputText, diagnostics } = ts.transpileDeclaration(read(`${LIBRARY}/${name}.ts`), {
    reportDiagnostics: true,
  });
  if (diagnostics.length)
    throw new Error(`${name}.ts: ${ts.flattenDiagnosticMessageText(diagnostics[0].messageText, '\n')}`);
  writeFileSync(`dist/${name}.d.ts`, outputText.replace(/(?<=from '\.\/[\w/]+)\.ts'/g, ".js'"));
}

const inputs = [solver, ...results.flatMap(({ metafile }) => Object.keys(metafile.inputs))];
const folders = new Set(inputs.flatMap((input) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(input) ?? []));
const notices = [...folders].sort().map((folder) => {
  const { name, version } = JSON.parse(read(`${folder}/package.json`));
  const licence = readdirSync(folder).find((file) => /^licen[cs]e/i.test(file));
  return `${name} ${version}\n\n${read(`${folder}/${licence}`).trim()}\n`;
});
writeFileSync('dist/THIRD-PARTY-NOTICES.txt', notices.join(`\n${'-'.repeat(80)}\n\n`));
