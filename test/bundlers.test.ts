/** Decks imported through the packed product, by the real bundlers and by jest. */
import { spawnSync } from 'node:child_process';
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { file, lines, read } from './support/files.ts';
import { fixture, root } from './support/needs.ts';
import { commandIn, packedProject, userEnv } from './support/packed.ts';
import { blocks } from './support/pages.ts';
import { run } from './support/run.ts';
import { toolIn, withTools } from './support/tools.ts';

const DOUBTFUL = '<SY> W: <TI> P. <RE> Q(4).\n  <AU> K: P: Q <- Q + 1..\n<ENDSY>\n';
const FAULTY = '<SY> F: <TI> P. <RE> Q.\n  <AU> K: P: Q <- NOWHERE..\n<ENDSY>\n';
/** Names that would do harm as code. */
const ODD_NAMES = ['__proto__', 'constructor', '</script>', 'a"b', '`${x}`', "it's"];
const ODD = `.model odd\n.inputs ${ODD_NAMES.join(' ')}\n.outputs y\n.names ${ODD_NAMES.join(' ')} y\n111111 1\n.end\n`;

const PROGRAM = `
import createMinute, { inputs } from './decks/modules.ddl';
import netlist from './decks/modules.ddl?netlist';
import { text as blif } from './decks/modules.ddl?netlist=blif';
import * as odd from './decks/odd name.blif';
import './decks/doubtful.ddl';

const minute = createMinute({ set: { TICK: 1 } });
minute.step(47);
const gate = odd.createSimulator();
for (const { name } of odd.inputs) gate.set(name, 1);
console.log(JSON.stringify({
  count: minute.text('TENS') + minute.text('ONES'),
  inputs: inputs.map(({ name }) => name),
  check: netlist.summary.check,
  formats: [/^module MINUTE/m.test(netlist.text), /^.model MINUTE/m.test(blif)],
  odd: [odd.inputs.length, gate.text('y')],
}));
`;
const MANUAL = blocks('docs/bundlers.md', 'js')[1];
const PRINTED = { count: '47', inputs: ['TICK', 'CLEAR'], check: 'proved', formats: [true, true], odd: [6, '1'] };

let project;
const node = (...args) => run(process.execPath, args, { cwd: project, env: { ...userEnv, FORCE_COLOR: '0' } });

beforeAll(() => {
  project = withTools(packedProject(), 'rollup', 'webpack', 'esbuild', 'jest', 'typescript');
  cpSync(fixture('library'), join(project, 'library'), { recursive: true });
  const files = {
    'decks/modules.ddl': read(fixture('modules.ddl')),
    'decks/doubtful.ddl': DOUBTFUL,
    'decks/faulty.ddl': FAULTY,
    'decks/odd name.blif': ODD,
    'counter.ddl': read(fixture('counter.ddl')),
    'good.js': PROGRAM + MANUAL,
    'bad.js': "import { createSimulator } from './decks/faulty.ddl';\ncreateSimulator();\n",
    'bundle-with.js': read(join(root, 'test/support/bundle-with.js')),
  };
  for (const [name, text] of Object.entries(files)) file(name, text, project);
});

// Rollup and esbuild count columns from 0.
test.each([
  ['rollup', 0],
  ['esbuild', 0],
  ['webpack', 1],
])('%s builds a program and the example in the manual, and reports the places of faults', (bundler, first) => {
  const [good, bad] = JSON.parse(node('bundle-with.js', bundler, 'good.js', 'bad.js'));
  expect(good.errors).toEqual([]);
  expect(good.warnings).toEqual([expect.stringMatching(new RegExp(`decks/doubtful.ddl:2:${18 + first}\\b.*is OR`))]);
  expect(bad.errors).toEqual([expect.stringMatching(new RegExp(`decks/faulty.ddl:2:${18 + first}\\b.*NOWHERE`))]);
  if (bundler !== 'esbuild') expect(good.watched).toContain('library/stepper.ddl');

  const output = join(project, 'out', bundler, 'good.js');
  const [own, ...ofManual] = lines(node(output));
  expect(JSON.parse(own)).toEqual(PRINTED);
  expect(ofManual).toEqual(MANUAL.match(/(?<=\/\/ ).*/g));
  expect(read(output)).not.toContain(project);
  expect(read(output)).not.toContain('</script>');
  // The parsers would bring nearley, and the synthesizer the solver.
  expect(read(output)).not.toMatch(/nearley|ccadical|CADAT_/);
});

test('tsc knows the names of a deck that has declarations, and takes any for one that has none', () => {
  const decks = ['decks/modules.ddl', 'decks/odd name.blif', 'decks/computer.ddl'];
  file('decks/computer.ddl', read(fixture('computer.ddl')), project);
  run(commandIn(project), ['types', ...decks, '--module-path', 'library'], { cwd: project });
  const program = `/// <reference types="decksmith/client" />
    import createMinute, { type Settable } from './decks/modules.ddl';
    import createComputer from './decks/computer.ddl';
    import * as odd from './decks/odd name.blif';
    import createLoose from './decks/doubtful.ddl';
    import netlist, { text } from './decks/modules.ddl?netlist=blif';
    import unplugin from 'decksmith/unplugin';
    const tick: Settable = 'TICK';
    const minute = createMinute({ set: { [tick]: 1 } });
    export const values: bigint[] = [minute.get('FULL'), minute.get('ONES(1:2)'), createComputer().get('M[3]')];
    export const others: [number, string, bigint] = [netlist.summary.area, text, createLoose().get('ANY')];
    for (const { name } of odd.inputs) odd.createSimulator().set(name, 1);
    unplugin.vite({ decks: { 'a.isp': { start: 'Main' } } });
    minute.get('FUL'); // wrong
    minute.set('FULL', 1); // wrong
    minute.set({ TICK: 1, TOCK: 1 }); // wrong
    createComputer().get('M'); // wrong
    odd.createSimulator().get('z'); // wrong
    unplugin.vite({ efort: 'fast' }); // wrong
  `;
  file('typed.ts', program, project);
  const options = '--strict --noEmit --module preserve --lib es2022 --allowArbitraryExtensions --skipDefaultLibCheck';
  const { stdout } = spawnSync(toolIn(project, 'tsc'), [...options.split(' '), 'typed.ts'], {
    cwd: project,
    encoding: 'utf8',
  });
  const expected = lines(program).flatMap((line, at) => (line.endsWith('// wrong') ? `typed.ts(${at + 1}` : []));
  expect(stdout.match(/^\S+?\(\d+/gm)).toEqual(expected);
});

test('jest imports decks as ES modules', () => {
  const transform = {
    '\\.(ddl|blif)$': ['decksmith/jest', { modulePath: ['library'], format: 'blif', effort: 'fast' }],
  };
  file(
    'jest.config.json',
    JSON.stringify({ transform, extensionsToTreatAsEsm: ['.ddl'], cacheDirectory: '<rootDir>/cache' }),
    project,
  );
  file(
    'deck.test.js',
    `import createMinute from './decks/modules.ddl';
    import netlist from './decks/modules.ddl?netlist';
    import createGate, { inputs } from './decks/odd name.blif';
    test('a deck that jest takes for CommonJS', () => expect([createGate().text('y'), inputs.length]).toEqual(['0', 6]));
    test('the netlist', () => expect(netlist.text).toContain('.model MINUTE'));
    test('another format', () => expect(import('./decks/modules.ddl?netlist=edif')).rejects.toThrow("format: 'edif'"));
    test('a fault', () => expect(import('./decks/faulty.ddl')).rejects.toThrow('decks/faulty.ddl:2:19: error'));
    test('the count', () => {
      const minute = createMinute({ set: { TICK: 1 } });
      minute.step(3);
      expect(minute.text('ONES')).toBe('3');
    });`,
    project,
  );
  const printed = node('--experimental-vm-modules', toolIn(project, 'jest'), '-i', '--json');
  expect(JSON.parse(printed).numPassedTests).toBe(5);
});
