import { join } from 'node:path';
import { root } from './needs.ts';
import { run } from './run.ts';

/** Compiles a user's programs, each to a .js file beside it. It checks our declarations too, and offers no other types. */
export function typeCheck(project, programs) {
  const compiler = join(root, 'node_modules/typescript/bin/tsc');
  const options = '--strict --module nodenext --target es2022 --lib es2022 --skipDefaultLibCheck'.split(' ');
  run(process.execPath, [compiler, ...options, ...programs], { cwd: project });
}
