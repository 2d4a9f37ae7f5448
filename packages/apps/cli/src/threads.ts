/**
 * Shares tasks among threads. Each takes the next from a common counter, so that none waits for a message. A worker
 * that dies loses only the task in hand, and another takes its place.
 */
import type * as Threads from 'node:worker_threads';
import { builtin } from './builtin.ts';

const threads = (): typeof Threads => builtin('node:worker_threads');

export const threadId = (): number => threads().threadId;

/** Tasks, outcomes, the context and notes are plain data. */
export interface Job<Task, Outcome, Context = undefined, Note = never> {
  /** How a worker finds it. */
  readonly name: string;
  /** @param note Tells the first thread what it should know even if this one dies. */
  perform(task: Task, context: Context, note: (note: Note) => void): Outcome | Promise<Outcome>;
}

export interface Sharing<Task, Outcome, Context, Note> {
  /** They are started in this order. */
  readonly tasks: readonly Task[];
  readonly context: Context;
  /** The file that starts the command, and calls `serve` in a worker. Without one, this thread does everything. */
  readonly script: string | undefined;
  readonly workers: number;
  /** Whether this thread works too. It then hears from no other until it has finished. */
  readonly joinsIn?: boolean;
  /** Ends the workers. Tasks that they were doing are lost, and the rest have no outcome. */
  readonly signal?: AbortSignal | undefined;
  deliver(index: number, outcome: Outcome): void;
  /** The outcome of a task whose thread died. */
  lost(task: Task, reason: string, notes: readonly Note[]): Outcome;
}

interface Share<Task, Context> {
  readonly job: string;
  readonly tasks: readonly Task[];
  readonly context: Context;
  readonly counter: Int32Array;
  /** The index of this thread's latest task. */
  readonly inHand: Int32Array;
}

type Report<Outcome, Note> = { readonly index: number; readonly outcome: Outcome } | { readonly note: Note };

const sharedNumber = (value: number): Int32Array => new Int32Array(new SharedArrayBuffer(4)).fill(value);

async function work<Task, Outcome, Context, Note>(
  job: Job<Task, Outcome, Context, Note>,
  { tasks, context, counter, inHand }: Share<Task, Context>,
  tell: (report: Report<Outcome, Note>) => void,
): Promise<void> {
  for (let index; (index = Atomics.add(counter, 0, 1)) < tasks.length;) {
    Atomics.store(inHand, 0, index);
    tell({ index, outcome: await job.perform(tasks[index]!, context, (note) => tell({ note })) });
  }
}

export async function shareTasks<Task, Outcome, Context, Note>(
  job: Job<Task, Outcome, Context, Note>,
  sharing: Sharing<Task, Outcome, Context, Note>,
): Promise<void> {
  const { tasks, context, script, signal } = sharing;
  const counter = sharedNumber(0);
  const newShare = (): Share<Task, Context> => ({ job: job.name, tasks, context, counter, inHand: sharedNumber(-1) });
  const undone = new Set(tasks.keys());
  const deliver = (index: number, outcome: Outcome): void =>
    void (undone.delete(index) && sharing.deliver(index, outcome));
  const running = new Set<Threads.Worker>();
  const stop = (): void => {
    Atomics.store(counter, 0, tasks.length);
    for (const worker of running) void worker.terminate();
  };
  let reason = '';

  /** Gives whether the worker took any task. One that could not start would fail again. */
  const runWorker = (): Promise<boolean> =>
    new Promise((resolve) => {
      const share = newShare();
      const worker = new (threads().Worker)(script!, { workerData: share, argv: [WORKER] });
      let notes: Note[] = [];
      let fault: string | undefined;
      running.add(worker);
      worker.on('message', (report: Report<Outcome, Note>) => {
        if ('note' in report) return void notes.push(report.note);
        notes = [];
        deliver(report.index, report.outcome);
      });
      worker.on('error', (error: unknown) => (fault = error instanceof Error ? error.message : String(error)));
      worker.on('exit', (code) => {
        running.delete(worker);
        reason = fault ?? `it ended early, with status ${code}`;
        const index = Atomics.load(share.inHand, 0);
        if (undone.has(index)) deliver(index, sharing.lost(tasks[index]!, reason, notes));
        resolve(index >= 0);
      });
    });
  const keepWorker = async (): Promise<void> => {
    while (Atomics.load(counter, 0) < tasks.length && (await runWorker()));
  };

  if (signal?.aborted) return;
  signal?.addEventListener('abort', stop);
  const ends = Array.from({ length: script === undefined ? 0 : sharing.workers }, keepWorker);
  if (sharing.joinsIn || script === undefined)
    ends.push(work(job, newShare(), (report) => 'index' in report && deliver(report.index, report.outcome)));
  await Promise.all(ends);
  signal?.removeEventListener('abort', stop);
  if (!signal?.aborted) for (const index of undone) deliver(index, sharing.lost(tasks[index]!, reason, []));
}

/** A worker's only argument. No shell can pass it. */
export const WORKER = '\0worker';

export async function serve(jobs: readonly Job<never, unknown, never, unknown>[]): Promise<void> {
  const { workerData, parentPort } = threads() as { workerData: Share<never, never>; parentPort: Threads.MessagePort };
  const job = jobs.find(({ name }) => name === workerData.job)!;
  await work(job, workerData, (report) => parentPort.postMessage(report));
  // A timer that a plug-in left running would keep the thread, and so the command, alive.
  process.exit();
}
