/** The workspace's packages, each packed and installed by itself. */
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { run, succeed } from './support/command.ts';
import { file, folder, read } from './support/files.ts';
import { root } from './support/needs.ts';
import { npm, userEnv } from './support/packed.ts';
import { typeCheck } from './support/type-check.ts';

const manifestIn = (place) => JSON.parse(read(join(place, 'package.json')));
const packagesOf = (group) =>
  readdirSync(join(root, 'packages', group)).map((name) => join(root, 'packages', group, name));
const GROUPS = readdirSync(join(root, 'packages')).filter((group) => group !== 'apps');
const NAMES = GROUPS.flatMap(packagesOf).map((place) => manifestIn(place).name);

/** A deck in each language that becomes hardware. */
const DECKS = {
  ahpl: 'ahpl/gcd.ahpl',
  bolt: 'bolt/adder.bolt',
  cdl: 'cdl/gcd.cdl',
  ddl: 'ddl/gcd.ddl',
  ddlp: 'ddlp/gcd.ddlp',
  ella: 'ella/crossing.ella',
  fmsim: 'fmsim/gcd.fmsim',
  isps: 'isps/gcd.isp',
  lidex: 'lidex/gcd.lidex',
  qudos: 'qudos/tally.qudos',
};
const LANGUAGES = [...Object.keys(DECKS), 'cmos'];
const deckOf = (language) => join(root, 'fixtures', DECKS[language]);

let project;
const installed = (name, ...rest) => join(project, 'node_modules', name, ...rest);
const exampleOf = (name) => /^```ts\n([^]*?)^```\n\n```text\n([^]*?)\n```/m.exec(read(installed(name, 'README.md')));

/** What a module gives as its default export, when it runs in the project. */
function resultOf(code) {
  file('program.js', code, project);
  const script = `import('./program.js').then((program) => console.log(JSON.stringify(program.default)))`;
  return JSON.parse(run(process.execPath, ['-e', script], { cwd: project }));
}

beforeAll(() => {
  const tarballs = folder();
  run(process.execPath, ['tools/build/tarballs.js', tarballs], { cwd: root, env: userEnv });
  project = folder();
  file('package.json', '{ "type": "module" }', project);
  npm(project, 'install', '--offline', ...readdirSync(tarballs).map((name) => join(tarballs, name)));
}, 300_000);

test.each(NAMES)('%s needs no other package, and names those that it holds', (name) => {
  expect(Object.keys(manifestIn(installed(name))).filter((key) => /dependencies|scripts/i.test(key))).toEqual([]);
  const code = read(installed(name, 'index.js'));
  expect(code + read(installed(name, 'index.d.ts'))).not.toMatch(/^(import |export .* from ["'])|\b__require\(["']/m);
  // esbuild heads the code from each file with its path.
  const held = [...code.matchAll(/^\/\/ .*node_modules\/((?:@[^/]+\/)?[^/]+)/gm)].map((match) => match[1]);
  if (code.includes('// packages/core/sat/src/generated/code.ts')) held.push('cadical-wasm');
  const path = installed(name, 'THIRD-PARTY-NOTICES.txt');
  const notices = existsSync(path) ? read(path) : '';
  expect(held.filter((other) => !new RegExp(`^${other} \\d`, 'm').test(notices))).toEqual([]);

  const languages = LANGUAGES.filter((language) => code.includes(`// packages/parsers/${language}/`));
  expect(languages).toEqual(LANGUAGES.filter((language) => name === `@decksmith/parser-${language}`));
});

test("the example in each package's README compiles, and prints what it says", () => {
  const programs = NAMES.map((name, at) => {
    expect(exampleOf(name)[1]).toContain(`from '${name}'`);
    return file(`example${at}.ts`, exampleOf(name)[1], project);
  });
  typeCheck(project, [
    ...programs,
    file('console.d.ts', 'declare const console: { log(...all: unknown[]): void };', project),
  ]);
  const printed = resultOf(`import { format } from 'node:util';
    const [printed, { log }] = [{}, console];
    for (const [at, name] of ${JSON.stringify(NAMES)}.entries()) {
      const lines = [];
      console.log = (...all) => lines.push(format(...all));
      await import('./example' + at + '.js');
      printed[name] = lines.join('\\n').trimEnd();
    }
    console.log = log;
    export default printed;`);
  expect(printed).toEqual(Object.fromEntries(NAMES.map((name) => [name, exampleOf(name)[2]])));
});

test('the manual lists every package', () => {
  const page = read(join(root, 'docs/packages.md'));
  expect(NAMES.filter((name) => !page.includes(`\`${name.split('/')[1]}\``))).toEqual([]);
});

function writtenBy(command, deck, ...options) {
  const path = join(folder(), 'out.v');
  succeed(command, deck, '-o', path, ...options);
  return path;
}

test("a chain of packages writes the command's RTL, from every language", () => {
  const decks = Object.keys(DECKS).map((language) => [language, deckOf(language)]);
  const written = resultOf(`import { readFileSync } from 'node:fs';
    import { writeRtl } from '@decksmith/format-netlist';
    import { scheduleProcesses } from '@decksmith/schedule';
    import { unrollRoutines } from '@decksmith/unroll';
    export default await Promise.all(${JSON.stringify(decks)}.map(async ([language, name]) => {
      const { read } = await import('@decksmith/parser-' + language);
      const deck = read({ name, text: readFileSync(name, 'utf8') });
      return writeRtl(unrollRoutines(scheduleProcesses(deck.twoValued ?? deck.design).output).output);
    }));`);
  expect(written).toEqual(decks.map(([, deck]) => read(writtenBy('convert', deck))));
});

test("the manual's chain maps a CDL deck to a netlist that is proved equal to the command's", () => {
  const [, program] = /^```js chain\.js\n([^]*?)^```/m.exec(read(join(root, 'docs/packages.md')));
  const netlist = run(process.execPath, [file('chain.js', program, project), deckOf('cdl')]);
  const own = writtenBy('synth', deckOf('cdl'), '--effort', 'fast');
  expect(JSON.parse(succeed('verify', file('chain.v', netlist), own, '--json')).verdict).toBe('proved');
});

test("a fault is located, and is an instance of any package's error", () => {
  const faults = resultOf(`import { DiagnosticError, UsageError } from '@decksmith/source';
    import { read } from '@decksmith/parser-isps';
    import * as ddl from '@decksmith/parser-ddl';
    import { simulate } from '@decksmith/sim';
    import { translate } from '@decksmith/translate';
    const { design } = read({ name: 'a.isp', text: ${JSON.stringify(read(deckOf('isps')))} });
    const wire = ddl.read({ name: 'a.ddl', text: '<SY> S: <TE> A, Y. <BO> Y = A..' }).design;
    const jobs = [
      () => ddl.read({ name: 'a.ddl', text: '<SY> S: <TE> Y.\\n<BO> Y = B..' }),
      () => read('a.isp'),
      () => translate(design),
      () => simulate(wire, { inputs: [{ A: 2 }] }),
      () => simulate(wire, { inputs: [{ Y: 1 }] }),
      () => simulate(wire, {}),
    ];
    export default jobs.map((job) => {
      try { job(); } catch (error) { return [error instanceof DiagnosticError, error instanceof UsageError, error.message]; }
    });`);
  expect(faults).toEqual([
    [true, false, expect.stringMatching(/^a\.ddl:2:10: error\[[a-z-]+\]: .*\n +2 \| <BO> Y = B\.\./)],
    ...[
      /must be \{ name, text \}/,
      /has processes.*@decksmith\/schedule/,
      /2 does not fit A/,
      /Y is not an input/,
      /how long/,
    ].map((message) => [false, true, expect.stringMatching(message)]),
  ]);
});

test.each([
  ['parsers/cdl', 'only pnpm can pack @decksmith/parser-cdl'],
  ['apps/cli', '@decksmith/cli is a part of the product'],
])('npm pack in %s says what to do instead', (place, message) => {
  const cwd = join(root, 'packages', place);
  const { status, stderr } = spawnSync('npm', ['pack', '--dry-run'], { cwd, env: userEnv, encoding: 'utf8' });
  expect([status, stderr]).toEqual([2, expect.stringContaining(message)]);
});
