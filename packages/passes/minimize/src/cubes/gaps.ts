/** Looks for the part of a cube that a list of cubes leaves uncovered. It is a tautology check that shows its answer. */
import { type CubeIndex, LOW_BITS } from '@decksmith/logic';
import type { Work } from '../work.ts';
import { CubeStack, opposite } from './stack.ts';

/**
 * The question is co-NP-complete. Any search may pass over its list so many times, and beyond that draws on a common
 * reserve. One that runs out reports a gap, which is the safe answer for any caller.
 */
const PASSES = 40;
const MOST_DRAW = 2e7;
const SCATTER = 0x9e3779b1;

const { imul } = Math;

export class GapFinder {
  /** The input words of the uncovered cube that the last search found. */
  readonly gap: Int32Array;
  /** Whether the last search gave up, so that `gap` is only the region. */
  isGuess = false;
  /** Whether any search has. */
  hasGuessed = false;
  private readonly stack: CubeStack;
  private readonly kept: Int32Array;
  private deadline = 0;

  constructor(
    private readonly width: number,
    private readonly work: Work,
    private reserve: number,
  ) {
    this.stack = new CubeStack(width, work);
    this.gap = new Int32Array(width);
    this.kept = new Int32Array(width);
  }

  /** Whether the `count` cubes that an index has just found leave some of the region uncovered. */
  find(index: CubeIndex, count: number, region: Int32Array): boolean {
    const { gap, width } = this;
    const { words, stride } = index.cover;
    // Most questions are settled by one point that no cube holds, or by one cube that holds all.
    for (let word = 0; word < width; word++)
      gap[word] = region[word]! & ~(opposite(region[word]!) & imul(word + count, SCATTER) & LOW_BITS);
    for (let word = 0; word < width; word++) gap[word]! &= ~((gap[word]! & LOW_BITS) << 1);
    let isHeld = false;
    for (let at = 0; at < count; at++) {
      const base = index.found[at]! * stride;
      let word = 0;
      while (word < width && (gap[word]! & ~words[base + word]!) === 0) word++;
      if (word < width) continue;
      isHeld = true;
      for (word = 0; word < width && (region[word]! & ~words[base + word]!) === 0;) word++;
      if (word === width) return false;
    }
    this.work.spent += 2 * count;
    this.isGuess = false;
    if (!isHeld) return true;
    const end = this.stack.load(0, index.cover, index.found, count, region);
    return end >= 0 && this.start(0, end, region);
  }

  /**
   * Widens the input words of `hull` to take in all that is uncovered, and says whether anything is. A hull of zeros
   * is empty. After the first gap, it asks only about the values that the hull still lacks.
   */
  widen(index: CubeIndex, count: number, region: Int32Array, hull: Int32Array): boolean {
    const { stack, width, gap } = this;
    const end = stack.load(0, index.cover, index.found, count, region);
    if (end < 0) return false;
    stack.reserve(2 * end);
    stack.items.copyWithin(end, 0, end);
    if (!this.start(end, 2 * end, region)) return false;
    this.takeGap(end, region, hull);

    for (let word = 0; word < width; word++) {
      for (let open = region[word]! & ~hull[word]!; open !== 0; open &= (open - 1) & ~hull[word]!) {
        const bit = open & -open;
        stack.select(32 * word + 31 - Math.clz32(bit));
        const half = stack.assign(0, end, end);
        if (half < 0 || !this.start(end, half, region)) continue;
        gap[word]! &= ~opposite(bit);
        this.takeGap(end, region, hull);
      }
    }
    return true;
  }

  /** Adds the gap to the hull, with only the values that keep it clear of the loaded cubes. Those that cost least stay. */
  private takeGap(end: number, region: Int32Array, hull: Int32Array): void {
    const { gap, width, kept } = this;
    const { items, step } = this.stack;
    for (let word = 0; word < width; word++) {
      const values = opposite(region[word]! & ~gap[word]!);
      kept[word] = this.isGuess ? 0 : values & opposite(hull[word]!);
    }
    for (let at = 0; at < end && !this.isGuess; at += step) {
      let word = 0;
      while (word < width && (items[at + word]! & kept[word]!) === 0) word++;
      if (word < width) continue;
      for (word = 0; (items[at + word]! & ~opposite(gap[word]!)) === 0;) word++;
      const values = items[at + word]! & ~opposite(gap[word]!);
      kept[word]! |= values & -values;
    }
    this.work.spent += end;
    for (let word = 0; word < width; word++) hull[word]! |= region[word]! & ~opposite(kept[word]!);
  }

  private start(from: number, to: number, region: Int32Array): boolean {
    const free = this.work.after(1000 + PASSES * (to - from));
    this.deadline = free + Math.min(MOST_DRAW, this.reserve / 16);
    this.isGuess = false;
    const { gap, width } = this;
    for (let word = 0; word < width; word++) gap[word] = region[word]!;
    const isFound = this.search(from, to);
    this.hasGuessed ||= this.isGuess;
    this.reserve = Math.max(0, this.reserve - Math.max(0, this.work.spent - free));
    return isFound;
  }

  /** Narrows `gap` on the way down, and restores it where it fails. */
  private search(from: number, to: number): boolean {
    const { stack, gap, width } = this;
    const { values } = stack;
    if (from === to) return true;
    const saved = to;
    stack.reserve(saved + width);
    for (let word = 0; word < width; word++) stack.items[saved + word] = gap[word]!;
    const top = saved + width;

    while (to > from && !(this.isGuess ||= this.work.spent > this.deadline)) {
      const forced = stack.force(from, to);
      if (forced < 0) break;
      if (forced === 0) {
        const bit = stack.choose(from, to);
        stack.select(bit);
        const half = stack.assign(from, to, top);
        gap[bit >> 5]! &= ~(1 << (bit ^ 1));
        if (half >= 0 && this.search(top, half) && !this.isGuess) return true;
        gap[bit >> 5]! |= 1 << (bit ^ 1);
        stack.select(bit ^ 1);
      }
      for (let word = 0; word < width; word++) gap[word]! &= ~opposite(values[word]!);
      if ((to = stack.assign(from, to, from)) === from && !this.isGuess) return true;
    }
    for (let word = 0; word < width; word++) gap[word] = stack.items[saved + word]!;
    return this.isGuess;
  }
}

/** Whether a word of inputs has one with no value. */
export const isVoid = (word: number): boolean => (~(word | (word >>> 1)) & LOW_BITS) !== 0;
