/** Output is the same whatever the folder, the clock, the locale, the threads, and what the process did before. */
import { cpSync } from 'node:fs';
import { basename, join } from 'node:path';
import { file, folder } from './support/files.ts';
import { root } from './support/needs.ts';
import { CONFIG, contentsOf, project, shipped } from './support/project.ts';

const DECKS = ['ddl/counter.ddl', 'ella/sampler.ella'];
const [TABLE, MICROPROGRAM] = ['pla/segments.pla', 'fmsim/gcd.fmsim'];
const at = (suffix) => `out/{pipeline}/{name}${suffix}`;
const step = (command, output, options = {}) => ({ command, output, options, stdout: at('.log') });
const as = (extensions) => extensions.split(' ').map((extension) => at(`.${extension}`));
const effort = 'fast';

const OF_DECKS = {
  translate: step('translate'),
  rtl: step('convert', as('v ml dsir')),
  cells: step('synth', as('v blif edif json aig aag bench dot csv ml cadat genlib dsir'), {
    effort,
    testbench: at('.tb.v'),
    depfile: at('.d'),
  }),
  sim: step('sim', undefined, { cycles: 8, vcd: at('.vcd') }),
};
const OF_ONE = {
  gal: step('pla', at(''), { effort, device: 'GAL22V10', reset: 'sync' }),
  report: step('report', at('.html'), { effort }),
  draw: step('draw', undefined, { effort, view: 'schematic', 'out-dir': at('') }),
};
const OF_TABLE = { minimize: step('minimize', at('.pld')), fpla: step('pla', at(''), { effort, device: '82S100' }) };
const OF_MICROPROGRAM = { rom: step('rom', as('txt mem hex bin')) };

function outputs(place, isReversed, jobs, env) {
  const ordered = (list) => (isReversed ? list.toReversed() : list);
  const groups = [
    [DECKS, OF_DECKS],
    [DECKS.slice(0, 1), OF_ONE],
    [[TABLE], OF_TABLE],
    [[MICROPROGRAM], OF_MICROPROGRAM],
  ];
  for (const name of [...DECKS, TABLE, MICROPROGRAM]) cpSync(join(root, 'fixtures', name), join(place, basename(name)));
  const decks = ordered(groups).map(([files, pipelines]) => ({
    files: ordered(files).map((name) => basename(name)),
    pipelines: ordered(Object.keys(pipelines)),
  }));
  const pipelines = Object.assign({}, ...groups.map(([, some]) => some));
  project({ [CONFIG]: { version: 1, decks, pipelines } }, place);
  expect(shipped(folder(), ['build', place, '--jobs', jobs], env)).toMatchObject({ status: 0 });
  return contentsOf(join(place, 'out'));
}

test('two builds with nothing in common but their files give the same bytes', () => {
  const later = file(
    'later.cjs',
    'globalThis.Date = class extends Date { constructor(...a) { super(...(a.length ? a : [4e12])); } };',
  );
  const first = outputs(folder(), false, '1', { TZ: 'UTC', LC_ALL: 'C' });
  const second = outputs(join(folder(), 'an other', 'é'), true, '2', {
    TZ: 'Pacific/Kiritimati',
    LC_ALL: 'tr_TR.UTF-8',
    NODE_OPTIONS: `--require ${later}`,
  });
  expect(Object.keys(first).length).toBeGreaterThan(60);
  expect(Object.keys(second)).toEqual(Object.keys(first));
  expect(Object.keys(first).filter((name) => first[name] !== second[name])).toEqual([]);
});
