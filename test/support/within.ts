import { main } from '../../packages/apps/cli/src/main.ts';

/** Runs the command in a folder but in this thread, which is much quicker than the shipped one. */
export async function within(place, ...args) {
  const result = { status: 0, out: '', err: '' };
  const before = process.cwd();
  process.chdir(place);
  try {
    result.status = await main(args, { out: (text) => (result.out += text), err: (text) => (result.err += text) });
  } finally {
    process.chdir(before);
  }
  return result;
}
