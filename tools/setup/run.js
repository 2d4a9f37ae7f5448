// The root's `example`, `test`, `bench` and `fuzz` scripts. Each sets up the workspace first.
import { installAndBuild, run } from './workspace.js';

const [task, ...args] = process.argv.slice(2);
const node = (...words) => run(process.execPath, [...words, ...args]);

const tasks = {
  example: () => node('dist/decksmith.cjs', 'synth', 'fixtures/ddl/gcd.ddl', '-o', 'out/gcd.v'),
  test: () => node('node_modules/jest/bin/jest.js'),
  bench: () => node('tools/build/run-typescript.js', 'tools/bench/main.ts'),
  fuzz: () => node('tools/build/run-typescript.js', 'tools/fuzz/main.ts'),
};

installAndBuild();
tasks[task]();
