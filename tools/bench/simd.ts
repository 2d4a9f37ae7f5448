/** Three ways to run a graph on many patterns. Each run has a process of its own, so that compiling is counted. */
import { basename, extname, join } from 'node:path';
import { runNode } from './measure.ts';

const CIRCUITS = [
  'iscas85/c17.bench',
  'iscas85/c432.bench',
  'iscas85/c7552.bench',
  'iscas89/s38417.bench',
  'epfl/mem_ctrl.aig',
  'epfl/hyp.aig',
];
const WAYS = ['words', 'interpreted', 'compiled'];
/** The most that the check takes, and sixteen times that. */
const PATTERNS = [2 ** 16, 2 ** 20];
const ROUNDS = 3;

interface Result {
  readonly nodes: number;
  readonly milliseconds: number;
  readonly digest: number;
}

export function simdBenchmarks(benchmarks: string): Record<string, () => string[][]> {
  const row = (circuit: string, patterns: number): string[] => {
    const job = ['tools/build/run-typescript.js', 'tools/bench/simd-run.ts', join(benchmarks, circuit), `${patterns}`];
    const rounds = Array.from({ length: ROUNDS }, () =>
      WAYS.map((way) => JSON.parse(runNode([...job, way], false).stdout) as Result),
    );
    if (new Set(rounds.flat().map(({ digest }) => digest)).size > 1) throw new Error(`the ways differ on ${circuit}`);
    const times = WAYS.map((_, way) => Math.min(...rounds.map((round) => round[way]!.milliseconds)).toFixed(1));
    return [basename(circuit, extname(circuit)), `${rounds[0]![0]!.nodes}`, `${patterns}`, ...times];
  };
  return {
    simd: () => [
      ['circuit', 'nodes', 'patterns', ...WAYS.map((way) => `${way}, ms`)],
      ...PATTERNS.flatMap((patterns) =>
        CIRCUITS.filter((name) => patterns === PATTERNS[0] || !name.includes('hyp')).map((circuit) =>
          row(circuit, patterns),
        ),
      ),
    ],
  };
}
