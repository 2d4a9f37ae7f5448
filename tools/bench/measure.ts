import { spawnSync } from 'node:child_process';

export interface Measurement {
  /** Wall clock. */
  readonly seconds: number;
  /** In all threads, the compiler's included. */
  readonly cpuSeconds: number;
  /** Peak resident memory. */
  readonly megabytes: number;
  readonly stdout: string;
}

/** Reports what was used on descriptor 3 as the process ends. */
const PROBE = `data:text/javascript,${encodeURIComponent(
  "import { writeSync } from 'node:fs'; import { isMainThread } from 'node:worker_threads'; if (isMainThread) process.on('exit', () => writeSync(3, JSON.stringify(process.resourceUsage())));",
)}`;

/** Runs Node with a bare environment, since settings such as extra certificates can triple its start-up. */
export function runNode(
  args: readonly string[],
  withMemory: boolean,
  statuses = [0],
  stdout: 'pipe' | 'ignore' = 'pipe',
): Measurement {
  const start = process.hrtime.bigint();
  const { status, output } = spawnSync(process.execPath, [...(withMemory ? ['--import', PROBE] : []), ...args], {
    env: {},
    encoding: 'utf8',
    stdio: ['ignore', stdout, 'pipe', 'pipe'],
    maxBuffer: 1 << 28,
  });
  const seconds = Number(process.hrtime.bigint() - start) / 1e9;
  if (!statuses.includes(status!)) throw new Error(`node ${args.join(' ')} failed:\n${output[2] ?? ''}`);
  const {
    maxRSS = NaN,
    userCPUTime = NaN,
    systemCPUTime = NaN,
  } = JSON.parse(output[3] || '{}') as Partial<NodeJS.ResourceUsage>;
  return {
    seconds,
    cpuSeconds: (userCPUTime + systemCPUTime) / 1e6,
    megabytes: maxRSS / 1024,
    stdout: output[1] ?? '',
  };
}

/** Runs another program, which may fail. The shell reports the CPU time of its children in its second line. */
export function runProgram(program: string, args: readonly string[]): { stdout: string; cpuSeconds: number } {
  const { output } = spawnSync('bash', ['-c', '"$@"; times >&3', 'bash', program, ...args], {
    encoding: 'utf8',
    stdio: ['ignore', 'pipe', 'pipe', 'pipe'],
    maxBuffer: 1 << 28,
  });
  const times = [...output[3]!.split('\n')[1]!.matchAll(/(\d+)m([\d.]+)s/g)];
  return {
    stdout: output[1] ?? '',
    cpuSeconds: times.reduce((sum, [, minutes, seconds]) => sum + 60 * Number(minutes) + Number(seconds), 0),
  };
}

const median = (values: readonly number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1]!;

/** The medians for some commands, which take turns so that a busy moment falls on all alike. */
export function compare(commands: readonly (readonly string[])[], rounds: number, withMemory = false): Measurement[] {
  const runs = Array.from({ length: rounds }, () => commands.map((args) => runNode(args, withMemory)));
  return commands.map((_, index) => ({
    seconds: median(runs.map((run) => run[index]!.seconds)),
    cpuSeconds: median(runs.map((run) => run[index]!.cpuSeconds)),
    megabytes: median(runs.map((run) => run[index]!.megabytes)),
    stdout: runs[0]![index]!.stdout,
  }));
}
