/**
 * Compares a result with the network that it was made from, one cycle at a time from random states and many at once.
 * This cannot judge the translation, as the reference simulator does, but it tries a hundred times as many cases.
 */
import { bitName, groupBy } from '@decksmith/ir';
import {
  BLOCK,
  type Flop,
  type Literal,
  LOW,
  lowestBit,
  type Network,
  NO_FACTS,
  type RegisterBit,
  type Shell,
  signalsOf,
  type StorageFacts,
  WideSimulator,
} from '@decksmith/logic';
import { Random } from '@decksmith/source';
import { Miter } from './miter.ts';

export interface PatternResult {
  readonly patterns: number;
  /** `expected` is the first network's bit. */
  readonly difference?: { readonly pattern: number; readonly signal: string; readonly expected: number };
}

/** Nodes times words, and the bounds on the words. */
const WORK = 2e7;
const FEWEST_WORDS = 256;
const MOST_WORDS = 2048;

const keyOf = ({ facility, offset, word }: RegisterBit & { readonly word?: number | undefined }): string =>
  `${facility} ${offset} ${word}`;

/**
 * The networks have the same ports and memories, and the result has some of the origin's flip-flops. The states agree
 * with the facts, and a tied bit must go on to do so.
 */
export function comparePatterns(
  origin: Network,
  result: Network,
  seed = 1,
  facts: StorageFacts = NO_FACTS,
): PatternResult {
  const random = new Random(seed);
  const words = Math.max(FEWEST_WORDS, Math.min(MOST_WORDS, BLOCK * Math.floor(WORK / origin.aig.size / BLOCK)));
  const flops = new Map(origin.shell.flops.map((flop) => [keyOf(flop), flop]));
  const shared: Shell = { ...origin.shell, flops: result.shell.flops.map((flop) => flops.get(keyOf(flop))!) };
  const ties = facts.ties.map(({ bit, source, inverted }) => ({
    flop: flops.get(keyOf(bit))!,
    source: source && flops.get(keyOf(source))!,
    flip: +inverted,
  }));
  const registers = groupBy(origin.shell.flops, ({ facility }) => facility);
  const ranges = facts.ranges.map(({ facility, mask, values }) => {
    const bits = registers.get(facility)!.filter(({ offset }) => (mask >> BigInt(offset)) & 1n);
    return { bits, highs: values.map((value) => bits.filter(({ offset }) => (value >> BigInt(offset)) & 1n)) };
  });

  const [first, second] = [signalsOf(shared), signalsOf(result.shell)];
  const miter = new Miter([origin.aig, result.aig], first.sinks.length + ties.length);
  const [ours, theirs] = [new Int32Array(origin.aig.size), new Int32Array(result.aig.size)];
  const imageOf = (images: Int32Array, literal: Literal): Literal => images[literal >> 1]! ^ (literal & 1);
  for (const source of signalsOf(origin.shell).sources) ours[source >> 1] = miter.addInput();
  const inputs = ours.slice();
  for (const { flop, source, flip } of ties) ours[flop.output >> 1] = imageOf(ours, (source?.output ?? LOW) ^ flip);
  second.sources.forEach((source, index) => (theirs[source >> 1] = ours[first.sources[index]! >> 1]!));
  miter.copy(origin.aig, ours);
  miter.copy(result.aig, theirs);
  const pairs = [
    ...first.sinks.map((sink, index) => [imageOf(ours, sink), imageOf(theirs, second.sinks[index]!)] as const),
    ...ties.map(
      ({ flop, source, flip }) => [imageOf(ours, flop.next), imageOf(ours, (source?.next ?? LOW) ^ flip)] as const,
    ),
  ];
  const differs = miter.differs(pairs);

  const simulator = new WideSimulator();
  simulator.load(miter, [differs, ...pairs.flat()], words);
  const { values } = simulator;
  const placeOf = (source: Literal): number => simulator.placeOf(inputs[source >> 1]! >> 1);
  const reset = origin.shell.reset && placeOf(origin.shell.reset.signal);
  const coded = ranges.map(({ bits, highs }) => ({
    places: bits.map(({ output }) => placeOf(output)),
    highs: highs.map((list) => list.map(({ output }) => placeOf(output))),
  }));
  for (let done = 0; done < words; done += BLOCK) {
    simulator.scatter(random);
    if (reset)
      for (let word = 0; word < BLOCK; word++) values[reset + word] = random.word() & random.word() & random.word();
    for (const { places, highs } of coded) giveCodes(values, places, highs, random);
    simulator.simulate();

    for (let word = 0; word < BLOCK; word++) {
      if (simulator.lanesOf(differs, word) === 0) continue;
      const wrongs = pairs.map(([a, b]) => simulator.lanesOf(a, word) ^ simulator.lanesOf(b, word));
      const index = wrongs.findIndex((wrong) => wrong !== 0);
      const lane = lowestBit(wrongs[index]!);
      const signal = [...sinkNames(shared), ...ties.map(({ flop }) => nextName(flop))][index]!;
      const [pattern, expected] = [32 * (done + word) + lane, (simulator.lanesOf(pairs[index]![0], word) >> lane) & 1];
      return { patterns: pattern + 1, difference: { pattern, signal, expected } };
    }
  }
  return { patterns: 32 * words };
}

/**
 * Gives a register one of its values in each lane. Four lanes share a value.
 * @param highs For each value, the places of the bits that are 1.
 */
function giveCodes(values: Int32Array, places: readonly number[], highs: readonly number[][], random: Random): void {
  for (const place of places) values.fill(0, place, place + BLOCK);
  for (let lane = 0; lane < 32 * BLOCK; lane += 4) {
    const high = random.pick(highs);
    for (let at = 0; at < high.length; at++) values[high[at]! + (lane >> 5)]! |= 15 << lane;
  }
}

const nextName = ({ register, offset }: Flop): string => `the next value of ${bitName(register, offset)}`;

/** In the order of `signalsOf`. */
function sinkNames({ outputs, flops, memories }: Shell): string[] {
  return [
    ...outputs.flatMap((port) => port.bits.map((_, offset) => bitName(port, offset))),
    ...flops.map(nextName),
    ...memories.flatMap(({ name, readPorts, writePorts }) => {
      const pins = [
        0,
        ...readPorts.flatMap(({ address }) => address),
        ...writePorts.flatMap(({ address, data }) => [0, ...address, ...data]),
      ];
      return pins.map(() => `a pin of memory ${name}`);
    }),
  ];
}
