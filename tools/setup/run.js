// The root's scripts for those who have only npm. Each sets up the workspace first.
import { installAndBuild, run } from './workspace.js';

const [task, ...args] = process.argv.slice(2);
const node = (...words) => run(process.execPath, [...words, ...args]);

const tasks = {
  example: () => node('dist/decksmith.cjs', 'synth', 'fixtures/ddl/gcd.ddl', '-o', 'out/gcd.v'),
  test: () => node('node_modules/jest/bin/jest.js'),
  bench: () => node('tools/build/run-typescript.js', 'tools/bench/main.ts'),
  fuzz: () =>
    node(
      'tools/build/run-typescript.js',
      `tools/fuzz/${['readers', 'decks'].includes(args[0]) ? `${args[0]}/` : ''}main.ts`,
    ),
  damage: () => node('tools/build/run-typescript.js', 'tools/damage/main.ts'),
  tarballs: () => node('tools/build/tarballs.js'),
  api() {
    node('tools/api/write-types.js');
    node('tools/build/run-typescript.js', 'tools/api/write-command.ts');
  },
};

installAndBuild();
tasks[task]();
