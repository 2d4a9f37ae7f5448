/**
 * A cover of a graph by cells, with a count of the users of each literal.
 *
 * A literal is made directly, by a match on a cut, or by an inverter from its complement. Which of the two is settled when
 * it gains its first user, by whether its complement is there already.
 */
import { type Literal, lowestBit } from '@decksmith/logic';
import type { Match } from '../matching/matcher.ts';
import { type Cuts, LEAVES } from './cuts.ts';

/** When a literal takes an inverter: if its complement is not yet in use, and if it is. */
export const [IF_ALONE, IF_PAIRED] = [1, 2];

export class Cover {
  readonly uses: Int32Array;
  /** The direct way. An input has no match. */
  readonly matches: (Match | undefined)[];
  readonly cuts: Int32Array;
  readonly rules: Uint8Array;
  /** For a literal in use. */
  readonly isInverted: Uint8Array;
  /** The area of each node's inverter. */
  readonly inverters: Float64Array;
  /** The literals that have yet to gain or lose a user. */
  readonly pending: Int32Array;
  top = 0;
  private readonly trail: Int32Array;
  private trailEnd = 0;

  constructor(
    size: number,
    roots: number,
    private readonly store: Cuts,
  ) {
    this.uses = new Int32Array(2 * size);
    this.matches = Array<undefined>(2 * size).fill(undefined);
    this.cuts = new Int32Array(2 * size);
    this.rules = new Uint8Array(2 * size);
    this.isInverted = new Uint8Array(2 * size);
    this.inverters = new Float64Array(size);
    this.pending = new Int32Array(roots + 16 * size + 64);
    this.trail = new Int32Array(this.pending.length);
  }

  /** The literal of the graph that a literal over a cut's leaves stands for. */
  leafOf(cut: number, literal: number): Literal {
    return this.store.words[cut + LEAVES + (literal >> 1)]! + (literal & 1);
  }

  /** Puts the inputs of a match on the list, and returns its area. */
  push(cut: number, { area, needs }: Match): number {
    for (let rest = needs; rest !== 0; rest &= rest - 1) this.pending[this.top++] = this.leafOf(cut, lowestBit(rest));
    return area;
  }

  /**
   * Gives a user to each literal on the list above `floor`, and returns the area of the cells that this adds. It stops
   * early once that is past `bound`.
   */
  acquire(floor: number, bound: number): number {
    const { pending, uses, isInverted, trail } = this;
    let area = 0;
    this.trailEnd = 0;
    while (this.top > floor && area <= bound) {
      const literal = (trail[this.trailEnd++] = pending[--this.top]!);
      if (uses[literal]!++ > 0) continue;
      const isPaired = uses[literal ^ 1]! > 0 && !isInverted[literal ^ 1];
      isInverted[literal] = this.rules[literal]! & (isPaired ? IF_PAIRED : IF_ALONE);
      area += this.pushInputs(literal);
    }
    this.top = floor;
    return area;
  }

  /** What `acquire` would return. */
  tryOut(floor: number, bound: number): number {
    const area = this.acquire(floor, bound);
    for (let at = 0; at < this.trailEnd; at++) this.uses[this.trail[at]!]!--;
    return area;
  }

  /** Takes a user from each literal on the list. After freeing `reach` cells it stops, and leaves the rest there. */
  release(reach: number): void {
    for (let left = reach; left > 0 && this.top > 0;) {
      const literal = this.pending[--this.top]!;
      if (--this.uses[literal]! > 0) continue;
      this.pushInputs(literal);
      left--;
    }
  }

  pushInputs(literal: Literal): number {
    if (this.isInverted[literal]) {
      this.pending[this.top++] = literal ^ 1;
      return this.inverters[literal >> 1]!;
    }
    const match = this.matches[literal];
    return match ? this.push(this.cuts[literal]!, match) : 0;
  }
}
