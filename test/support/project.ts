/** Folders of decks, and the shipped command at work in them. */
import { spawnSync } from 'node:child_process';
import { chmodSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { file, folder } from './files.ts';
import { product } from './needs.ts';

const built = join(product, 'dist/decksmith.cjs');

export const CONFIG = 'decksmith.config.json';

/** A value that is no text is written as JSON. */
export function project(files, place = folder()) {
  for (const [name, contents] of Object.entries(files))
    file(name, typeof contents === 'string' ? contents : JSON.stringify(contents, undefined, 2), place);
  return place;
}

export const gate = (expression = 'A * B') => `<SY> S: <TE> A, B, Y.\n<BO> Y = ${expression}.\n<ENDSY>\n`;

/** Runs the shipped command, with its threads. */
export function shipped(cwd, args, env = {}) {
  const options = { cwd, encoding: 'utf8', env, timeout: 100_000 };
  const { status, stdout, stderr } = spawnSync(process.execPath, [built, ...args], options);
  return { status, out: stdout, err: stderr };
}

/** A script for the shell that is the shipped command, in a folder to put on the path. */
export function commandOnPath() {
  const bin = folder();
  const script = file('decksmith', `#!/bin/sh\nexec '${process.execPath}' '${built}' "$@"\n`, bin);
  chmodSync(script, 0o755);
  return { PATH: `${bin}:${process.env.PATH}` };
}

/** Every file under a folder, by its path there. */
export function contentsOf(place) {
  const names = readdirSync(place, { recursive: true }).filter((name) => statSync(join(place, name)).isFile());
  return Object.fromEntries(names.sort().map((name) => [name, readFileSync(join(place, name), 'latin1')]));
}
