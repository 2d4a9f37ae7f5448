import { availableParallelism } from 'node:os';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { deckOf, LANGUAGE_NAMES } from '../../decks/languages/index.ts';
import { runPool } from '../pool/pool.ts';
import { type Orders, serveBatches } from '../pool/serve.ts';
import { type Batch, type Outcome, runBatch } from './batch.ts';
import { failuresIn, HEADING, lineOn } from './report.ts';

const USAGE = `npm run fuzz -- decks [LANGUAGE...] [OPTION...]
  --count N     decks of each language (100)
  --first N     the seed of the first (1)
  --jobs N      processes (one for each core)
  --size N      the size of every deck (1 for most, 2 for every twentieth seed, and 4 for every hundredth)
  --thorough    longer checks, and every pass, listing and saved form for each deck
  --seconds N   the CPU time after which a deck counts as a hang (120)
  --replay N    print the deck of seed N, and compare its forms in this process
The languages are ${LANGUAGE_NAMES.join(', ')}.`;

const MEGABYTES = 2048;
const BATCH = 50;

function refuse(problem: string): never {
  console.error(`${problem}\n${USAGE}`);
  process.exit(2);
}

function parse() {
  const text = { type: 'string' } as const;
  const numbers = { count: text, first: text, jobs: text, size: text, seconds: text, replay: text };
  try {
    const options = { ...numbers, thorough: { type: 'boolean' } } as const;
    return parseArgs({ args: process.argv.slice(3), options, allowPositionals: true });
  } catch (error) {
    refuse((error as Error).message);
  }
}

async function main(): Promise<void> {
  const { values, positionals } = parse();
  const named = positionals.map(
    (name) => LANGUAGE_NAMES.find((one) => one === name) ?? refuse(`${name} is no language`),
  );
  const number = (option: Exclude<keyof typeof values, 'thorough'>): number | undefined => {
    const given = values[option];
    if (given === undefined) return undefined;
    return /^[1-9]\d{0,8}$/.test(given) ? Number(given) : refuse(`--${option} takes a whole number from 1 up`);
  };
  const [replay, size, isThorough] = [number('replay'), number('size'), values.thorough ?? false];
  const [first, count] = replay ? [replay, 1] : [number('first') ?? 1, number('count') ?? 100];
  const subjects = (named.length ? [...new Set(named)] : LANGUAGE_NAMES).map((language): Batch => ({
    language,
    first,
    end: first + count,
    size,
    isThorough,
  }));

  let all: Outcome[] = [];
  const report = ({ language }: Batch, outcomes: readonly Outcome[]): void => {
    console.log([lineOn(language, outcomes), ...failuresIn(language, outcomes)].join('\n'));
    all = all.concat(outcomes);
  };
  if (replay) for (const { language } of subjects) console.log(deckOf(language, replay, size).text);
  console.log(HEADING);
  if (replay) for (const subject of subjects) report(subject, runBatch(subject));
  else {
    const [jobs, seconds] = [number('jobs') ?? availableParallelism(), number('seconds') ?? 120];
    const pool = { jobs, seconds, megabytes: MEGABYTES, batch: BATCH, script: fileURLToPath(import.meta.url) };
    await runPool(pool, subjects, (subject, batches: readonly Outcome[][], deaths) => {
      const lost = deaths.map(({ trial, text }) => ({
        seed: trial,
        problems: [text],
        gates: 0,
        outputsChange: false,
        seconds: 0,
      }));
      report(subject, [...batches.flat(), ...lost]);
    });
  }
  console.log(lineOn('all', all));
  process.exitCode = all.some(({ problems }) => problems.length) ? 1 : 0;
}

if (process.send) serveBatches(JSON.parse(process.argv[2]!) as Orders, runBatch);
else await main();
