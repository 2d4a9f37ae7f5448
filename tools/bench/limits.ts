/** What a refusal costs, and how cost grows with the input below the limits. All times are CPU time of the whole command. */
import { truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { limits } from '@decksmith/source';
import { EXCESS } from '../decks/extreme/excess.ts';
import { LENGTH } from '../decks/extreme/length.ts';
import { type Shape, shape } from '../decks/extreme/shape.ts';
import { largeDeck } from '../decks/large-deck.ts';
import { type Measurement, runNode } from './measure.ts';

const seconds = ({ cpuSeconds }: Measurement): string => `${cpuSeconds.toFixed(2)} s`;
const megabytes = (run: Measurement): string => `${run.megabytes.toFixed(0)} MB`;
const titleOf = ({ extension, counts }: Shape): string => `.${extension} ${counts}`;

/** Statements in an input of the usual size. */
const USUAL = 300;

export function limitBenchmarks(command: string, scratch: string): Record<string, () => string[][]> {
  const at = (name: string): string => join(scratch, name);
  const write = ({ extension, text }: Shape, count: number): string => {
    writeFileSync(at(`input.${extension}`), text(count));
    return at(`input.${extension}`);
  };
  const reading = (path: string): string[] => {
    if (!path.endsWith('lib')) return ['check', path];
    writeFileSync(at('wire.bench'), 'INPUT(a)\nOUTPUT(y)\ny = NOT(a)\n');
    return ['synth', at('wire.bench'), '--lib', path];
  };

  function refusal(path: string): Measurement {
    const run = runNode([command, ...reading(path), '--diagnostics-file', '-'], true, [1, 2]);
    if (!/more than|at most|larger than|beyond|from \d+ to/.test(run.stdout))
      throw new Error(`the refusal of ${path} names no limit:\n${run.stdout}`);
    return run;
  }

  function refusals(): string[][] {
    writeFileSync(at('large.ddl'), '');
    truncateSync(at('large.ddl'), limits.fileBytes + 1);
    const size = refusal(at('large.ddl'));
    const rows = Object.entries(EXCESS).map(([limit, { shapes, count }]) => {
      const runs = shapes.map((one) => ({ ...refusal(write(one, count)), title: titleOf(one) }));
      const byTime = runs.toSorted((a, b) => b.cpuSeconds - a.cpuSeconds);
      const largest = runs.reduce((a, b) => (b.megabytes > a.megabytes ? b : a));
      const slowest = byTime.slice(0, 3).map((run) => `${run.title} ${seconds(run)}`);
      return [limit, `${runs.length}`, seconds(byTime[runs.length >> 1]!), megabytes(largest), slowest.join(', ')];
    });
    return [
      ['limit', 'inputs', 'median', 'most memory', 'slowest'],
      ['file', '1', seconds(size), megabytes(size), ''],
      ...rows,
    ];
  }

  /** Start-up is taken off before the ratio, or it would hide the growth. */
  function growth(title: string, input: Shape, usual: number, job: (path: string) => string[]): string[] {
    const [least, small, large] = [20, usual, 10 * usual].map((count) =>
      runNode([command, ...job(write(input, count))], true, [0], 'ignore'),
    ) as [Measurement, Measurement, Measurement];
    const ratio = (large.cpuSeconds - least.cpuSeconds) / Math.max(0.01, small.cpuSeconds - least.cpuSeconds);
    return [title, seconds(small), seconds(large), ratio.toFixed(0), megabytes(small), megabytes(large)];
  }

  const passes = (): [string, (path: string) => string[]][] => [
    ['translate', (path) => ['translate', path]],
    ['reference simulator', (path) => ['sim', path, '--cycles', '200', '--engine', 'reference']],
    ['compiled simulator', (path) => ['sim', path, '--cycles', '200', '--engine', 'compiled']],
    [
      'RTL, HOL and a saved file',
      (path) => ['convert', path, ...['v', 'ml', 'dsir'].flatMap((to) => ['-o', at(`out.${to}`)])],
    ],
    [
      'synth, with its check',
      (path) => ['synth', path, ...['v', 'edif', 'json'].flatMap((to) => ['-o', at(`out.${to}`)])],
    ],
    ['pla', (path) => ['pla', path, '--out-dir', at('arrays')]],
    ['verify', (path) => ['verify', path, path]],
  ];

  return {
    limits: refusals,
    growth: () => [
      ['', 'usual', 'ten times', 'ratio', 'usual', 'ten times'],
      ...LENGTH.map((input) => growth(titleOf(input), input, USUAL, reading)),
      ...passes().map(([title, job]) => growth(title, shape('ddl', 'lines', largeDeck), USUAL, job)),
    ],
  };
}
