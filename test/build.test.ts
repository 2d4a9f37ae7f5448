/** What `decksmith build` runs, and what it skips. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, existsSync, readdirSync, renameSync, rmSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { built } from './support/command.ts';
import { file, folder, read } from './support/files.ts';
import { fixture } from './support/needs.ts';
import { CONFIG, gate, project, shipped } from './support/project.ts';
import { within } from './support/within.ts';

const RTL = { command: 'convert', output: 'out/{name}.v' };
const config = (decks, p = RTL, more = {}) => ({ [CONFIG]: { version: 1, decks, pipelines: { p }, ...more } });
const resultsOf = ({ out }) => JSON.parse(out).targets.map(({ result }) => result);
const results = async (place, ...options) => resultsOf(await within(place, 'build', '--json', ...options));
const STEPPER = read(fixture('library/stepper.ddl'));

describe('a target is built again', () => {
  const SIM = {
    command: 'sim',
    stdout: 'out/trace.csv',
    options: { 'module-path': ['first', 'second'], cycles: 2, vcd: 'out/run.vcd' },
  };
  const sources = {
    'm.ddl': read(fixture('modules.ddl')),
    'first/readme': '',
    'second/stepper.ddl': STEPPER,
    ...config(['m.ddl'], SIM),
  };
  const cache = `.decksmith/${CONFIG}.cache`;

  test.each([
    ['its deck changes', (place) => file('m.ddl', `${sources['m.ddl']}\n`, place)],
    ['its module changes', (place) => file('second/stepper.ddl', `${STEPPER}\n`, place)],
    ['a new module hides its own', (place) => file('first/Stepper.DDL', STEPPER, place)],
    [
      'an option changes',
      (place) => project(config(['m.ddl'], { ...SIM, options: { ...SIM.options, cycles: 3 } }), place),
    ],
    ['an output is deleted', (place) => rmSync(join(place, 'out/run.vcd'))],
    ['an output is altered', (place) => file('out/trace.csv', 'other', place)],
    ['the cache is cut short', (place) => file(cache, read(join(place, cache)).slice(0, -9), place)],
    ['the cache is altered', (place) => file(cache, read(join(place, cache)).replace('"sim"', '"rom"'), place)],
  ])('when %s', async (_, change) => {
    const place = project(sources);
    expect([await results(place), await results(place)]).toEqual([['built'], ['skipped']]);
    change(place);
    expect([await results(place), await results(place)]).toEqual([['built'], ['skipped']]);
  });

  test('when an include appears in an earlier place', async () => {
    const step = { command: 'check', options: { 'module-path': 'lib' } };
    const part = 'DEFINE WIDE := 7,\n';
    const deck = 'M := BEGIN REQUIRE.ISP |part|, ** S ** A<WIDE:0>, ** R ** G := BEGIN A = A + 1 END END\n';
    const place = project({ 'm.isp': deck, 'lib/part.isp': part, ...config(['m.isp'], step) });
    expect([await results(place), await results(place)]).toEqual([['built'], ['skipped']]);
    file('PART.ISP', part, place);
    expect([await results(place), await results(place)]).toEqual([['built'], ['skipped']]);
  });

  test('when forced, but not for a new time, another file or another folder', async () => {
    const place = project(sources);
    await results(place);
    utimesSync(join(place, 'm.ddl'), 1, 1);
    file('first/other.ddl', STEPPER, place);
    const moved = folder();
    cpSync(place, moved, { recursive: true });
    expect([await results(moved), await results(moved, '--force')]).toEqual([['skipped'], ['built']]);
  });

  test('when an output is deleted that its command had left as it was', async () => {
    const place = project({ 'a.ddl': gate(), ...config(['a.ddl'], { command: 'types' }) });
    await results(place);
    const [{ outputs }] = JSON.parse((await within(place, 'build', '--force', '--json')).out).targets;
    rmSync(join(place, outputs[0]));
    expect(await results(place)).toEqual(['built']);
  });

  test('when the program is another', async () => {
    const place = project({ 'a.ddl': gate(), ...config(['a.ddl']) });
    await results(place);
    expect(resultsOf(shipped(place, ['build', '--json']))).toEqual(['built']);
  });
});

test('a failure ends its own target, is not remembered, and is summed up', async () => {
  const steps = [RTL, { command: 'translate', stdout: 'out/{name}.txt' }];
  const place = project({ 'a.ddl': gate('A * C'), 'b.ddl': gate(), ...config(['*.ddl'], steps) });
  const first = await within(place, 'build');
  expect(first.out).toBe(
    'failed p:a.ddl\nbuilt p:b.ddl\n2 targets: 1 built, 0 up to date, 1 failed\n  p:a.ddl (status 1)\n',
  );
  expect([first.status, readdirSync(join(place, 'out'))]).toEqual([1, ['b.txt', 'b.v']]);
  expect(await results(place)).toEqual(['failed', 'skipped']);
  expect((await within(place, 'build', '--target', 'p:b')).status).toBe(0);
  expect((await within(place, 'build', '--target', 'b.dll')).err).toMatch(/did you mean b.ddl\?/);
});

test("a skipped target's warnings come again, with paths from the current folder", async () => {
  const step = { command: 'sim', options: { stimulus: 'in.csv' } };
  const place = folder();
  project({ 'a.ddl': gate(), 'in.csv': 'A\n1\n', ...config(['a.ddl'], step) }, join(place, 'sub'));
  const [first, second] = [await within(place, 'build', 'sub'), await within(place, 'build', 'sub')];
  expect(first.err).toMatch(/^sub\/in.csv:1:\d+: warning\[missing-column\]/);
  expect(second).toEqual({ status: 0, out: '1 target: 0 built, 1 up to date, 0 failed\n', err: first.err });
});

test('placeholders, groups and odd names', async () => {
  const decks = ['in/**/*.ddl', '!**/no.ddl', { files: '-x $&.ddl', name: '__proto__', options: { reset: 'none' } }];
  const step = { ...RTL, output: 'out/{pipeline}/{subdir}/{{{name}}}.{ext}.v' };
  const place = project({ 'in/a/{name}.ddl': gate(), 'in/no.ddl': '', '-x $&.ddl': gate(), ...config(decks, step) });
  const { targets } = JSON.parse((await within(place, 'build', '--json', '--no-cache')).out);
  expect(targets.map(({ name, inputs, outputs }) => [name, ...inputs, ...outputs])).toEqual([
    ['p:in/a/{name}.ddl', 'in/a/{name}.ddl', 'out/p/a/{{name}}.ddl.v'],
    ['p:__proto__', '-x $&.ddl', 'out/p/{__proto__}.ddl.v'],
  ]);
  expect(existsSync(join(place, '.decksmith'))).toBe(false);
});

test('a name that a command chooses does not replace a deck', async () => {
  const table = '.i 1\n.o 1\n1 1\n.e\n';
  const step = { command: 'pla', output: '{name}', options: { effort: 'fast' } };
  const place = project({ 'a.pla': table, 'a/array1.pla': table, ...config(['**/*.pla'], step) });
  expect((await within(place, 'build')).err).toMatch(/a\/array1.pla is an input, and is not overwritten/);
  expect(read(join(place, 'a/array1.pla'))).toBe(table);
});

test('a target that reads what another writes fails, and so does the other', async () => {
  const pipelines = { copy: { command: 'translate', stdout: 'stepper.ddl' }, use: { command: 'check' } };
  const decks = [
    { files: 'm.ddl', pipelines: ['use'] },
    { files: 'a.ddl', pipelines: ['copy'] },
  ];
  const files = { 'a.ddl': gate(), 'm.ddl': read(fixture('modules.ddl')), 'stepper.ddl': STEPPER };
  const { status, err } = await within(project({ ...files, ...config(decks, RTL, { pipelines }) }), 'build');
  expect([status, err]).toEqual([2, expect.stringContaining('use:m.ddl reads stepper.ddl, which copy:a.ddl writes')]);
});

test.each([{ command: 'debug' }, { command: 'sim', options: { console: true } }])(
  '%j gets no standard input',
  async (step) => {
    expect((await within(project({ 'a.ddl': gate(), ...config(['a.ddl'], step) }), 'build')).err).toMatch(
      /no standard input/,
    );
  },
);

const writer = (head, body) =>
  `${head}\nexport default { name: 'w', writers: [{ name: 'w', extensions: ['.w'], form: 'design', write: (design) => ${body} }] };\n`;
const WITH_PLUGIN = { command: 'convert', output: 'out/{name}.w' };

test('a thread that dies loses one target, and a timer keeps none alive', () => {
  const place = project({
    'a.ddl': gate().replace('S:', 'FATAL:'),
    'b.ddl': gate(),
    'w.mjs': writer('setInterval(() => {}, 1000);', "design.name === 'FATAL' ? process.exit(0) : design.name"),
    ...config(['*.ddl'], WITH_PLUGIN, { plugins: ['w.mjs'] }),
  });
  const run = shipped(place, ['build', '--json', '--jobs', '1']);
  expect([run.status, resultsOf(run), readdirSync(join(place, 'out'))]).toEqual([70, ['failed', 'built'], ['b.w']]);
  expect(run.err).toMatch(/the thread for p:a.ddl failed/);
});

test('a watch follows decks, globs, plug-ins and a configuration that is a module, until Ctrl-C', async () => {
  const settings = (output) => `export default ${JSON.stringify({ ...WITH_PLUGIN, output })};`;
  const place = project({
    'in/a.ddl': gate(),
    'word.cjs': "module.exports = require('./word.json');",
    'word.json': '"one"',
    'w.mjs': writer("import word from './word.cjs';", 'word'),
    'step.mjs': settings('out/{name}.w'),
    'decksmith.config.mjs':
      "import p from './step.mjs';\nexport default { version: 1, decks: ['in/**/*.ddl'], plugins: ['w.mjs'], pipelines: { p } };",
  });
  const child = spawn(process.execPath, [built, 'build', '--watch', '--jobs', '1'], { cwd: place, env: {} });
  let text = '';
  let hear = () => {};
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (data) => hear((text += data)));
  /** Saves as an editor does, and gives what the next build prints. */
  const after = async (name, contents) => {
    if (name) renameSync(file(`${name}~`, contents, place), join(place, name));
    await new Promise((resolve) => (hear = () => text.includes('Watching') && resolve()));
    return [text, (text = '')][0];
  };
  try {
    expect(await after()).toMatch('1 target: 1 built');
    expect(await after('in/new/b.ddl', gate('C'))).toMatch('0 built, 1 up to date, 1 failed');
    expect(await after('in/new/b.ddl', gate())).toMatch('1 built, 1 up to date, 0 failed');
    expect(await after('word.json', '"two"')).toMatch('2 built');
    expect(await after('step.mjs', 'export default {')).toMatch('cannot load decksmith.config.mjs');
    expect(await after('step.mjs', settings('other/{name}.w'))).toMatch('2 built');
    expect(['out/a.w', 'other/b.w'].map((name) => read(join(place, name)))).toEqual(['two', 'two']);
    child.kill('SIGINT');
    expect(await once(child, 'exit')).toEqual([0, null]);
  } finally {
    child.kill('SIGKILL');
  }
});

test('Ctrl-C ends a build in the middle of a step, and leaves no part of a file', async () => {
  const step = { command: 'sim', options: { cycles: 1e12, final: true, vcd: 'out/a.vcd', engine: 'reference' } };
  const place = project({ 'a.ddl': gate(), ...config(['a.ddl'], [RTL, step]) });
  const child = spawn(process.execPath, [built, 'build'], { cwd: place, env: {}, stdio: 'ignore', timeout: 60_000 });
  const out = join(place, 'out');
  const pause = (time) => new Promise((resolve) => setTimeout(resolve, time));
  // Nothing of the waveform shows, so the step before it tells when it starts.
  while ((child.exitCode ?? child.signalCode) === null && !existsSync(join(out, 'a.v'))) await pause(20);
  await pause(200);
  child.kill('SIGINT');
  expect([await once(child, 'exit'), readdirSync(out)]).toEqual([[130, null], ['a.v']]);
});
