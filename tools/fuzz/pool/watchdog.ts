import { Worker } from 'node:worker_threads';

export interface Bounds {
  /** Of CPU, for one trial. */
  readonly seconds: number;
  readonly megabytes: number;
}

/**
 * Ends this process when it passes a bound, with the reason on standard error.
 * @returns What to call as each trial starts.
 */
export function startWatchdog(bounds: Bounds): () => void {
  const started = new Int32Array(new SharedArrayBuffer(4));
  new Worker(`(${watch.toString()})()`, { eval: true, workerData: { ...bounds, started } }).unref();
  return () => void Atomics.add(started, 0, 1);
}

/** Runs on a thread of its own, from its text, so it can use nothing else of this file. */
async function watch(): Promise<void> {
  const [threads, { writeSync }] = await Promise.all([import('node:worker_threads'), import('node:fs')]);
  const { seconds, megabytes, started } = threads.workerData as Bounds & { started: Int32Array };
  const end = (reason: string): void => {
    writeSync(2, `${reason}\n`);
    process.kill(process.pid, 'SIGKILL');
  };
  let seen = { count: -1, at: 0 };
  setInterval(() => {
    const { user, system } = process.cpuUsage();
    const now = { count: Atomics.load(started, 0), at: (user + system) / 1e6 };
    if (now.count !== seen.count) seen = now;
    if (now.at - seen.at > seconds) end(`it hangs: no end after ${seconds} s`);
    if (process.memoryUsage.rss() > megabytes * 2 ** 20) end(`it takes more than ${megabytes} MB`);
  }, 100);
}
