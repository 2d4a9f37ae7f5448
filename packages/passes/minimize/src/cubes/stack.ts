/**
 * Lists of cubes as seen from within a region, for searches that split the region on an input.
 *
 *     entry:  | excluded word 0 | excluded word 1 | ... | tag |
 *
 * An excluded word has a bit for each value that the cube rules out, among the inputs that the region leaves free. An
 * entry of zeros therefore contains the region. Giving an input a value drops the entries that exclude it, and clears
 * the opposite bit in the others. A list is a range of offsets, and the lists of a search are stacked.
 */
import { countBits, type Cover, LOW_BITS } from '@decksmith/logic';
import { grown, type Work } from '../work.ts';

const { clz32 } = Math;

/** Swaps the two bits of each input. */
export const opposite = (word: number): number => ((word & LOW_BITS) << 1) | ((word >>> 1) & LOW_BITS);

export class CubeStack {
  items = new Int32Array(64);
  /** Words in an entry. */
  readonly step: number;
  /** The values that `assign` gives. `force` and `choose` set them. */
  readonly values: Int32Array;
  private readonly units: Int32Array;
  private readonly counts: Int32Array;
  private shortest = 0;

  constructor(
    readonly width: number,
    private readonly work: Work,
  ) {
    this.step = width + 1;
    this.values = new Int32Array(width);
    this.units = new Int32Array(width);
    this.counts = new Int32Array(32);
  }

  reserve(end: number): void {
    if (end > this.items.length) this.items = grown(this.items, end);
  }

  /**
   * Puts cubes that meet a region at `top`, and returns the new top. Those below `soft` are tagged with their index,
   * and the others, which a search must avoid, with -1. Returns -1 if one of those contains the region.
   */
  load(top: number, cover: Cover, cubes: Int32Array, count: number, region: Int32Array, soft = 0): number {
    const { width, step } = this;
    const { words, stride } = cover;
    this.reserve(top + count * step);
    const { items } = this;
    this.work.spent += 4 + count * step;
    for (let index = 0; index < count; index++, top += step) {
      const cube = cubes[index]!;
      let any = 0;
      for (let word = 0; word < width; word++) any |= items[top + word] = ~words[cube * stride + word]! & region[word]!;
      if (any === 0 && cube >= soft) return -1;
      items[top + width] = cube < soft ? cube : -1;
    }
    return top;
  }

  /**
   * Finds values that cost nothing: those that only drop entries, and those that alone avoid an entry tagged -1.
   * Returns 1 if there are some, 0 if there are none, and -1 if two contradict each other.
   */
  force(from: number, to: number): number {
    const { items, width, step, values, units } = this;
    for (let word = 0; word < width; word++) values[word] = units[word] = 0;
    let least = 0x3fffffff;
    for (let at = from; at < to; at += step) {
      let length = 0;
      for (let word = 0; word < width; word++) {
        const excluded = items[at + word]!;
        if (excluded === 0) continue;
        values[word]! |= excluded;
        length += countBits(excluded);
      }
      if (length === 1 && items[at + width]! < 0)
        for (let word = 0; word < width; word++) units[word]! |= items[at + word]!;
      if (length < least) {
        least = length;
        this.shortest = at;
      }
    }
    this.work.spent += 8 + 2 * (to - from);
    let any = 0;
    for (let word = 0; word < width; word++) {
      if (units[word]! & opposite(units[word]!)) return -1;
      any |= values[word] = units[word]! | (values[word]! & ~opposite(values[word]!));
    }
    return any === 0 ? 0 : 1;
  }

  /** After `force` found nothing: a value that drops the shortest entry, on its most used input. Returns its bit. */
  choose(from: number, to: number): number {
    const { items, width, step, counts, shortest } = this;
    let best = 0;
    let most = 0;
    for (let word = 0; word < width; word++) {
      const own = items[shortest + word]!;
      if (own === 0) continue;
      for (let at = from + word; at < to; at += step) {
        let shared = (items[at]! | opposite(items[at]!)) & own;
        for (; shared !== 0; shared &= shared - 1) counts[31 - clz32(shared & -shared)]!++;
      }
      for (let bits = own; bits !== 0; bits &= bits - 1) {
        const bit = 31 - clz32(bits & -bits);
        if (counts[bit]! > most) {
          most = counts[bit]!;
          best = 32 * word + bit;
        }
        counts[bit] = 0;
      }
    }
    this.work.spent += to - from;
    return best;
  }

  select(bit: number): void {
    for (let word = 0; word < this.width; word++) this.values[word] = word === bit >> 5 ? 1 << bit : 0;
  }

  /**
   * Writes the list as it is under `values` at `into`, which is `from` or beyond the list, and returns its end.
   * Returns -1 if an entry tagged -1 then contains the region.
   */
  assign(from: number, to: number, into: number): number {
    this.reserve(into + to - from);
    const { items, width, step, values } = this;
    this.work.spent += 4 + to - from;
    for (let at = from; at < to; at += step) {
      let dropped = 0;
      for (let word = 0; word < width; word++) dropped |= items[at + word]! & values[word]!;
      if (dropped !== 0) continue;
      let any = 0;
      for (let word = 0; word < width; word++) any |= items[into + word] = items[at + word]! & ~opposite(values[word]!);
      if ((items[into + width] = items[at + width]!) < 0 && any === 0) return -1;
      into += step;
    }
    return into;
  }
}
