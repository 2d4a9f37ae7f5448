/** A process of the pool. It may die at any trial, so it keeps that one's number in a file. */
import { openSync, writeSync } from 'node:fs';
import { type Bounds, startWatchdog } from './watchdog.ts';

export interface Orders extends Bounds {
  readonly progressFile: string;
}

/** All times are of CPU, so that a busy machine changes no verdict. */
export function cpuSeconds(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

/** @param run Must announce each trial before it starts. */
export function serveBatches<Batch>(
  orders: Orders,
  run: (batch: Batch, announce: (trial: number) => void) => unknown,
): void {
  const progress = openSync(orders.progressFile, 'r+');
  const number = Buffer.alloc(8);
  const noteStart = startWatchdog(orders);
  process.on('message', (batch: Batch) => {
    const result = run(batch, (trial) => {
      noteStart();
      number.writeDoubleLE(trial);
      writeSync(progress, number, 0, number.length, 0);
    });
    process.send!({ result });
  });
}
