/** Shares tasks among threads. Each takes the next from a common counter, largest file first; this thread works too. */
import { createRequire } from 'node:module';
import type * as V8 from 'node:v8';
import type * as Threads from 'node:worker_threads';
import { EXIT } from './invocation.ts';
import { type Outcome, perform, type Task } from './minimize-task.ts';

interface Share {
  readonly tasks: readonly Task[];
  readonly order: readonly number[];
  readonly counter: Int32Array;
}

/** Node's modules are loaded only when they are needed, since most commands have no use for them. */
const load = <Module>(name: string): Module => createRequire(process.execPath)(name) as Module;
const threads = (): typeof Threads => load('node:worker_threads');

/** Every thread compiles the code for itself. For short tasks, less inlining saves more of that than it costs. */
const LESS_INLINING = '--max-inlined-bytecode-size-cumulative=100';

function work({ tasks, order, counter }: Share, deliver: (index: number, outcome: Outcome) => void): void {
  for (let at; (at = Atomics.add(counter, 0, 1)) < order.length;) deliver(order[at]!, perform(tasks[order[at]!]!));
}

/** @param script The file that starts the command, and calls `serve` in a worker. Without one, there are no workers. */
export function runTasks(
  tasks: readonly Task[],
  count: number,
  script: string | undefined,
): Outcome[] | Promise<Outcome[]> {
  const helpers = Math.min(count, tasks.length) - 1;
  if (script === undefined || helpers < 1) return tasks.map(perform);
  if (tasks.every(({ flags }) => flags.effort !== 'best' && !flags.exact))
    load<typeof V8>('node:v8').setFlagsFromString(LESS_INLINING);
  const order = [...tasks.keys()].sort((a, b) => tasks[b]!.bytes.length - tasks[a]!.bytes.length);
  const share: Share = { tasks, order, counter: new Int32Array(new SharedArrayBuffer(4)) };
  const outcomes = new Map<number, Outcome>();
  let fault = 'it ended early';
  const ends = Array.from({ length: helpers }, () => {
    const worker = new (threads().Worker)(script, { workerData: share, argv: [WORKER] });
    worker.on('message', ([index, outcome]: [number, Outcome]) => outcomes.set(index, outcome));
    worker.on('error', (error) => (fault = error.message));
    return new Promise((resolve) => worker.on('exit', resolve));
  });
  work(share, (index, outcome) => outcomes.set(index, outcome));
  const lost = ({ path }: Task): Outcome => ({
    status: EXIT.internal,
    messages: `decksmith: internal error: the thread for ${path} failed: ${fault}\n`,
  });
  return Promise.all(ends).then(() => tasks.map((task, index) => outcomes.get(index) ?? lost(task)));
}

/** A worker's only argument. No shell can pass it. */
export const WORKER = '\0worker';

export function serve(): void {
  const { workerData, parentPort } = threads() as { workerData: Share; parentPort: Threads.MessagePort };
  work(workerData, (index, outcome) => parentPort.postMessage([index, outcome]));
}
