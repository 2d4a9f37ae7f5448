/** The process that reads mutants. It may die at any one, so it keeps that one's number in a file. */
import { openSync, writeSync } from 'node:fs';
import { type Batch, runBatch } from './batch.ts';
import { Mutants } from './mutants.ts';
import type { Reader } from './reader.ts';
import { type Bounds, startWatchdog } from './watchdog.ts';

export interface Orders extends Bounds {
  readonly progressFile: string;
}

export function serve(readers: readonly Reader[], orders: Orders): void {
  const progress = openSync(orders.progressFile, 'r+');
  const number = Buffer.alloc(8);
  const noteStart = startWatchdog(orders);
  const known = new Map<Reader, Mutants>();
  process.on('message', (batch: Batch) => {
    const reader = readers.find(({ name }) => name === batch.reader)!;
    if (!known.has(reader)) known.set(reader, new Mutants(reader));
    const tally = runBatch(reader, known.get(reader)!, batch, (mutant) => {
      noteStart();
      number.writeDoubleLE(mutant);
      writeSync(progress, number, 0, number.length, 0);
    });
    process.send!(tally);
  });
}
