/** The compiled simulator beside SIMH, Icarus Verilog and Verilator, and the memory that long runs take. */
import { mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import {
  concat,
  constant,
  type Expr,
  type Facility,
  FALSE,
  gate,
  plainShape,
  ref,
  slice,
  type Statement,
  TRUE,
  wholeOf,
} from '@decksmith/ir';
import { convert, inputFormatOf, load, type Loaded, simulate } from '@decksmith/pipeline/internal';
import { Random, SourceFile } from '@decksmith/source';
import { largeDeck } from '../decks/large-deck.ts';
import { runNode } from './measure.ts';
import { icarus, type Runner, simh, verilator } from './simulation-peers.ts';

const fileAt = (path: string): SourceFile => new SourceFile(basename(path), readFileSync(path, 'utf8'));
const nanoseconds = (seconds: number): string => `${(1e9 * seconds).toFixed(seconds < 1e-7 ? 1 : 0)} ns`;

/** With a xorshift generator on its inputs, so that no side reads a file; and with its registers as its outputs. */
function selfDriven(file: SourceFile): Loaded {
  const loaded = load(file, { language: inputFormatOf(file) });
  const { design } = loaded;
  const { span } = design.blocks[0]!;
  const noise = ref(design.facilities.length, 64);
  const mixed = (value: Expr, by: number): Expr => {
    const [zeros, kept] = [constant(0n, Math.abs(by)), slice(value, Math.max(0, -by), 64 - Math.abs(by))];
    return gate('xor', [value, concat(by > 0 ? [kept, zeros] : [zeros, kept])]);
  };
  const driving: Statement[] = [
    { kind: 'transfer', target: [noise], source: mixed(mixed(noise, 7), -9), enable: TRUE, span },
  ];
  let used = 0;
  const facilities = design.facilities.map((facility, id): Facility => {
    if (facility.kind !== 'input') return facility;
    const { width } = facility;
    driving.push({ kind: 'connect', target: [ref(id, width)], source: slice(noise, used % (65 - width), width), span });
    used += width;
    return { ...facility, kind: 'terminal' };
  });
  const name = 'bench_noise';
  facilities.push({
    kind: 'register',
    initial: 0x9e3779b97f4a7c15n,
    name,
    localName: name,
    block: 0,
    shape: plainShape(64),
    width: 64,
    span,
  });
  const outputs = facilities.flatMap((facility, id) =>
    facility.kind === 'register' && !facility.generated ? { ...facility, value: wholeOf({ facilities }, id) } : [],
  );
  const bodies = design.bodies.map((body, block) => (block ? body : [...body, ...driving]));
  return { ...loaded, design: { ...design, facilities, outputs, bodies, bans: [], stop: FALSE }, schedules: [] };
}

function ours(loaded: Loaded, watch?: readonly string[]): Runner {
  return (cycles) => {
    const before = process.cpuUsage();
    const events = [...simulate(loaded, { cycles, watch, final: true, engine: 'compiled' }).runs[0]!.run().events];
    const { user, system } = process.cpuUsage(before);
    return {
      state: events.flatMap((event) => (event.kind === 'row' ? event.values : [])).join(),
      cpuSeconds: (user + system) / 1e6,
    };
  };
}

/**
 * The seconds that a cycle takes in each, and the states after the long runs. Start-up is left out by taking the time
 * of a short run from that of a long one. The sides take turns, and the least time of each run counts.
 */
function race(
  sides: readonly (readonly [run: Runner, short: number, long: number])[],
  count = 3,
): { seconds: number; state: string }[] {
  const rounds = Array.from({ length: count }, () => sides.map(([run, short, long]) => [run(short), run(long)]));
  return sides.map(([, short, long], side) => {
    const least = (length: number): number => Math.min(...rounds.map((round) => round[side]![length]!.cpuSeconds));
    return { seconds: (least(1) - least(0)) / (long - short), state: rounds[0]![side]![1]!.state };
  });
}

export function simulationBenchmarks(
  command: string,
  shared: string,
  scratch: string,
): Record<string, () => string[][]> {
  const [deck, image] = [join(shared, 'corpus/isps/pdp8-real.isp'), join(shared, 'corpus/isps/pdp8-bench.M.hex')];

  function pdp8(): string[][] {
    const instructions = 20_005_275;
    const [header, expected] = readFileSync(join(shared, 'corpus/isps/pdp8-bench.final.csv'), 'utf8').split('\n');
    const columns = header!.split(',');
    const given = { name: image, data: readFileSync(image), warn: console.warn };
    const loaded = load(fileAt(deck), { language: 'isps', set: [['PC', 128n]], images: [['M', given]] });
    const memory = loaded.design.facilities.find((facility) => facility.kind === 'memory')!;
    // The run is so short that one collection of garbage shows, so it gets more rounds.
    const [own, peer] = race(
      [
        [ours(loaded, columns), 1, instructions],
        [simh(memory.contents, columns, scratch), 1, instructions],
      ],
      11,
    );
    const agree = own!.state === expected && peer!.state === expected;
    return [
      ['an instruction of', 'Decksmith', 'SIMH', 'ratio', 'final states'],
      [
        'pdp8-bench',
        nanoseconds(own!.seconds),
        nanoseconds(peer!.seconds),
        (own!.seconds / peer!.seconds).toFixed(2),
        agree ? 'agree' : 'DIFFER',
      ],
    ];
  }

  function clocked(): string[][] {
    const build = verilator(scratch);
    const decks: [file: SourceFile, cycles: number][] = [
      [fileAt(join(shared, 'corpus/ddl/multiplier.ddl')), 10_000_000],
      [fileAt('fixtures/ddl/gcd.ddl'), 10_000_000],
      [fileAt('fixtures/ddl/averager.ddl'), 10_000_000],
      [fileAt('fixtures/cdl/datapath.cdl'), 10_000_000],
      [fileAt(join(shared, 'corpus/ahpl/multiplier.ahpl')), 10_000_000],
      [fileAt(join(shared, 'corpus/ddlp/blackjack3.ddlp')), 10_000_000],
      [new SourceFile('ring of 200 lines', largeDeck(200)), 2_000_000],
      [new SourceFile('ring of 2,000 lines', largeDeck(2000)), 200_000],
    ];
    const rows = decks.map(([file, cycles]) => {
      const [loaded, folder] = [selfDriven(file), mkdtempSync(join(scratch, 'model-'))];
      const [rtl, run, few] = [convert(loaded, 'none'), ours(loaded), cycles / 400];
      const [own, compiled, interpreted] = race([
        [run, cycles / 4, cycles],
        [build(loaded.design, rtl, folder), 1, cycles],
        [icarus(loaded.design, rtl, folder), 1, few],
      ]);
      return [
        file.name,
        nanoseconds(own!.seconds),
        nanoseconds(compiled!.seconds),
        (own!.seconds / compiled!.seconds).toFixed(2),
        nanoseconds(interpreted!.seconds),
        (interpreted!.seconds / own!.seconds).toFixed(0),
        own!.state === compiled!.state && run(few).state === interpreted!.state ? 'agree' : 'DIFFER',
      ];
    });
    return [['a cycle of', 'Decksmith', 'Verilator', 'ratio', 'Icarus', 'times as fast', 'final states'], ...rows];
  }

  function memory(): string[][] {
    const [ring, stimulus, random] = [join(scratch, 'ring.ddl'), join(scratch, 'long.csv'), new Random(1)];
    writeFileSync(ring, largeDeck(10_000));
    const rows = Array.from(
      { length: 3_000_000 },
      () => `${random.below(2)},${random.below(256)},${random.below(256)}`,
    );
    writeFileSync(stimulus, `START,X,Y\n${rows.join('\n')}\n`);
    const program = [deck, '--set', 'PC=128', '--load', `M=${image}`];
    const jobs = {
      'pdp8-bench': [...program, '--final'],
      'its trace of 20,005,275 rows': [...program, '--watch', 'PC,AC,L', '--cycles', '30000000'],
      'a waveform of 5,000,000 of them': [...program, '--final', '--cycles', '5000000', '--vcd', '/dev/null'],
      '3,000,000 rows of stimulus': ['fixtures/ddl/gcd.ddl', '--stimulus', stimulus],
      'a ring of 10,000 lines, 30,000 rows': [ring, '--set', 'START=1', '--cycles', '30000'],
    };
    return [
      ['run', 'CPU', 'memory'],
      ...Object.entries(jobs).map(([name, job]) => {
        const { cpuSeconds, megabytes } = runNode([command, 'sim', ...job], true, [0], 'ignore');
        return [name, `${cpuSeconds.toFixed(2)} s`, `${megabytes.toFixed(0)} MB`];
      }),
    ];
  }

  return { 'sim-pdp8': pdp8, 'sim-clocked': clocked, 'sim-memory': memory };
}
