// Where the checkout is, and which packages it has.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('../..', import.meta.url));
export const inRoot = (...parts) => resolve(root, ...parts);
export const read = (path) => readFileSync(inRoot(path), 'utf8');
export const toJson = (data) => `${JSON.stringify(data, null, 2)}\n`;

export const product = JSON.parse(read('package.json'));

/** Each has its absolute `folder`, its `group` and its `manifest`. */
export const packages = readdirSync(inRoot('packages'), { withFileTypes: true })
  .filter((group) => group.isDirectory())
  .flatMap(({ name: group }) =>
    readdirSync(inRoot('packages', group))
      .map((name) => inRoot('packages', group, name))
      .filter((folder) => existsSync(join(folder, 'package.json')))
      .map((folder) => ({ folder, group, manifest: JSON.parse(read(join(folder, 'package.json'))) })),
  );
