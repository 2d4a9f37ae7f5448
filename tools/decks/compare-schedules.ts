import { writeListing } from '@decksmith/format-equations';
import { checkLoops, type Design } from '@decksmith/ir';
import { readDeck } from '@decksmith/parser-ddl';
import { type Loaded, plaFromDeck, prove, synthesize } from '@decksmith/pipeline/internal';
import { type ScheduleOptions, scheduleProcesses } from '@decksmith/schedule';
import { Simulator } from '@decksmith/sim';
import { DiagnosticList, Random, SourceFile } from '@decksmith/source';
import { translateThrough } from '@decksmith/translate';
import { Bench } from './bench.ts';

const CYCLES = 30;
const MOST_CLOCKS = 5000;

/** Runs processes beside what they are scheduled to, and compares all of the deck's storage after each cycle. */
export function compareSchedule(source: Design, options: ScheduleOptions, seed: number): string[] {
  const design = scheduleProcesses(source, options).output;
  const loops = new DiagnosticList();
  checkLoops(design, loops);
  if (loops.all.length) return loops.all.map(({ message }) => message);

  const [judge, hardware, random] = [new Simulator(source), new Simulator(design), new Random(seed)];
  const own = [...source.facilities.entries()].filter(([, one]) => !(one.kind === 'register' && one.generated));
  const storageOf = (simulator: Simulator): string =>
    own
      .flatMap(([id, one]) =>
        one.kind === 'memory'
          ? Array.from({ length: one.words }, (_, word) => simulator.readWord(id, BigInt(word)))
          : simulator.values[id],
      )
      .join();
  for (let cycle = 0; cycle < CYCLES; cycle++) {
    for (const [id, { kind, width }] of own) {
      const value = kind === 'input' || (kind === 'register' && random.chance(0.3)) ? random.bits(width) : undefined;
      if (value !== undefined) for (const simulator of [judge, hardware]) simulator.put(id, value);
    }
    judge.step();
    const last = hardware.cycle + (options.isExact ? 1 : MOST_CLOCKS);
    do hardware.step();
    while (hardware.get(design.between!) === 0n && hardware.cycle < last);
    if (hardware.get(design.between!) === 0n) return [`cycle ${cycle} does not end in time`];
    if (storageOf(judge) !== storageOf(hardware)) return [`the storage differs after cycle ${cycle}`];
  }
  const [expected, actual] = [judge, hardware].map(({ diagnostics }) =>
    diagnostics
      .flatMap(({ code, span }) => (code === 'stray-address' ? [] : `${code} ${span.start}`))
      .sort()
      .join(),
  );
  return expected === actual ? [] : [`the warnings are "${actual!}" and not "${expected!}"`];
}

/** The same for every kind of schedule, and then the listing and the jobs, which throw if their checks fail. */
export function compareSchedules(source: Design, seed: number): string[] {
  const random = new Random(seed);
  const problems = [{}, { readPorts: 2 }, { isExact: true }].flatMap((options) =>
    compareSchedule(source, options, seed),
  );
  const scheduling = { readPorts: 1 + random.below(2) };
  const design = { ...scheduleProcesses(source, scheduling).output, bans: [] };
  const listing = writeListing(translateThrough(design, 1 + random.below(7)), { notation: '1978', title: 'Listing' });
  const { design: listed } = readDeck(new SourceFile('listing', listing));
  problems.push(...new Bench(design, seed, CYCLES).tryListing('the listing', listed, design));

  const loaded: Loaded = { design: source, diagnostics: [], inputs: [], settled: [], scheduling };
  const options = { effort: 'fast', cycles: 64, memory: random.pick(['ports', 'flops'] as const) } as const;
  const encoding = random.pick(['given', 'one-hot'] as const);
  const job = random.chance(0.8) ? synthesize(loaded, { ...options, encoding }) : plaFromDeck(loaded, options);
  prove(loaded, undefined, { effort: 'fast' });
  return job.checked.verdict === 'proved' ? problems : [...problems, 'the result is not proved'];
}
