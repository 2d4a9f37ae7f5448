/** The process that reads mutants. */
import { type Orders, serveBatches } from '../pool/serve.ts';
import { type Batch, runBatch } from './batch.ts';
import { Mutants } from './mutants.ts';
import type { Reader } from './reader.ts';

export function serve(readers: readonly Reader[], orders: Orders): void {
  const known = new Map<Reader, Mutants>();
  serveBatches(orders, (batch: Batch, announce) => {
    const reader = readers.find(({ name }) => name === batch.reader)!;
    if (!known.has(reader)) known.set(reader, new Mutants(reader));
    return runBatch(reader, known.get(reader)!, batch, announce);
  });
}
