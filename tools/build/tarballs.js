// `tarballs.js [FOLDER]` packs every package that can be installed alone, by default into out/tarballs.
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { buildPackage, standalone } from './package.js';
import { inRoot } from './workspace.js';

const destination = resolve(process.argv[2] ?? inRoot('out/tarballs'));
const scratch = mkdtempSync(join(tmpdir(), 'decksmith-pack-'));
try {
  const places = standalone.map((_, at) => `./${at}`);
  for (const [at, found] of standalone.entries()) await buildPackage(found, join(scratch, places[at]));
  mkdirSync(destination, { recursive: true });
  execFileSync('npm', ['pack', '--loglevel=error', ...places], {
    cwd: scratch,
    env: { ...process.env, npm_config_pack_destination: destination },
    shell: process.platform === 'win32',
    stdio: 'inherit',
  });
} finally {
  rmSync(scratch, { recursive: true });
}
