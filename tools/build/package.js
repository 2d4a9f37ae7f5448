// Builds a package of the workspace as it is installed alone: src/public.ts, with all that it uses bundled into it.
import { copyFileSync, existsSync, rmSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { buildEntries, writeTypes } from './library.js';
import { NOTICES, noticesOf } from './notices.js';
import { packages, product, root, toJson } from './workspace.js';

/** Those that have tarballs. The apps are the product, and are packed as that. */
export const standalone = packages.filter(({ group }) => group !== 'apps');

export function entryOf({ folder }) {
  const source = relative(root, join(folder, 'src/public.ts'));
  if (!existsSync(join(root, source))) throw new Error(`${source} is missing; it says what the package offers alone`);
  return { subpath: '.', source, platform: 'browser', format: 'esm' };
}

export async function buildPackage(found, place) {
  const { name, description } = found.manifest;
  const entries = [entryOf(found)];
  rmSync(place, { recursive: true, force: true });
  const notices = noticesOf(await buildEntries(entries, place));
  writeTypes(entries, place);
  if (notices) writeFileSync(join(place, NOTICES), notices);
  copyFileSync(join(found.folder, 'README.md'), join(place, 'README.md'));
  const { version, type, engines, license } = product;
  const exports = { '.': { types: './index.d.ts', default: './index.js' }, './package.json': './package.json' };
  const manifest = {
    name,
    version,
    description,
    license,
    type,
    engines,
    sideEffects: false,
    types: './index.d.ts',
    exports,
  };
  writeFileSync(join(place, 'package.json'), toJson(manifest));
}
