import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { main } from '../../packages/apps/cli/src/main.ts';
import { root } from './needs.ts';

/** The command as it is shipped. */
export const built = join(root, 'dist/decksmith.cjs');

/** Runs the command in this process. */
export function decksmith(...args) {
  const result = { status: 0, out: '', err: '' };
  result.status = main(args, { out: (text) => (result.out += text), err: (text) => (result.err += text) });
  return result;
}

/** The standard output of a run that must succeed. */
export function succeed(...args) {
  const { status, out, err } = decksmith(...args);
  if (status !== 0) throw new Error(`decksmith ${args.join(' ')} ended with ${status}:\n${err}`);
  return out;
}

/** The standard output of another program, which must succeed. */
export function run(program, args, options = {}) {
  const { status, stdout, stderr, error } = spawnSync(program, args, {
    encoding: 'utf8',
    timeout: 300_000,
    ...options,
  });
  if (status !== 0) throw new Error(`${program} ${args.join(' ')} failed:\n${error ?? ''}${stdout}${stderr}`);
  return stdout;
}
