/** The minimizer beside Espresso, on Berkeley's 145 examples. */
import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { compare, type Measurement, runNode } from './measure.ts';

interface FileResult {
  readonly terms: number;
  readonly literals: number;
  readonly minimum?: boolean;
  readonly lowerBound?: number;
}

const PEER = 'espresso-logic-minimizer';
const PROOF_SECONDS = 10;

/** The peer is compiled from C, so it is installed only when it is to be measured. */
function peerPath(): string {
  const prefix = resolve('node_modules/.cache/decksmith/peer');
  const path = join(prefix, 'node_modules', PEER);
  if (!existsSync(path))
    execFileSync('npm', ['install', '--silent', '--prefix', prefix, `${PEER}@2.0.3`], { stdio: 'inherit' });
  return path;
}

const resultsOf = ({ stdout }: Measurement): FileResult[] => (JSON.parse(stdout) as { files: FileResult[] }).files;
const total = (results: readonly FileResult[], key: 'terms' | 'literals'): string =>
  `${results.reduce((sum, result) => sum + result[key], 0)}`;

export function minimizeBenchmarks(
  command: string,
  benchmarks: string,
  scratch: string,
): Record<string, () => string[][]> {
  const paths = (): string[] =>
    ['math', 'indust', 'random'].flatMap((group) =>
      readdirSync(join(benchmarks, 'pla', group))
        .sort()
        .map((name) => join(benchmarks, 'pla', group, name)),
    );
  const ours = (...options: string[]): string[] => [
    command,
    'minimize',
    ...paths(),
    '--out-dir',
    scratch,
    '--json',
    ...options,
  ];
  const nameOf = (at: number): string => basename(paths()[at]!, '.pla');

  const beside = (runs: readonly (readonly string[])[], rounds: number): string[][] => {
    const measured = compare(
      [['tools/bench/espresso.cjs', peerPath(), ...paths()], ...runs.map((options) => ours(...options))],
      rounds,
      true,
    );
    const peer = resultsOf(measured[0]!);
    const rows = measured.map((run, at) => {
      const results = resultsOf(run);
      const worse = results.flatMap(({ terms }, file) => (terms > peer[file]!.terms ? [nameOf(file)] : []));
      const times = [
        `${run.cpuSeconds.toFixed(1)} s`,
        (run.cpuSeconds / measured[0]!.cpuSeconds).toFixed(2),
        `${run.seconds.toFixed(1)} s`,
      ];
      return [
        runs[at - 1]?.join(' ') ?? 'Espresso',
        total(results, 'terms'),
        total(results, 'literals'),
        ...times,
        `${run.megabytes.toFixed(0)} MB`,
        worse.join(' '),
      ];
    });
    return [['run', 'cubes', 'literals', 'CPU', 'ratio', 'wall', 'memory', 'worse than Espresso'], ...rows];
  };

  const exact = (): string[][] => {
    const runs = paths().map((path) => runNode([command, 'minimize', path, '--exact', '--json'], true));
    const results = runs.map((run) => resultsOf(run)[0]!);
    const open = results.flatMap(({ minimum, lowerBound, terms }, at) =>
      minimum ? [] : [`${nameOf(at)} ${lowerBound!}-${terms}`],
    );
    const proved = results.filter(({ minimum }, at) => minimum && runs[at]!.seconds <= PROOF_SECONDS).length;
    const most = (key: 'seconds' | 'megabytes'): number => Math.max(...runs.map((run) => run[key]));
    return [
      [`proved in ${PROOF_SECONDS} s`, 'cubes', 'longest run', 'memory', 'not proved'],
      [
        `${proved}`,
        total(results, 'terms'),
        `${most('seconds').toFixed(1)} s`,
        `${most('megabytes').toFixed(0)} MB`,
        open.join(', '),
      ],
    ];
  };

  return {
    minimize: () =>
      beside(
        [
          ['--effort', 'default'],
          ['--effort', 'default', '--jobs', '1'],
          ['--effort', 'fast'],
        ],
        5,
      ),
    exact,
    best: () => beside([['--effort', 'best']], 1),
  };
}
