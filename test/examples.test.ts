/** The projects in examples/, run as their READMEs say against the packed product. */
import { readdirSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { folder, read } from './support/files.ts';
import { describeWith } from './support/needs.ts';
import { userEnv } from './support/packed.ts';
import { run } from './support/run.ts';
import { example, toolIn } from './support/tools.ts';

const within = (cwd, more = {}) => ({
  cwd,
  env: { ...userEnv, PATH: join(cwd, 'node_modules/.bin') + delimiter + userEnv.PATH, ...more },
});

const contentsOf = (place) =>
  readdirSync(place, { recursive: true })
    .filter((name) => statSync(join(place, name)).isFile())
    .sort()
    .map((name) => [name, read(join(place, name))]);

describeWith(['make', 'yosys'], 'the Makefile', () => {
  test('feeds Yosys, and remakes only what a module library went into', () => {
    const project = example('make-yosys');
    const made = () => run('make', [], within(project)).match(/(?<=-o |write_json )[\w/.]+/g) ?? [];
    expect(made()).toEqual(['build/blinker.v', 'build/blinker.json', 'build/voter.v', 'build/voter.json']);
    const cells = Object.values(JSON.parse(read(join(project, 'build/blinker.json'))).modules.BLINKER.cells);
    expect(cells.filter(({ type }) => type.includes('DFF'))).toHaveLength(5);
    expect(cells.map(({ type }) => type)).toContain('$lut');

    expect(made()).toEqual([]);
    const later = statSync(join(project, 'build/voter.json')).mtimeMs / 1000 + 0.01;
    utimesSync(join(project, 'library/divider.ddl'), later, later);
    expect(made()).toEqual(['build/blinker.v', 'build/blinker.json']);
  });
});

test('turbo finds in its cache what another folder has built, and those are the bytes that it would build', () => {
  const cache = folder();
  const quiet = { TURBO_TELEMETRY_DISABLED: '1', TURBO_NO_UPDATE_NOTIFIER: '1', npm_config_update_notifier: 'false' };
  const turbo = (project, ...tasks) => {
    const args = ['run', ...tasks, '--cache-dir', cache, '--cache=local:rw', '--env-mode=loose', '--no-color'];
    return /Cached: +(\d+) cached, (\d+) total/
      .exec(run(toolIn(project, 'turbo'), args, within(project, quiet)))
      .slice(1);
  };
  const [first, second] = [example('turbo', 'turbo'), example('turbo', 'turbo')];
  expect(turbo(first, 'compare', 'fuses')).toEqual(['0', '3']);
  expect(turbo(second, 'compare', 'fuses')).toEqual(['3', '3']);
  const built = contentsOf(join(first, 'out'));
  expect(built.map(([name]) => name)).toEqual(expect.arrayContaining(['fuses/array1.jed', 'netlist/debounce.v']));
  expect(contentsOf(join(second, 'out'))).toEqual(built);

  const deck = join(second, 'decks/debounce.ddl');
  writeFileSync(deck, `${read(deck)}\n`);
  expect(turbo(second, 'netlist')).toEqual(['0', '1']);
  expect(contentsOf(join(second, 'out'))).toEqual(built);
});

test('jest tests a deck in CommonJS', () => {
  const project = example('jest', 'jest');
  const printed = run(toolIn(project, 'jest'), ['-i', '--json', '--cacheDirectory', folder()], within(project));
  expect(JSON.parse(printed)).toMatchObject({ numPassedTests: 3, numTotalTests: 3 });
});
