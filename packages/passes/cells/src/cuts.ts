/**
 * Priority cuts (Mishchenko, Cho, Chatterjee and Brayton, "Combinational and Sequential Mapping with Priority Cuts").
 * Each node keeps a few of the cuts that its fanins' cuts combine to. All are in one array:
 *
 *     cut:  | leaf count | signature | truth low | truth high | up to six leaves, ascending |
 *
 * A cut is named by its position there. The signature has bit `leaf % 32` of each leaf. A node that is constant has
 * the constant node as its one leaf.
 */
import { type Aig, countBits, dependsOn, swapVariables, TRUTH_VARIABLES, variableTruth } from '@decksmith/logic';

const SIGNATURE = 1;
export const TRUTH = 2;
export const LEAVES = 4;
export const STRIDE = LEAVES + TRUTH_VARIABLES;

const [FIRST_VARIABLE] = variableTruth(0);

export class Cuts {
  words: Int32Array;
  /** The cuts of node n are from `first[n]` up to `first[n + 1]`. The first is the node itself. */
  readonly first: Int32Array;
  private end = 0;
  /** The positions of the present node's cuts so far, cheapest first, and their costs. */
  private readonly ranked: number[] = [];
  private readonly costs: number[] = [];
  private readonly scratch: Int32Array;

  constructor(
    private readonly aig: Aig,
    private readonly cutSize: number,
    private readonly kept: number,
  ) {
    this.words = new Int32Array(STRIDE * (kept + 4) * 64);
    this.first = new Int32Array(aig.size + 1);
    this.scratch = new Int32Array(STRIDE * kept);
  }

  /**
   * Finds the cuts of the next node. That of its two fanins always stays, since it is sure to match.
   * @param cost Ranks a cut; undefined for a node that needs no cuts.
   */
  addNode(node: number, cost: ((cut: number) => number) | undefined): void {
    this.reserve();
    const { words, end } = this;
    words[end] = 1;
    words[end + SIGNATURE] = 1 << node;
    words[end + TRUTH] = words[end + TRUTH + 1] = FIRST_VARIABLE;
    words[end + LEAVES] = node;
    this.end += STRIDE;
    if (cost) this.combine(node, cost);
    this.first[node + 1] = this.end;
  }

  private combine(node: number, cost: (cut: number) => number): void {
    const { words, first, ranked, costs, kept } = this;
    const a = this.aig.left[node]!;
    const b = this.aig.right[node]!;
    ranked.length = costs.length = 0;
    let spare = this.end;
    for (let x = first[a >> 1]!; x < first[(a >> 1) + 1]!; x += STRIDE) {
      for (let y = first[b >> 1]!; y < first[(b >> 1) + 1]!; y += STRIDE) {
        if (countBits(words[x + SIGNATURE]! | words[y + SIGNATURE]!) > this.cutSize || !this.mergeLeaves(x, y, spare))
          continue;
        this.computeTruth(x, -(a & 1), y, -(b & 1), spare);
        if (ranked.some((other) => this.sameLeaves(other, spare))) continue;
        const value = ranked.length ? cost(spare) : -Infinity;
        let place = ranked.length;
        while (place > 0 && costs[place - 1]! > value) place--;
        if (place === kept) continue;
        ranked.splice(place, 0, spare);
        costs.splice(place, 0, value);
        spare = ranked.length > kept ? ranked.pop()! : this.end + ranked.length * STRIDE;
        costs.length = ranked.length;
      }
    }
    ranked.forEach((cut, index) => this.scratch.set(words.subarray(cut, cut + STRIDE), index * STRIDE));
    words.set(this.scratch.subarray(0, ranked.length * STRIDE), this.end);
    this.end += ranked.length * STRIDE;
  }

  private mergeLeaves(x: number, y: number, into: number): boolean {
    const { words } = this;
    let i = x + LEAVES;
    let j = y + LEAVES;
    const iEnd = i + words[x]!;
    const jEnd = j + words[y]!;
    let count = 0;
    while (i < iEnd || j < jEnd) {
      if (count === this.cutSize) return false;
      const leaf = j === jEnd || (i < iEnd && words[i]! < words[j]!) ? words[i]! : words[j]!;
      if (i < iEnd && words[i] === leaf) i++;
      if (j < jEnd && words[j] === leaf) j++;
      words[into + LEAVES + count++] = leaf;
    }
    words[into] = count;
    return true;
  }

  /** Also drops the leaves that the function does not depend on. */
  private computeTruth(x: number, flipX: number, y: number, flipY: number, into: number): void {
    const { words } = this;
    const truth = into + TRUTH;
    this.spread(x, into);
    const low = words[truth]! ^ flipX;
    const high = words[truth + 1]! ^ flipX;
    this.spread(y, into);
    words[truth] = low & (words[truth]! ^ flipY);
    words[truth + 1] = high & (words[truth + 1]! ^ flipY);

    let count = 0;
    let signature = 0;
    for (let index = 0; index < words[into]!; index++) {
      if (!dependsOn(words, truth, index)) continue;
      if (count < index) swapVariables(words, truth, count, index);
      const leaf = words[into + LEAVES + index]!;
      words[into + LEAVES + count++] = leaf;
      signature |= 1 << leaf;
    }
    if (count === 0) {
      words[truth] = words[truth + 1] = words[truth]! ^ FIRST_VARIABLE;
      words[into + LEAVES] = 0;
    }
    words[into] = count || 1;
    words[into + SIGNATURE] = signature || 1;
  }

  /** Writes a cut's function, over the leaves of a larger cut, as that one's truth table. */
  private spread(cut: number, into: number): void {
    const { words } = this;
    words[into + TRUTH] = words[cut + TRUTH]!;
    words[into + TRUTH + 1] = words[cut + TRUTH + 1]!;
    let place = words[into]! - 1;
    for (let index = words[cut]! - 1; index >= 0; index--) {
      while (words[into + LEAVES + place] !== words[cut + LEAVES + index]) place--;
      if (place > index) swapVariables(words, into + TRUTH, index, place);
    }
  }

  private sameLeaves(x: number, y: number): boolean {
    const { words } = this;
    if (words[x + SIGNATURE] !== words[y + SIGNATURE] || words[x] !== words[y]) return false;
    for (let index = LEAVES; index < LEAVES + words[x]!; index++)
      if (words[x + index] !== words[y + index]) return false;
    return true;
  }

  private reserve(): void {
    if (this.end + STRIDE * (this.kept + 2) <= this.words.length) return;
    const words = new Int32Array(Math.ceil(1.5 * this.words.length));
    words.set(this.words);
    this.words = words;
  }
}
