/** The product as users get it: packed by npm, and installed in a project outside the checkout. */
import { cpSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { folder } from './files.ts';
import { product } from './needs.ts';
import { run } from './run.ts';
import { oncePerRun } from './scratch.ts';

/** Without what `npm test` has put there, apart from where packages come from. */
export const userEnv = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^npm_(?!config_(registry|cache|.*proxy|.*cafile|userconfig))/.test(name),
  ),
);

export const npm = (cwd, ...args) => run('npm', [...args, '--no-audit', '--no-fund'], { cwd, env: userEnv });

/** The path of the product's tarball. */
export function tarball() {
  // The product is built already, and `prepare` must not build it again under the other tests.
  const env = { ...userEnv, DECKSMITH_SETTING_UP: '1' };
  const place = oncePerRun('tarball', (to) => run('npm', ['pack', '--pack-destination', to], { cwd: product, env }));
  return join(place, readdirSync(place)[0]);
}

/** Installs the product in a folder, by default a new one, and returns the folder. A package.json there is kept. */
export function packedProject(place = folder()) {
  const installed = oncePerRun('project', (project) => {
    writeFileSync(join(project, 'package.json'), '{ "type": "module" }\n');
    npm(project, 'install', '--offline', '--no-save', tarball());
  });
  cpSync(installed, place, { recursive: true, verbatimSymlinks: true, force: false });
  return place;
}

/** The command in such a project. */
export const commandIn = (project) => join(project, 'node_modules/.bin/decksmith');
