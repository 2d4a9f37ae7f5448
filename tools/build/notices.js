// Gathers the licences of the packages that have gone into bundles.
import { readdirSync, realpathSync } from 'node:fs';
import { join } from 'node:path';
import { inRoot, read } from './workspace.js';

export const NOTICES = 'THIRD-PARTY-NOTICES.txt';

/** @param metafiles esbuild's records of the bundles. */
export function noticesOf(metafiles) {
  const folders = new Set(metafiles.flatMap(bundledFiles).flatMap(packageOf));
  const notices = [...folders].map((folder) => {
    const { name, version, license } = JSON.parse(read(join(folder, 'package.json')));
    const file = readdirSync(folder).find((name) => /^licen[cs]e/i.test(name));
    if (!file && !license) throw new Error(`${name} is bundled, but states no licence`);
    return `${name} ${version}\n\n${file ? read(join(folder, file)).trim() : `Licence: ${license}`}\n`;
  });
  return notices.sort().join(`\n${'-'.repeat(80)}\n\n`);
}

/** The files of which something is left in a bundle. */
export const bundledFiles = ({ outputs }) =>
  Object.values(outputs).flatMap(({ inputs }) => Object.keys(inputs).filter((path) => inputs[path].bytesInOutput));

function packageOf(path) {
  // solver.js has made this file from CaDiCaL's WebAssembly.
  const isSolver = path.endsWith('core/sat/src/generated/code.ts');
  const folder = isSolver
    ? 'packages/core/sat/node_modules/cadical-wasm'
    : /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path)?.[0];
  return folder ? [realpathSync(inRoot(folder))] : [];
}
