// Builds the command: a launcher, the code that it loads, the SAT solver, and what V8 makes of the code.
import { execFileSync } from 'node:child_process';
import { chmodSync, copyFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { bundle } from './esbuild.js';
import { solverPath } from './solver.js';
import { inRoot, read } from './workspace.js';

const SOURCE = 'packages/apps/cli/src';
const FOR_NODE = { format: 'cjs', platform: 'node' };

// The library holds the SAT solver as text. The command seldom needs it, and starts sooner with it in a file.
const solverInFile = {
  name: 'solver-in-file',
  setup: (builder) =>
    builder.onLoad({ filter: /sat.src.generated.code\.ts$/ }, () => ({
      contents: `export const solverCode = () => require('node:fs').readFileSync(require('node:path').join(__filename, '../cadical.wasm'));`,
    })),
};

export async function buildCommand(dist) {
  const [launcher, command] = [join(dist, 'decksmith.cjs'), join(dist, 'command.cjs')];
  const metafiles = await Promise.all([
    bundle({
      ...FOR_NODE,
      entryPoints: [`${SOURCE}/launcher.ts`],
      outfile: launcher,
      banner: { js: '#!/usr/bin/env node' },
    }),
    bundle({
      ...FOR_NODE,
      entryPoints: [`${SOURCE}/decksmith.ts`],
      outfile: command,
      plugins: [solverInFile],
      minifyWhitespace: true,
      lineLimit: 200,
    }),
  ]);
  // As the launcher wants it: one function, in ASCII, which loads several times as fast as UTF-8.
  const escaped = read(command).replace(
    /[\u0080-\uffff]/g,
    (sign) => `\\u${sign.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
  writeFileSync(command, `(function (require, __filename, __import) {${escaped}\n})`);
  chmodSync(launcher, 0o755);
  copyFileSync(solverPath(), join(dist, 'cadical.wasm'));

  // A run of the main job, after which the launcher saves the code that V8 has compiled.
  const trial = join(dist, 'trial.v');
  execFileSync(process.execPath, [launcher, 'synth', inRoot('fixtures/ddl/computer.ddl'), '-o', trial], {
    env: { ...process.env, DECKSMITH_SAVE_CODE: '1' },
  });
  rmSync(trial);
  return metafiles;
}
