/**
 * Decides whether one list of cubes lies within another, or misses it.
 *
 * A cube is the offset of its input words in one array, and a list is a range of a stack of such offsets. The questions
 * are asked of a region, which the search narrows in place and leaves at a counterexample if it finds one.
 */
import { countBits, type Cover, LOW_BITS } from '@decksmith/logic';

const { clz32 } = Math;

/** Words that the searches for a gap, which may take exponential time, may look at: for each cube, and besides. */
const PATIENCE = 2e4;
const LEAST_PATIENCE = 1e10;
/** Two lists with more pairs than this are split on an input first. */
const MOST_PAIRS = 2048;

export class OutOfPatience extends Error {}

export class Prover {
  private readonly words: Int32Array;
  private readonly width: number;
  private readonly region: Int32Array;
  private readonly counts: Int32Array;
  private readonly shunned: Int32Array;
  private stack = new Int32Array(1024);
  private top = 0;
  private patience: number;
  /** While `overlaps` runs, the end of the list at the bottom, which may hold what both others do. */
  private excusedTo = -1;

  /** Offset 0 is the cube that holds everything. */
  constructor(private readonly covers: readonly Cover[]) {
    const width = (this.width = covers[0]!.inputWords);
    const cubes = covers.reduce((sum, { size }) => sum + size, 1);
    this.words = new Int32Array(cubes * width).fill(-1);
    this.region = new Int32Array(width);
    this.shunned = new Int32Array(width);
    this.counts = new Int32Array(16 * width);
    this.patience = LEAST_PATIENCE + PATIENCE * cubes;
    let at = width;
    for (const { words, size, stride } of covers) {
      for (let from = 0; from < size * stride; from += stride)
        for (let word = 0; word < width; word++) this.words[at++] = words[from + word]!;
    }
  }

  /** Whether the inner covers, or else all points, have a point of an output that the outer ones lack. */
  escapes(output: number, inner: readonly number[] | undefined, outer: readonly number[]): boolean {
    this.top = this.stack[0] = 0;
    this.excusedTo = -1;
    const middle = inner ? this.list(output, inner) : ++this.top;
    return this.pairUp(0, middle, this.list(output, outer));
  }

  /** Whether two covers have a common point of an output that the excused ones lack. */
  overlaps(output: number, first: number, second: number, excused: readonly number[]): boolean {
    this.top = 0;
    const from = (this.excusedTo = this.list(output, excused));
    return this.pairUp(from, this.list(output, [first]), this.list(output, [second]));
  }

  /** A point that shows the last answer of yes. */
  witness(): string {
    return Array.from(
      { length: this.covers[0]!.inputs },
      (_, input) => (~this.region[input >> 4]! >>> (2 * input)) & 1,
    ).join('');
  }

  /** Stacks the cubes that feed an output, and returns the top. It also opens the region. */
  private list(output: number, which: readonly number[]): number {
    this.region.fill(-1);
    let offset = this.width;
    this.covers.forEach(({ words, size, stride }, place) => {
      if (which.includes(place)) this.listFeeders(words, size, stride, output, offset);
      offset += size * this.width;
    });
    return this.top;
  }

  private listFeeders(words: Int32Array, size: number, stride: number, output: number, offset: number): void {
    const stack = this.roomFor(size);
    const { width } = this;
    for (let cube = 0, at = width + (output >> 5); cube < size; cube++, at += stride) {
      if ((words[at]! >>> output) & 1) stack[this.top++] = offset + cube * width;
    }
  }

  private roomFor(count: number): Int32Array {
    if (this.top + count > this.stack.length) {
      const larger = new Int32Array(2 * (this.top + count));
      larger.set(this.stack);
      this.stack = larger;
    }
    return this.stack;
  }

  /** Judges each cube of the first list, within the region, by the cubes of the second that meet it. */
  private pairUp(from: number, middle: number, to: number): boolean {
    const { region } = this;
    const pairs = (middle - from) * (to - middle);
    const input = middle - from > 8 && pairs > MOST_PAIRS ? this.busiest(middle, to) : -1;
    if (input < 0) return this.judgeEach(from, middle, to);

    const { top } = this;
    const before = region[input >> 4]!;
    region[input >> 4] = before & ~(1 << (2 * input));
    const firstHigh = this.meeting(from, middle);
    const high = this.meeting(middle, to);
    region[input >> 4] = before & ~(2 << (2 * input));
    const firstLow = this.meeting(from, middle);
    const low = this.meeting(middle, to);
    const isGain = (firstHigh - top) * (high - firstHigh) + (firstLow - high) * (low - firstLow) < 0.85 * pairs;
    if (isGain && this.pairUp(high, firstLow, low)) return true;
    region[input >> 4] = before & ~(1 << (2 * input));
    if (isGain && this.pairUp(top, firstHigh, high)) return true;
    region[input >> 4] = before;
    this.top = top;
    return !isGain && this.judgeEach(from, middle, to);
  }

  private judgeEach(from: number, middle: number, to: number): boolean {
    const saved = this.save();
    for (let at = from; at < middle; at++) {
      this.cut(this.stack[at]!);
      const start = this.top;
      const end = this.meeting(middle, to);
      if (this.excusedTo < 0 ? this.hasGap(start, end) : this.isUnexcused(start, end)) return true;
      this.restore(saved);
    }
    this.top = saved;
    return false;
  }

  private isUnexcused(from: number, to: number): boolean {
    const saved = this.save();
    for (let at = from; at < to; at++) {
      this.cut(this.stack[at]!);
      if (this.hasGap(this.top, this.meeting(0, this.excusedTo))) return true;
      this.restore(saved);
    }
    return false;
  }

  /** Whether the cubes, which all meet the region, leave some of it uncovered. If not, the caller restores the region. */
  private hasGap(from: number, to: number): boolean {
    const { words, width, region, shunned, stack } = this;
    if (from === to) return true;
    if ((this.patience -= 16 + 3 * (to - from) * width) < 0) throw new OutOfPatience();
    for (let word = 0; word < width; word++) shunned[word] = 0;
    for (let at = from; at < to; at++) {
      let any = 0;
      for (let word = 0; word < width; word++) {
        const lacked = region[word]! & ~words[stack[at]! + word]!;
        shunned[word]! |= lacked;
        any |= lacked;
      }
      if (any === 0) return false;
    }
    // Where cubes shun only one value of an input, a gap under the other value is also a gap under that one.
    let narrowed = 0;
    for (let word = 0; word < width; word++) {
      const others = (((shunned[word]! & LOW_BITS) << 1) | ((shunned[word]! >>> 1) & LOW_BITS)) & ~shunned[word]!;
      region[word]! &= ~others;
      narrowed |= others;
    }
    if (narrowed !== 0) return this.hasGap(this.top, this.meeting(from, to));

    const input = this.busiest(from, to);
    const saved = this.save();
    for (let value = 1; value <= 2; value++) {
      region[input >> 4]! &= ~(value << (2 * input));
      if (this.hasGap(this.top, this.meeting(from, to))) return true;
      this.restore(saved);
    }
    return false;
  }

  /** Stacks the region, and returns its place. */
  private save(): number {
    const stack = this.roomFor(this.width);
    for (let word = 0; word < this.width; word++) stack[this.top++] = this.region[word]!;
    return this.top - this.width;
  }

  /** Also drops whatever was stacked after it. */
  private restore(saved: number): void {
    for (let word = 0; word < this.width; word++) this.region[word] = this.stack[saved + word]!;
    this.top = saved + this.width;
  }

  private cut(cube: number): void {
    for (let word = 0; word < this.width; word++) this.region[word]! &= this.words[cube + word]!;
  }

  /** Stacks the cubes of a list that meet the region, and returns the top. */
  private meeting(from: number, to: number): number {
    const { words, width, region } = this;
    const stack = this.roomFor(to - from);
    let { top } = this;
    for (let at = from; at < to; at++) {
      const cube = stack[at]!;
      let word = 0;
      for (; word < width; word++) {
        const both = words[cube + word]! & region[word]!;
        if (~(both | (both >>> 1)) & LOW_BITS) break;
      }
      if (word === width) stack[top++] = cube;
    }
    return (this.top = top);
  }

  /** The free input that the cubes bind most, short cubes counting for more; or -1. Long lists are sampled. */
  private busiest(from: number, to: number): number {
    const { words, width, counts, region, stack } = this;
    counts.fill(0);
    let best = 0;
    for (let at = from, step = 1 + ((to - from) >> 4); at < to; at += step) {
      let length = 0;
      for (let word = 0; word < width; word++) length += countBits(region[word]! & ~words[stack[at]! + word]!);
      for (let word = 0; word < width; word++) {
        for (let bits = region[word]! & ~words[stack[at]! + word]!; bits !== 0; bits &= bits - 1) {
          const input = 16 * word + ((31 - clz32(bits & -bits)) >> 1);
          if ((counts[input]! += length < 4 ? 256 >> (2 * length) : 1) > counts[best]!) best = input;
        }
      }
    }
    return counts[best] ? best : -1;
  }
}
