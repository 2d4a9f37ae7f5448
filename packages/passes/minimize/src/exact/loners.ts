/** Moves a point away from the cubes of a cover. A point that lies far from them is in few primes, and so is hard to cover. */
import { type Cover, type CubeIndex, FREE, listLiterals, ONE, ZERO } from '@decksmith/logic';
import type { Problem } from '../problem.ts';

/** How much less a cube counts for each input on which the point differs from it, and if it feeds another output. */
const FALL = 0.4;
const FOREIGN = 0.3;
const SWEEPS = 3;

export class Loners {
  /** For each literal, the cubes that exclude it. */
  private readonly excluders: number[][];
  private readonly pulls: Float64Array;
  private readonly literals: Int32Array;

  constructor(
    private readonly problem: Problem,
    private readonly crowd: Cover,
  ) {
    this.excluders = Array.from({ length: 2 * crowd.inputs }, () => []);
    this.pulls = new Float64Array(crowd.size);
    this.literals = new Int32Array(crowd.inputs);
    for (let cube = 0; cube < crowd.size; cube++) {
      for (let at = listLiterals(crowd.words, cube * crowd.stride, crowd.inputWords, this.literals); at-- > 0;)
        this.excluders[this.literals[at]! ^ 1]!.push(cube);
    }
  }

  /** A point of one output that starts in `gap`, and stays within `region` and out of the cubes of `barred`. */
  pointIn(gap: Int32Array, region: Int32Array, output: number, barred: CubeIndex): Int32Array {
    const { crowd, pulls, literals, excluders, problem } = this;
    const valueIn = (words: Int32Array, input: number): number => (words[input >> 4]! >>> (2 * input)) & FREE;
    for (let cube = 0; cube < crowd.size; cube++) pulls[cube] = crowd.hasOutput(cube, output) ? 1 : FOREIGN;
    for (let input = 0; input < crowd.inputs; input++) {
      const value = valueIn(gap, input);
      literals[input] = 2 * input + (value === FREE ? problem.random.below(2) : value >> 1);
      for (const cube of excluders[literals[input]!]!) pulls[cube]! *= FALL;
    }

    for (let sweep = 0, moved = true; moved && sweep < SWEEPS; sweep++) {
      moved = false;
      for (let input = 0; input < crowd.inputs; input++) {
        if (valueIn(region, input) !== FREE) continue;
        const [nearer, further] = [excluders[literals[input]!]!, excluders[literals[input]! ^ 1]!];
        let change = 0;
        for (const cube of nearer) change += pulls[cube]! * (1 / FALL - 1);
        for (const cube of further) change += pulls[cube]! * (FALL - 1);
        problem.work.spent += 2 * (nearer.length + further.length);
        if (change >= 0) continue;
        literals[input]! ^= 1;
        if (barred.meeting(literals, crowd.inputs, output, 1) > 0) {
          literals[input]! ^= 1;
          continue;
        }
        for (const cube of nearer) pulls[cube]! /= FALL;
        for (const cube of further) pulls[cube]! *= FALL;
        moved = true;
      }
    }
    const point = crowd.like(1);
    point.setOutput(point.addFree(), output, true);
    for (const literal of literals) point.setInput(0, literal >> 1, literal & 1 ? ONE : ZERO);
    return point.words;
  }
}
