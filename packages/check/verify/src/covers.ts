/**
 * Proves a cover against the function that it was made from. It shares no code with the minimizer: cubes are plain
 * offsets here, and each question is whether one list of them lies within another, or misses it.
 */
import { countBits, type Cover, LOW_BITS, type TwoLevel } from '@decksmith/logic';

export type CoverVerdict =
  | { readonly verdict: 'proved' | 'undecided' }
  /** `inputs` has a 0 or 1 for each input. `expected` is what the cover should give there. */
  | { readonly verdict: 'refuted'; readonly output: number; readonly inputs: string; readonly expected: number };

/** Cubes that a proof may look at, for each that it is given, and besides. */
const PATIENCE = 2e4;
const LEAST_PATIENCE = 1e9;
/** Two lists with more pairs than this are split on an input first. */
const MOST_PAIRS = 4096;

/** @param flipped The outputs for which the cover is meant to give the complement. */
export function proveCover(logic: TwoLevel, cover: Cover, flipped: readonly boolean[] = []): CoverVerdict {
  const prover = new Prover([logic.on, logic.off ?? logic.dontCare, cover]);
  const [ons, others, results] = prover.lists as [number[][], number[][], number[][]];
  try {
    for (let output = 0; output < cover.outputs; output++) {
      const [on, other, result] = [ons[output]!, others[output]!, results[output]!];
      const flip = flipped[output] ?? false;
      const [ones, zeros] = flip ? [other, on] : [on, other];
      const [missing, extra] = logic.off
        ? [prover.outside(ones, result), prover.common(zeros, result, [])]
        : flip
          ? [prover.outside([prover.universe], [...result, ...on, ...other]), prover.common(on, result, other)]
          : [prover.outside(on, [...result, ...other]), prover.outside(result, [...on, ...other])];
      const point = missing ?? extra;
      if (!point) continue;
      const bit = (input: number): number => (~point[input >> 4]! >>> (2 * input)) & 1;
      const inputs = Array.from({ length: cover.inputs }, (_, input) => bit(input)).join('');
      return { verdict: 'refuted', output, inputs, expected: missing ? 1 : 0 };
    }
  } catch (error) {
    if (error instanceof OutOfPatience) return { verdict: 'undecided' };
    throw error;
  }
  return { verdict: 'proved' };
}

class OutOfPatience extends Error {}

/** The input words of a cube. */
type Region = number[];

class Prover {
  /** For each cover and output, the offsets of its cubes in `words`. */
  readonly lists: number[][][];
  readonly universe = 0;
  private readonly words: Int32Array;
  private readonly width: number;
  private readonly counts: Int32Array;
  private patience: number;

  constructor(covers: readonly Cover[]) {
    const width = (this.width = covers[0]!.inputWords);
    const cubes = covers.reduce((sum, { size }) => sum + size, 1);
    this.words = new Int32Array(cubes * width).fill(-1);
    this.counts = new Int32Array(32 * width);
    this.patience = LEAST_PATIENCE + PATIENCE * cubes;
    let at = 0;
    this.lists = covers.map(({ words, size, stride, outputs }) => {
      const lists = Array.from({ length: outputs }, (): number[] => []);
      for (let from = 0; from < size * stride; from += stride) {
        at += width;
        for (let word = 0; word < width; word++) this.words[at + word] = words[from + word]!;
        for (let word = width; word < stride; word++) {
          for (let bits = words[from + word]!; bits !== 0; bits &= bits - 1)
            lists[32 * (word - width) + 31 - Math.clz32(bits & -bits)]!.push(at);
        }
      }
      return lists;
    });
  }

  /** A part of the inner cubes that the outer ones miss. */
  outside(inner: number[], outer: number[]): Region | undefined {
    return this.pairUp(inner, outer, this.whole(), (region, met) => this.gap(met, region));
  }

  /** A part of both lists that is not excused. */
  common(first: number[], second: number[], excused: number[]): Region | undefined {
    return this.pairUp(first, second, this.whole(), (region, met) => {
      for (const cube of met) {
        const both = this.cut(region, cube);
        const found = this.gap(this.meeting(excused, both), both);
        if (found) return found;
      }
      return undefined;
    });
  }

  private whole(): Region {
    return Array<number>(this.width).fill(-1);
  }

  private cut(region: Region, cube: number): Region {
    return region.map((word, at) => word & this.words[cube + at]!);
  }

  /** Puts each cube of the first list, within the region, to `judge` with the cubes of the second that meet it. */
  private pairUp(
    first: number[],
    second: number[],
    region: Region,
    judge: (region: Region, met: number[]) => Region | undefined,
  ): Region | undefined {
    if (first.length > 16 && first.length * second.length > MOST_PAIRS) {
      const halves = this.halves(region, this.busiest(second, region)).map(
        (half) => [this.meeting(first, half), this.meeting(second, half), half] as const,
      );
      const pairs = halves.reduce((sum, [a, b]) => sum + a.length * b.length, 0);
      if (halves.length > 0 && pairs < 0.85 * first.length * second.length)
        return this.pairUp(...halves[0]!, judge) ?? this.pairUp(...halves[1]!, judge);
    }
    for (const cube of first) {
      const part = this.cut(region, cube);
      const found = judge(part, this.meeting(second, part));
      if (found) return found;
    }
    return undefined;
  }

  private meeting(cubes: number[], region: Region): number[] {
    const { words, width } = this;
    if ((this.patience -= 16 + cubes.length * width) < 0) throw new OutOfPatience();
    const met: number[] = [];
    for (const cube of cubes) {
      let word = 0;
      for (; word < width; word++) {
        const both = words[cube + word]! & region[word]!;
        if (~(both | (both >>> 1)) & LOW_BITS) break;
      }
      if (word === width) met.push(cube);
    }
    return met;
  }

  /** A part of the region that none of the cubes holds. They all meet it. */
  private gap(cubes: number[], region: Region): Region | undefined {
    const { words, width } = this;
    if (cubes.length === 0) return region;
    const shunned = Array<number>(width).fill(0);
    for (const cube of cubes) {
      let any = 0;
      for (let word = 0; word < width; word++) {
        const lacked = region[word]! & ~words[cube + word]!;
        shunned[word]! |= lacked;
        any |= lacked;
      }
      if (any === 0) return undefined;
    }
    // Where cubes shun only one value of an input, a gap under the other value is also a gap under that one.
    const swap = (word: number): number => ((word & LOW_BITS) << 1) | ((word >>> 1) & LOW_BITS);
    const worst = region.map((word, at) => word & ~(swap(shunned[at]!) & ~shunned[at]!));
    const parts = worst.some((word, at) => word !== region[at])
      ? [worst]
      : this.halves(region, this.busiest(cubes, region));
    for (const part of parts) {
      const found = this.gap(this.meeting(cubes, part), part);
      if (found) return found;
    }
    return undefined;
  }

  /** The free input that the cubes bind most, short cubes counting for more; or -1. Long lists are sampled. */
  private busiest(cubes: number[], region: Region): number {
    const { words, width, counts } = this;
    counts.fill(0);
    for (let at = 0, step = 1 + (cubes.length >> 6); at < cubes.length; at += step) {
      let length = 0;
      for (let word = 0; word < width; word++) length += countBits(region[word]! & ~words[cubes[at]! + word]!);
      for (let word = 0; word < width; word++) {
        for (let bits = region[word]! & ~words[cubes[at]! + word]!; bits !== 0; bits &= bits - 1)
          counts[16 * word + ((31 - Math.clz32(bits & -bits)) >> 1)]! += 1 << Math.max(0, 8 - 2 * length);
      }
      this.patience -= 4 * length;
    }
    let best = 0;
    for (let input = 1; input < 16 * width; input++) if (counts[input]! > counts[best]!) best = input;
    return counts[best] ? best : -1;
  }

  private halves(region: Region, input: number): Region[] {
    return input < 0
      ? []
      : [1, 2].map((value) => region.with(input >> 4, region[input >> 4]! & ~(value << (2 * input))));
  }
}
