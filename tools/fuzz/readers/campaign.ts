/** Shares the mutants of several readers among processes. */
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { type Batch, emptyTally, type Tally } from './batch.ts';
import { Job } from './job.ts';
import type { Bounds } from './watchdog.ts';

export interface Campaign extends Bounds, Omit<Batch, 'reader'> {
  readonly readers: readonly string[];
  readonly jobs: number;
  /** As `Job` takes it. */
  readonly script: string;
}

interface Account {
  readonly reader: string;
  readonly waiting: Batch[];
  running: number;
  readonly tally: Tally;
}

/** As many as may have to be run again when a process dies. */
const BATCH = 1000;

/** @param report Is called as each reader ends. */
export async function runCampaign(campaign: Campaign, report: (reader: string, tally: Tally) => void): Promise<void> {
  const { first, end, onward, seconds, megabytes } = campaign;
  const accounts = campaign.readers.map((reader): Account => {
    const waiting: Batch[] = [];
    for (let at = first; at < end; at += BATCH)
      waiting.push({ reader, first: at, end: Math.min(at + BATCH, end), onward });
    return { reader, waiting, running: 0, tally: emptyTally() };
  });
  // A reader is best left to one process, which has compiled its code already.
  const next = (last?: Account): Account | undefined => {
    const open = accounts.filter(({ waiting }) => waiting.length);
    return open.find((one) => one === last) ?? open.find(({ running }) => !running) ?? open[0];
  };
  const work = async (job: Job): Promise<void> => {
    for (let account = next(); account; account = next(account)) {
      await runNext(job, account);
      if (account.waiting.length || account.running) continue;
      report(account.reader, account.tally);
      account.tally.digests.length = 0;
    }
  };

  const folder = mkdtempSync(join(tmpdir(), 'decksmith-fuzz-'));
  const jobs = Array.from(
    { length: campaign.jobs },
    (_, index) => new Job(campaign.script, { seconds, megabytes, progressFile: join(folder, `${index}`) }),
  );
  try {
    await Promise.all(jobs.map(work));
  } finally {
    for (const job of jobs) job.end();
    rmSync(folder, { recursive: true });
  }
}

async function runNext(job: Job, account: Account): Promise<void> {
  const { waiting, tally } = account;
  const batch = waiting.shift()!;
  account.running++;
  const outcome = await job.run(batch);
  account.running--;
  if ('mutant' in outcome) {
    tally.faults.push(outcome);
    const rest = [
      { ...batch, end: outcome.mutant },
      { ...batch, first: outcome.mutant + 1 },
    ];
    waiting.unshift(...rest.filter(({ first, end }) => first < end));
    return;
  }
  tally.digests.push(...outcome.digests);
  tally.faults.push(...outcome.faults);
  tally.read += outcome.read;
  tally.wentOn += outcome.wentOn;
  tally.seconds += outcome.seconds;
  if (outcome.slowest.seconds > tally.slowest.seconds) tally.slowest = outcome.slowest;
}
