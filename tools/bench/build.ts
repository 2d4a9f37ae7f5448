/** `decksmith build` on many small decks, beside a command for each. */
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { randomDeck } from '../decks/random-deck.ts';
import { type Measurement, runNode } from './measure.ts';

const DECKS = 200;
/** The separate commands run in so many parts with a build after each, so that a busy moment falls on both. */
const ROUNDS = 3;

export function buildBenchmark(command: string, scratch: string): string[][] {
  const at = (...steps: string[]): string => join(scratch, 'archive', ...steps);
  const names = Array.from({ length: DECKS }, (_, seed) => `deck${seed}`);
  mkdirSync(at('decks'), { recursive: true });
  names.forEach((name, seed) => writeFileSync(at('decks', `${name}.ddl`), randomDeck(seed)));
  const pipelines = { netlist: { command: 'synth', output: 'built/{name}.v' } };
  writeFileSync(at('decksmith.config.json'), JSON.stringify({ version: 1, decks: ['decks/*.ddl'], pipelines }));

  const build = (result: 'built' | 'skipped', ...options: string[]): Measurement => {
    const run = runNode([command, 'build', at(), '--json', ...options], true);
    if ((JSON.parse(run.stdout) as Record<string, number>)[result] !== DECKS) throw new Error(`not all were ${result}`);
    return run;
  };
  const separate = { seconds: 0, cpuSeconds: 0 };
  const [builds, rebuilds]: [Measurement[], Measurement[]] = [[], []];
  for (let round = 0; round < ROUNDS; round++) {
    for (const name of names.filter((_, index) => index % ROUNDS === round)) {
      const run = runNode([command, 'synth', at('decks', `${name}.ddl`), '-o', at('separate', `${name}.v`)], true);
      separate.seconds += run.seconds;
      separate.cpuSeconds += run.cpuSeconds;
    }
    builds.push(build('built', '--force'));
    rebuilds.push(build('skipped'));
  }
  for (const name of names)
    if (!readFileSync(at('built', `${name}.v`)).equals(readFileSync(at('separate', `${name}.v`))))
      throw new Error(`the build's ${name}.v differs from the command's`);

  const median = (runs: Measurement[]): Measurement => runs.toSorted((a, b) => a.seconds - b.seconds)[ROUNDS >> 1]!;
  const rows = [
    [`${DECKS} commands`, separate],
    ['build', median(builds)],
    ['build, with no change', median(rebuilds)],
  ] as const;
  return [
    ['', 'wall clock', 'CPU', 'of the row above'],
    ...rows.map(([name, { seconds, cpuSeconds }], index) => [
      name,
      `${seconds.toFixed(2)} s`,
      `${cpuSeconds.toFixed(2)} s`,
      index ? `1/${(rows[index - 1]![1].seconds / seconds).toFixed(1)}` : '',
    ]),
  ];
}
