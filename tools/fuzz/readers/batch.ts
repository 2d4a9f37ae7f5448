import { createHash } from 'node:crypto';
import { cpuSeconds } from '../pool/serve.ts';
import { judge } from './judge.ts';
import type { Mutants } from './mutants.ts';
import type { Reader } from './reader.ts';

/** Mutants of one reader. `end` is exclusive. */
export interface Batch {
  readonly reader: string;
  readonly first: number;
  readonly end: number;
  /** One in so many is judged thoroughly. */
  readonly thorough: number;
}

export interface Fault {
  readonly mutant: number;
  readonly text: string;
}

export interface Tally {
  /** Of the name and the bytes of each mutant. */
  readonly digests: string[];
  read: number;
  wentOn: number;
  /** Of CPU, as all times here are, so that a busy machine changes no verdict. */
  seconds: number;
  slowest: { readonly mutant: number; readonly seconds: number };
  readonly faults: Fault[];
}

export const emptyTally = (): Tally => ({
  digests: [],
  read: 0,
  wentOn: 0,
  seconds: 0,
  slowest: { mutant: 0, seconds: 0 },
  faults: [],
});

/** Stack traces are a good part of what a refusal costs, so they are made only on a second reading of a fault. */
const judgeQuickly: typeof judge = (...given) => {
  const { stackTraceLimit } = Error;
  Error.stackTraceLimit = 0;
  const verdict = judge(...given);
  Error.stackTraceLimit = stackTraceLimit;
  return verdict.fault ? { ...verdict, ...judge(...given) } : verdict;
};

/** @param announce Is told of each mutant before it is made. */
export function runBatch(reader: Reader, mutants: Mutants, batch: Batch, announce?: (mutant: number) => void): Tally {
  const tally = emptyTally();
  let before = cpuSeconds();
  for (let mutant = batch.first; mutant < batch.end; mutant++) {
    announce?.(mutant);
    const sample = mutants.at(mutant);
    const { isRead, wentOn, fault } = judgeQuickly(reader, sample, mutant % batch.thorough === 0);
    tally.digests.push(createHash('sha1').update(sample.name).update(sample.bytes).digest('base64'));
    tally.read += +isRead;
    tally.wentOn += +wentOn;
    if (fault) tally.faults.push({ mutant, text: fault });
    const seconds = cpuSeconds() - before;
    before += seconds;
    tally.seconds += seconds;
    if (seconds > tally.slowest.seconds) tally.slowest = { mutant, seconds };
  }
  return tally;
}
