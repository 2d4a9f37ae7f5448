/**
 * Compares a result with the network that it was made from, one cycle at a time from random states and 32 at once.
 * This cannot judge the translation, as the reference simulator does, but it tries a hundred times as many cases.
 */
import { bitName } from '@decksmith/ir';
import { type Network, type Shell, signalsOf } from '@decksmith/logic';
import { Random } from '@decksmith/source';

export interface PatternResult {
  readonly patterns: number;
  /** `expected` is the first network's bit. */
  readonly difference?: { readonly pattern: number; readonly signal: string; readonly expected: number };
}

/** Nodes times words, and the bounds on the words. */
const WORK = 2e7;
const FEWEST_WORDS = 256;
const MOST_WORDS = 2048;

/** The networks have the same shell, apart from its signals. */
export function comparePatterns(origin: Network, result: Network, seed = 1): PatternResult {
  const random = new Random(seed);
  const words = Math.max(FEWEST_WORDS, Math.min(MOST_WORDS, Math.floor(WORK / origin.aig.size)));
  const [first, second] = [sideOf(origin), sideOf(result)];
  const reset = origin.shell.reset?.signal;
  for (let word = 0; word < words; word++) {
    for (let index = 0; index < first.sources.length; index++) {
      const pattern = biased(random, first.sources[index] === reset ? 1 : word & 3);
      first.values[first.sources[index]! >> 1] = second.values[second.sources[index]! >> 1] = pattern;
    }
    origin.aig.simulate(first.values);
    result.aig.simulate(second.values);
    for (let index = 0; index < first.sinks.length; index++) {
      const expected = valueOf(first, index);
      const wrong = expected ^ valueOf(second, index);
      if (wrong === 0) continue;
      const lane = 31 - Math.clz32(wrong & -wrong);
      const difference = {
        pattern: 32 * word + lane,
        signal: sinkNames(origin.shell)[index]!,
        expected: (expected >> lane) & 1,
      };
      return { patterns: difference.pattern + 1, difference };
    }
  }
  return { patterns: 32 * words };
}

interface Side {
  readonly sources: readonly number[];
  readonly sinks: readonly number[];
  readonly values: Int32Array;
}

const sideOf = ({ shell, aig }: Network): Side => ({ ...signalsOf(shell), values: new Int32Array(aig.size) });
const valueOf = ({ sinks, values }: Side, index: number): number => values[sinks[index]! >> 1]! ^ -(sinks[index]! & 1);

/** Mostly zeros for kind 1 and mostly ones for kind 2, as wide gates need; otherwise even. */
function biased(random: Random, kind: number): number {
  if (kind === 1) return random.word() & random.word() & random.word();
  return kind === 2 ? random.word() | random.word() | random.word() : random.word() | 0;
}

/** In the order of `signalsOf`. */
function sinkNames({ outputs, flops, memories }: Shell): string[] {
  return [
    ...outputs.flatMap((port) => port.bits.map((_, offset) => bitName(port, offset))),
    ...flops.map(({ register, offset }) => `the next value of ${bitName(register, offset)}`),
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
