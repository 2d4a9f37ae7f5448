import { mkdirSync, writeFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import type { Orders } from '../pool/serve.ts';
import { runCampaign } from './campaign.ts';
import { judge } from './judge.ts';
import { Mutants } from './mutants.ts';
import type { Reader } from './reader.ts';
import { HEADING, reportOn } from './report.ts';
import { serve } from './serve.ts';
import { READERS } from './table.ts';

const USAGE = `npm run fuzz -- readers [READER...] [OPTION...]
  --count N     mutants for each reader (1000)
  --first N     the number of the first (1)
  --jobs N      processes (one for each core)
  --thorough N  one in N is also simulated and translated, and a few faulty decks are searched for a repair (16)
  --seconds N   the CPU time after which a mutant counts as a hang (10)
  --replay N    write mutant N to --out-dir (out/fuzz), and read it in this process
The readers are ${READERS.map(({ name }) => name).join(', ')}.`;

const MEGABYTES = 1024;

function refuse(problem: string): never {
  console.error(`${problem}\n${USAGE}`);
  process.exit(2);
}

function parse() {
  const text = { type: 'string' } as const;
  const options = {
    count: text,
    first: text,
    jobs: text,
    thorough: text,
    seconds: text,
    replay: text,
    'out-dir': text,
  };
  try {
    return parseArgs({ args: process.argv.slice(3), options, allowPositionals: true });
  } catch (error) {
    refuse((error as Error).message);
  }
}

function replay(reader: Reader, number: number, folder: string): void {
  const mutant = new Mutants(reader).at(number);
  const path = join(folder, `${reader.name}-${number}-${mutant.name}`);
  mkdirSync(folder, { recursive: true });
  writeFileSync(path, mutant.bytes);
  console.log(path);
  const { isRead, fault } = judge(reader, mutant, true);
  console.log(fault ?? (isRead ? 'read' : 'refused'));
  if (fault) process.exitCode = 1;
}

async function main(): Promise<void> {
  const { values, positionals } = parse();
  const named = positionals.map((name) => READERS.find((one) => one.name === name) ?? refuse(`${name} is no reader`));
  const readers = named.length ? named : READERS;
  const number = (option: keyof typeof values, usual: number): number => {
    const given = values[option] ?? `${usual}`;
    return /^[1-9]\d{0,8}$/.test(given) ? Number(given) : refuse(`--${option} takes a whole number from 1 up`);
  };
  if (values.replay !== undefined) {
    for (const reader of readers) replay(reader, number('replay', 1), values['out-dir'] ?? 'out/fuzz');
    return;
  }
  const [first, count] = [number('first', 1), number('count', 1000)];
  const campaign = {
    readers: readers.map(({ name }) => name),
    first,
    end: first + count,
    thorough: number('thorough', 16),
    jobs: number('jobs', availableParallelism()),
    seconds: number('seconds', 10),
    megabytes: MEGABYTES,
    script: fileURLToPath(import.meta.url),
  };
  let [faults, seconds] = [0, 0];
  console.log(HEADING);
  await runCampaign(campaign, (reader, tally) => {
    console.log(reportOn(reader, count, tally));
    faults += tally.faults.length;
    seconds += tally.seconds;
  });
  console.log(`${count} mutants for each of ${readers.length} readers in ${seconds.toFixed(0)} s: ${faults} faults`);
  process.exitCode = faults ? 1 : 0;
}

if (process.send) serve(READERS, JSON.parse(process.argv[2]!) as Orders);
else await main();
