import { join } from 'node:path';
import { main } from '../../packages/apps/cli/src/main.ts';
import { product } from './needs.ts';

export { run } from './run.ts';

/** The command as it is shipped. */
export const built = join(product, 'dist/decksmith.cjs');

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

export const commandNames = () =>
  succeed('--help')
    .split(/^Commands:|^Examples:/m)[1]
    .match(/(?<=^ {2})(?!help)[a-z]+/gm);
