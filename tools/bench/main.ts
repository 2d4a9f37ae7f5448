// npm run bench -- [startup] [scale] [quality]: the figures of docs/benchmarks.md.
import { existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { columns } from '@decksmith/source';
import { largeDeck } from '../decks/large-deck.ts';
import { compare, runNode } from './measure.ts';

const COMMAND = 'dist/decksmith.cjs';
const corpus = join(process.env.DECKSMITH_CORPUS ?? '../shared', 'corpus/ddl');
const scratch = mkdtempSync(join(tmpdir(), 'decksmith-bench-'));
const output = ['-o', join(scratch, 'netlist.v')];
const ratio = (a: number, b: number): string => (a / b).toFixed(1);

function startup(): string[][] {
  const empty = join(scratch, 'empty.js');
  writeFileSync(empty, '');
  const [bare, synth] = compare([[empty], [COMMAND, 'synth', join(corpus, 'multiplier.ddl'), ...output]], 21);
  const milliseconds = (seconds: number): string => `${(1000 * seconds).toFixed(0)} ms`;
  return [
    ['bare Node', 'synth of the multiplier, checked', 'ratio'],
    [milliseconds(bare!.seconds), milliseconds(synth!.seconds), ratio(synth!.seconds, bare!.seconds)],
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

function quality(): string[][] {
  const decks = [
    ['complementer', '--observe', 'R,C,S,T'],
    ['multiplier', '--observe', 'A,B,DONE'],
    ['sum-of-products'],
  ];
  const rows = decks.map(([name, ...options]) => {
    const json = <Result>(...job: string[]): Result =>
      JSON.parse(
        runNode([COMMAND, ...job, join(corpus, `${name!}.ddl`), ...options, '--json'], false).stdout,
      ) as Result;
    const { area, cells } = json<{ area: number; cells: number }>('synth', '--reset', 'none');
    const { arrays } = json<{ arrays: { terms: number }[] }>('pla', '--out-dir', join(scratch, name!));
    return [name!, `${cells}`, `${area}`, `${arrays.length}`, `${arrays.reduce((sum, { terms }) => sum + terms, 0)}`];
  });
  return [['deck', 'cells', 'mils', 'arrays', 'terms'], ...rows];
}

const asked = process.argv.slice(2);
console.log(`Node ${process.version} on ${cpus().length} x ${cpus()[0]?.model ?? 'unknown'}`);
try {
  for (const [name, run] of Object.entries({ startup, scale, quality })) {
    if (asked.length && !asked.includes(name)) continue;
    const isSkipped = name !== 'scale' && !existsSync(corpus);
    console.log(
      isSkipped ? `\n${name}: skipped, since the corpus is absent` : `\n${name}\n${columns(run(), '  ').join('\n')}`,
    );
  }
} finally {
  rmSync(scratch, { recursive: true });
}
