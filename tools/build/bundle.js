// Builds the product into dist/. `bundle.js FOLDER` builds it there instead, laid out as an installed package.
import { cpSync, existsSync, mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { buildCommand } from './command.js';
import { AMBIENT, ENTRIES, FILES, packagingFields } from './entries.js';
import { buildEntries, writeTypes } from './library.js';
import { NOTICES, noticesOf } from './notices.js';
import { buildPlayground } from './playground.js';
import { inRoot, product, read, root, toJson } from './workspace.js';

const folder = resolve(process.argv[2] ?? root);
const dist = join(folder, 'dist');

if (folder !== inRoot()) layOutPackage();
rmSync(dist, { recursive: true, force: true });
const metafiles = await Promise.all([
  buildCommand(dist),
  buildEntries(ENTRIES, dist),
  buildPlayground(join(dist, 'playground')),
]);
writeFileSync(join(dist, NOTICES), noticesOf(metafiles.flat()));
writeTypes(ENTRIES, dist);
for (const [subpath, source] of Object.entries(AMBIENT)) cpSync(inRoot(source), join(dist, `${subpath}.d.ts`));

function layOutPackage() {
  const manifest = join(folder, 'package.json');
  mkdirSync(folder, { recursive: true });
  // A checkout has the same name, but it has scripts.
  const { name, scripts } = existsSync(manifest) ? JSON.parse(read(manifest)) : {};
  if (readdirSync(folder).length && (name !== product.name || scripts)) {
    console.error(`${folder} holds something other than an earlier build; name an empty folder`);
    process.exit(2);
  }
  writeFileSync(manifest, toJson({ ...product, ...packagingFields(), scripts: undefined }));
  for (const part of ['README.md', ...FILES].filter((part) => part !== 'dist' && existsSync(inRoot(part)))) {
    rmSync(join(folder, part), { recursive: true, force: true });
    cpSync(inRoot(part), join(folder, part), { recursive: true });
  }
}
