import type { Answer, Request } from '../messages.ts';

const MOST_SECONDS = 60;

/** Runs one request at a time in a worker. A job cannot be interrupted, so a stale or long one ends with its worker. */
export class Runner {
  private worker: Worker | undefined;
  /** Set while a run goes on. */
  private deadline: number | undefined;

  constructor(private readonly onAnswer: (answer: Answer) => void) {}

  run(request: Request): void {
    this.cancel();
    this.worker ??= this.start();
    this.worker.postMessage(request);
    const problem = `The run was ended after ${MOST_SECONDS} seconds. Try less effort, or the command, which has no limit.`;
    this.deadline = setTimeout(() => this.giveUp(problem), 1000 * MOST_SECONDS);
  }

  cancel(): void {
    if (this.deadline !== undefined) this.end();
  }

  private start(): Worker {
    const worker = new Worker('worker.js');
    worker.onmessage = ({ data }: MessageEvent<Answer>) => {
      if (worker !== this.worker) return;
      this.clearDeadline();
      this.onAnswer(data);
    };
    worker.onerror = ({ message }) => {
      if (worker === this.worker) this.giveUp(`The toolchain stopped: ${message || 'worker.js could not be loaded'}`);
    };
    return worker;
  }

  private giveUp(problem: string): void {
    this.end();
    this.onAnswer({ problem });
  }

  private end(): void {
    this.clearDeadline();
    this.worker?.terminate();
    this.worker = undefined;
  }

  private clearDeadline(): void {
    clearTimeout(this.deadline);
    this.deadline = undefined;
  }
}
