/** Shares the mutants of several readers among processes. */
import { type Pool, runPool } from '../pool/pool.ts';
import { type Batch, emptyTally, type Tally } from './batch.ts';

export interface Campaign extends Omit<Pool, 'batch'>, Omit<Batch, 'reader'> {
  readonly readers: readonly string[];
}

const BATCH = 1000;

/** @param report Is called as each reader ends. */
export function runCampaign(campaign: Campaign, report: (reader: string, tally: Tally) => void): Promise<void> {
  const { first, end, thorough } = campaign;
  const subjects = campaign.readers.map((reader): Batch => ({ reader, first, end, thorough }));
  return runPool({ ...campaign, batch: BATCH }, subjects, ({ reader }, parts: readonly Tally[], deaths) => {
    const tally = emptyTally();
    tally.faults.push(...deaths.map(({ trial, text }) => ({ mutant: trial, text })));
    for (const part of parts) {
      tally.digests.push(...part.digests);
      tally.faults.push(...part.faults);
      tally.read += part.read;
      tally.wentOn += part.wentOn;
      tally.seconds += part.seconds;
      if (part.slowest.seconds > tally.slowest.seconds) tally.slowest = part.slowest;
    }
    report(reader, tally);
  });
}
