import { type ChildProcess, fork } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import type { Batch, Fault, Tally } from './batch.ts';
import type { Orders } from './serve.ts';

/** Most of what a reader makes dies young, and helper threads would only add to the time of CPU. */
const NODE_OPTIONS = ['--max-semi-space-size=32', '--single-threaded-gc'];

/** A process that is given batches, and is started again when a mutant has ended it. */
export class Job {
  private child: ChildProcess | undefined;

  /** @param script Calls `serve` with the orders that are its argument, if it has a parent to report to. */
  constructor(
    private readonly script: string,
    private readonly orders: Orders,
  ) {}

  run(batch: Batch): Promise<Tally | Fault> {
    const { progressFile } = this.orders;
    writeFileSync(progressFile, '');
    const child = (this.child ??= fork(this.script, [JSON.stringify(this.orders)], {
      execArgv: NODE_OPTIONS,
      stdio: ['ignore', 'inherit', 'pipe', 'ipc'],
    }));
    return new Promise((resolve, reject) => {
      let lastWords = '';
      child.stderr!.removeAllListeners('data').on('data', (text) => (lastWords += String(text)));
      child.removeAllListeners('close').once('close', (status, signal) => {
        this.child = undefined;
        const progress = readFileSync(progressFile);
        const text = lastWords.trim() || `the process ended with ${signal ?? status}`;
        if (progress.length) resolve({ mutant: progress.readDoubleLE(), text });
        else reject(new Error(`${batch.reader} could not start: ${text}`));
      });
      child.once('message', (tally) => resolve(tally as Tally)).send(batch);
    });
  }

  end(): void {
    this.child?.removeAllListeners('close').kill();
  }
}
