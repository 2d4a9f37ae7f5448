/** Shares numbered trials of several subjects among processes. */
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { type Death, Job, type Range } from './job.ts';
import type { Bounds } from './watchdog.ts';

export interface Pool extends Bounds {
  readonly jobs: number;
  /** As `Job` takes it. */
  readonly script: string;
  /** The trials of a batch. As many may have to be run again when a process dies. */
  readonly batch: number;
}

interface Account<Batch, Result> {
  readonly subject: Batch;
  readonly waiting: Batch[];
  running: number;
  readonly results: Result[];
  readonly deaths: Death[];
}

/**
 * @param subjects Each with all its trials.
 * @param report Is called as each subject ends, with what its batches gave and the trials that ended a process.
 */
export async function runPool<Batch extends Range, Result>(
  pool: Pool,
  subjects: readonly Batch[],
  report: (subject: Batch, results: readonly Result[], deaths: readonly Death[]) => void,
): Promise<void> {
  const { seconds, megabytes, batch } = pool;
  const accounts = subjects.map((subject): Account<Batch, Result> => {
    const waiting: Batch[] = [];
    for (let at = subject.first; at < subject.end; at += batch)
      waiting.push({ ...subject, first: at, end: Math.min(at + batch, subject.end) });
    return { subject, waiting, running: 0, results: [], deaths: [] };
  });
  // A subject is best left to one process, which has compiled its code already.
  const next = (last?: Account<Batch, Result>): Account<Batch, Result> | undefined => {
    const open = accounts.filter(({ waiting }) => waiting.length);
    return open.find((one) => one === last) ?? open.find(({ running }) => !running) ?? open[0];
  };
  const work = async (job: Job): Promise<void> => {
    for (let account = next(); account; account = next(account)) {
      await runNext(job, account);
      if (!account.waiting.length && !account.running)
        report(account.subject, account.results.splice(0), account.deaths);
    }
  };

  const folder = mkdtempSync(join(tmpdir(), 'decksmith-fuzz-'));
  const jobs = Array.from(
    { length: pool.jobs },
    (_, index) => new Job(pool.script, { seconds, megabytes, progressFile: join(folder, `${index}`) }),
  );
  try {
    await Promise.all(jobs.map(work));
  } finally {
    for (const job of jobs) job.end();
    rmSync(folder, { recursive: true });
  }
}

async function runNext<Batch extends Range, Result>(job: Job, account: Account<Batch, Result>): Promise<void> {
  const batch = account.waiting.shift()!;
  account.running++;
  const outcome = await job.run<Result>(batch);
  account.running--;
  if ('result' in outcome) {
    account.results.push(outcome.result);
    return;
  }
  account.deaths.push(outcome);
  const rest = [
    { ...batch, end: outcome.trial },
    { ...batch, first: outcome.trial + 1 },
  ];
  account.waiting.unshift(...rest.filter(({ first, end }) => first < end));
}
