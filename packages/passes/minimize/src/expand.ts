/** Grows implicants into primes, in the directions in which they take in other cubes. */
import { countBits, type Cover, CubeIndex, listLiterals, listOutputs } from '@decksmith/logic';
import { CubeSet } from './cubes/cube-set.ts';
import type { Problem } from './problem.ts';

/** The nearest cubes that one expansion tries to take in. */
const MOST_TARGETS = 48;

export class Expander {
  /** The cube that is growing. */
  readonly cube: Int32Array;
  /** The bits that it may still gain. */
  private readonly open: Int32Array;
  private readonly trial: Int32Array;
  private readonly literals: Int32Array;
  private readonly outputs: Int32Array;
  /** For each bit of a cube, how much the nearby targets want it. */
  private readonly pull: Float64Array;
  /** The cubes that were expanded, which recur from round to round, and what was learnt about each. */
  private readonly starts: CubeSet;
  private readonly openBits: Cover;
  private readonly hasChoice: boolean[] = [];

  constructor(private readonly problem: Problem) {
    const { stride, inputs, outputs } = problem.on;
    this.starts = new CubeSet(problem.on, 4);
    this.openBits = problem.on.like();
    this.cube = new Int32Array(stride);
    this.open = new Int32Array(stride);
    this.trial = new Int32Array(stride);
    this.literals = new Int32Array(inputs);
    this.outputs = new Int32Array(outputs);
    this.pull = new Float64Array(32 * stride);
  }

  /** Each cube as a prime, largest first, passing over those that an earlier prime took in. */
  expandAll(cover: Cover): Cover {
    const targets = new CubeIndex(cover);
    const taken = new Uint8Array(cover.size);
    const sizes = cover.indices().map((cube) => cover.literals(cube));
    const primes = cover.like();
    for (const cube of cover.indices().sort((a, b) => sizes[a]! - sizes[b]!)) {
      if (taken[cube]) continue;
      taken[cube] = 1;
      this.expand(cover, cube, targets, taken, 0);
      primes.add(this.cube);
    }
    return primes;
  }

  /**
   * Makes `cube` a prime around one cube of a cover. Says whether there may be other such primes.
   * @param taken The targets to pass over. Those that the prime holds are added.
   * @param noise How far chance may outweigh the targets' pull: 0 for not at all.
   */
  expand(cover: Cover, start: number, targets: CubeIndex, taken: Uint8Array | undefined, noise: number): boolean {
    const { cube, open, trial, problem } = this;
    const { stride, inputWords } = cover;
    for (let word = 0; word < stride; word++) cube[word] = cover.words[start * stride + word]!;
    const seen = this.starts.add(cube);
    if (seen < this.openBits.size)
      for (let word = 0; word < stride; word++) open[word] = this.openBits.words[seen * stride + word]!;
    else this.openBits.add(this.findOpenBits());
    for (let word = 0; word < stride; word++) trial[word] = cube[word]! | open[word]!;
    const count = targets.having(this.literals, listLiterals(trial, 0, inputWords, this.literals));
    problem.work.spent += 4 * targets.visits + count * (4 + stride);
    targets.visits = 0;

    const hasChoice = (this.hasChoice[seen] ??= open.some((bits) => bits !== 0) && !problem.allows(trial));
    if (hasChoice) {
      this.pull.fill(0);
      for (const target of this.nearest(targets, count, taken, noise)) this.takeIn(targets.cover, target);
      this.raiseRest(noise);
    } else cube.set(trial);
    for (let at = 0; taken && at < count; at++) {
      if (this.distance(targets.cover, targets.found[at]!) === 0) taken[targets.found[at]!] = 1;
    }
    return hasChoice;
  }

  /** A cube around all the primes that hold a given one. */
  reachOf(words: Int32Array): Int32Array {
    this.cube.set(words);
    return this.findOpenBits().map((bits, word) => bits | words[word]!);
  }

  /** Frees what inputs it can in a cube of a cover, and leaves the outputs alone. Says whether there were any. */
  raiseInputs(cover: Cover, index: number): boolean {
    const { cube } = this;
    cube.set(cover.cube(index));
    let any = false;
    for (let word = 0; word < cover.inputWords; word++) {
      for (let bits = ~cube[word]!; bits !== 0; bits &= bits - 1)
        any = this.raise(32 * word + 31 - Math.clz32(bits & -bits)) || any;
    }
    if (any) cover.words.set(cube, index * cover.stride);
    return any;
  }

  /** The bits that could each be gained alone. */
  private findOpenBits(): Int32Array {
    const { cube, open, trial, literals, outputs, problem } = this;
    const { on } = problem;
    const count = listLiterals(cube, 0, on.inputWords, literals);
    const fed = listOutputs(cube, 0, on, outputs);
    open.fill(0);
    trial.set(cube);
    for (let at = 0; at < count; at++) {
      const other = (literals[at]! ^= 1);
      trial[other >> 5]! ^= 3 << (other & ~1);
      let passed = 0;
      while (passed < fed && problem.mayFeed(trial, literals, count, outputs[passed]!)) passed++;
      if (passed === fed) open[other >> 5]! |= 1 << other;
      trial[other >> 5] = cube[other >> 5]!;
      literals[at]! ^= 1;
    }
    for (let output = 0; output < on.outputs; output++) {
      const word = on.inputWords + (output >> 5);
      if (!(cube[word]! & (1 << output)) && problem.mayFeed(cube, literals, count, output)) open[word]! |= 1 << output;
    }
    return open;
  }

  /** The bits that the cube must gain to hold a target, or -1 if one of them is not open. */
  private distance({ words, stride }: Cover, target: number): number {
    const { cube, open } = this;
    let distance = 0;
    for (let word = 0; word < stride; word++) {
      const needed = words[target * stride + word]! & ~cube[word]!;
      if (needed & ~open[word]!) return -1;
      distance += countBits(needed);
    }
    return distance;
  }

  private nearest({ cover, found }: CubeIndex, count: number, taken: Uint8Array | undefined, noise: number): number[] {
    const near: { target: number; rank: number }[] = [];
    for (let at = 0; at < count; at++) {
      const target = found[at]!;
      const distance = taken?.[target] ? -1 : this.distance(cover, target);
      if (distance > 0) near.push({ target, rank: distance * (1 + noise * this.chance()) });
      if (distance !== 0 && at < 4 * MOST_TARGETS) this.addPull(cover, target);
    }
    this.problem.work.spent += 40 * near.length;
    return near
      .sort((a, b) => a.rank - b.rank)
      .slice(0, MOST_TARGETS)
      .map(({ target }) => target);
  }

  private addPull({ words, stride }: Cover, target: number): void {
    for (let word = 0; word < stride; word++) {
      let bits = words[target * stride + word]! & this.open[word]!;
      for (; bits !== 0; bits &= bits - 1) this.pull[32 * word + 31 - Math.clz32(bits & -bits)]!++;
    }
  }

  private takeIn(cover: Cover, target: number): void {
    const { cube, trial } = this;
    if (this.distance(cover, target) <= 0) return;
    for (let word = 0; word < cover.stride; word++)
      trial[word] = cube[word]! | cover.words[target * cover.stride + word]!;
    if (this.problem.allows(trial)) cube.set(trial);
  }

  private raiseRest(noise: number): void {
    const { cube, open, pull } = this;
    const bits: number[] = [];
    for (let word = 0; word < cube.length; word++) {
      for (let rest = open[word]! & ~cube[word]!; rest !== 0; rest &= rest - 1) {
        const bit = 32 * word + 31 - Math.clz32(rest & -rest);
        pull[bit] = (pull[bit]! + 1) * (1 + 4 * noise * this.chance());
        bits.push(bit);
      }
    }
    for (const bit of bits.sort((a, b) => pull[b]! - pull[a]!)) this.raise(bit);
  }

  /** Tests only what the bit adds: the other half of an input, or one more output. */
  private raise(bit: number): boolean {
    const { cube, trial, problem } = this;
    const { inputWords } = problem.on;
    trial.set(cube);
    if (bit >> 5 < inputWords) trial[bit >> 5]! ^= 3 << (bit & ~1);
    else trial.fill(0, inputWords)[bit >> 5] = 1 << bit;
    if (!problem.allows(trial)) return false;
    cube[bit >> 5]! |= 1 << bit;
    return true;
  }

  private chance(): number {
    return this.problem.random.word() / 2 ** 32;
  }
}
