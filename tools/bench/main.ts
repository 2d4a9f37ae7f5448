// npm run bench -- [NAME]...: the figures of docs/benchmarks.md. Without a name, all but those at the best effort.
import { existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { columns } from '@decksmith/source';
import { largeDeck } from '../decks/large-deck.ts';
import { buildBenchmark } from './build.ts';
import { limitBenchmarks } from './limits.ts';
import { compare, runNode } from './measure.ts';
import { minimizeBenchmarks } from './minimize.ts';
import { proofBenchmarks } from './proof.ts';
import { simdBenchmarks } from './simd.ts';
import { simulationBenchmarks } from './simulation.ts';
import { REPORT_DECKS, synthesisBenchmarks } from './synthesis.ts';

const COMMAND = 'dist/decksmith.cjs';
const shared = process.env.DECKSMITH_CORPUS ?? '../shared';
const corpus = join(shared, 'corpus/ddl');
const scratch = mkdtempSync(join(tmpdir(), 'decksmith-bench-'));
const output = ['-o', join(scratch, 'netlist.v')];
const ratio = (a: number, b: number): string => (a / b).toFixed(1);

function startup(): string[][] {
  const empty = join(scratch, 'empty.js');
  writeFileSync(empty, '');
  const efforts = ['default', 'fast'];
  const jobs = efforts.map((effort) => [
    COMMAND,
    'synth',
    join(corpus, 'multiplier.ddl'),
    '--effort',
    effort,
    ...output,
  ]);
  const [bare, ...runs] = compare([[empty], ...jobs], 21);
  const milliseconds = (seconds: number): string => `${(1000 * seconds).toFixed(0)} ms`;
  return [
    ['effort', 'bare Node', 'synth of the multiplier, checked', 'ratio'],
    ...runs.map(({ seconds }, at) => [
      efforts[at]!,
      milliseconds(bare!.seconds),
      milliseconds(seconds),
      ratio(seconds, bare!.seconds),
    ]),
  ];
}

function scale(): string[][] {
  const decks = [1000, 10_000].map((lines) => {
    const path = join(scratch, `ring${lines}.ddl`);
    writeFileSync(path, largeDeck(lines));
    return path;
  });
  const jobs = [
    ['check'],
    ['translate'],
    ['sim', '--cycles', '1000'],
    ['convert', ...output],
    ['synth', ...output],
    ['pla', '--out-dir', scratch],
  ];
  const rows = jobs.map((job) => {
    const [small, large] = compare(
      decks.map((deck) => [COMMAND, ...job, deck]),
      3,
      true,
    );
    const times = [small!.seconds, large!.seconds] as const;
    const sizes = [small!.megabytes, large!.megabytes] as const;
    return [
      job[0]!,
      ...times.map((time) => `${time.toFixed(2)} s`),
      ratio(times[1], times[0]),
      ...sizes.map((size) => `${size.toFixed(0)} MB`),
      ratio(sizes[1], sizes[0]),
    ];
  });
  return [['command', '1,000 lines', '10,000 lines', 'ratio', '1,000 lines', '10,000 lines', 'ratio'], ...rows];
}

const json = <Result>(...job: string[]): Result =>
  JSON.parse(runNode([COMMAND, ...job, '--json'], false).stdout) as Result;

function arrays(): string[][] {
  const jobs = [
    ...REPORT_DECKS.map(([name, ...options]) => [name!, join(corpus, `${name!}.ddl`), ...options]),
    ['multiplier, control', join(corpus, 'multiplier.ddl'), '--scope', 'control'],
    ['C64', join(shared, 'benchmarks/jedec/906114-01.dataio.jed')],
  ];
  const targets = [['--limits', '16x48x8'], ...['82S100', 'GAL16V8', 'GAL22V10'].map((device) => ['--device', device])];
  const rows = jobs.map(([name, ...job]) => [
    name!,
    ...targets.map((target) => {
      const result = json<{ arrays: { terms: number }[] }>('pla', ...job, ...target, '--out-dir', scratch);
      return `${result.arrays.length} / ${result.arrays.reduce((sum, { terms }) => sum + terms, 0)}`;
    }),
  ]);
  return [['arrays / terms', ...targets.map(([, name]) => name!)], ...rows];
}

const asked = process.argv.slice(2);
console.log(`Node ${process.version} on ${cpus().length} x ${cpus()[0]?.model ?? 'unknown'}`);
try {
  for (const [name, run] of Object.entries({
    startup,
    scale,
    arrays,
    build: () => buildBenchmark(COMMAND, scratch),
    ...limitBenchmarks(COMMAND, scratch),
    ...synthesisBenchmarks(COMMAND, shared, scratch),
    ...simdBenchmarks(join(shared, 'benchmarks')),
    ...simulationBenchmarks(COMMAND, shared, scratch),
    ...proofBenchmarks(COMMAND, shared, scratch),
    ...minimizeBenchmarks(COMMAND, join(shared, 'benchmarks'), scratch),
  })) {
    if (asked.length ? !asked.includes(name) : name.endsWith('best')) continue;
    const isSkipped = !['scale', 'build', 'limits', 'growth'].includes(name) && !existsSync(corpus);
    console.log(
      isSkipped ? `\n${name}: skipped, since the corpus is absent` : `\n${name}\n${columns(run(), '  ').join('\n')}`,
    );
  }
} finally {
  rmSync(scratch, { recursive: true });
}
