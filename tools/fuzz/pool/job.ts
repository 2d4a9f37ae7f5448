import { type ChildProcess, fork } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import type { Orders } from './serve.ts';

/** Numbered trials. `end` is exclusive. */
export interface Range {
  readonly first: number;
  readonly end: number;
}

/** A trial that ended its process, and why. */
export interface Death {
  readonly trial: number;
  readonly text: string;
}

/** Most of what a trial makes dies young, and helper threads would only add to the time of CPU. */
const NODE_OPTIONS = ['--max-semi-space-size=32', '--single-threaded-gc'];

/** A process that is given batches, and is started again when a trial has ended it. */
export class Job {
  private child: ChildProcess | undefined;

  /** @param script Calls `serveBatches` with the orders that are its argument, if it has a parent to report to. */
  constructor(
    private readonly script: string,
    private readonly orders: Orders,
  ) {}

  run<Result>(batch: Range): Promise<{ readonly result: Result } | Death> {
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
        if (progress.length) resolve({ trial: progress.readDoubleLE(), text });
        else reject(new Error(`${JSON.stringify(batch)} could not start: ${text}`));
      });
      child.once('message', (answer) => resolve(answer as { result: Result })).send(batch);
    });
  }

  end(): void {
    this.child?.removeAllListeners('close').kill();
  }
}
