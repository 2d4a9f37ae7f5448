// Each package's `prepack`. It builds dist/, which `publishConfig.directory` tells pnpm to pack in place of the sources.
import { realpathSync } from 'node:fs';
import { basename, join } from 'node:path';
import { packages } from './workspace.js';

const found = packages.find(({ folder }) => realpathSync(folder) === realpathSync('.'));
const { name } = found.manifest;

if (found.group === 'apps') refuse(`${name} is a part of the product; run \`npm pack\` in the root of the checkout`);
if (!basename(process.env.npm_execpath ?? '').startsWith('pnpm'))
  refuse(`only pnpm can pack ${name}: run \`pnpm pack\` here, or \`npm run tarballs\` in the root of the checkout`);

await import('./generate.js');
const { buildPackage } = await import('./package.js');
await buildPackage(found, join(found.folder, 'dist'));

function refuse(message) {
  console.error(message);
  process.exit(2);
}
