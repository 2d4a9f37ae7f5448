/**
 * Priority cuts (Mishchenko, Cho, Chatterjee and Brayton, "Combinational and Sequential Mapping with Priority Cuts").
 * Each node keeps a few of the cuts that its fanins' cuts combine to. All are in one array:
 *
 *     cut:  | leaf count | signature | truth low | truth high | matches | up to six leaves, ascending |
 *
 * A cut is named by its position there. The signature has bit `leaf % 32` of each leaf, and `matches` is the
 * function's entry in the match table. A node that is constant has the constant node as its one leaf.
 */
import { type Aig, countBits, dependsOn, swapVariables, TRUTH_VARIABLES, variableTruth } from '@decksmith/logic';
import type { MatchTable } from './matches.ts';

const SIGNATURE = 1;
const TRUTH = 2;
export const MATCHES = 4;
export const LEAVES = 5;
export const STRIDE = LEAVES + TRUTH_VARIABLES;

const [FIRST_VARIABLE] = variableTruth(0);

export class Cuts {
  words: Int32Array;
  /** The cuts of node n are from `first[n]` up to `first[n + 1]`. The first is the node itself. */
  readonly first: Int32Array;
  private end = 0;
  /** The positions of the present node's cuts so far, cheapest first, and their costs. */
  private readonly ranked: Int32Array;
  private readonly costs: Float64Array;
  private readonly cutSize: number;

  /** @param cost Ranks the cuts of a node, of which the first `kept` stay. */
  constructor(
    private readonly aig: Aig,
    private readonly table: MatchTable,
    private readonly kept: number,
    private readonly cost: (cut: number) => number,
  ) {
    this.words = new Int32Array(STRIDE * (kept + 4) * 64);
    this.first = new Int32Array(aig.size + 1);
    this.ranked = new Int32Array(kept + 1);
    this.costs = new Float64Array(kept + 1);
    this.cutSize = table.cutSize;
  }

  /** Finds the cuts of the next node. That of a gate's two fanins always stays, since it is sure to match. */
  addNode(node: number, isGate: boolean): void {
    this.reserve();
    const { words, end } = this;
    words[end] = 1;
    words[end + SIGNATURE] = 1 << node;
    words[end + TRUTH] = words[end + TRUTH + 1] = FIRST_VARIABLE;
    words[end + LEAVES] = node;
    this.end += STRIDE;
    if (isGate) this.combine(node);
    this.first[node + 1] = this.end;
  }

  private combine(node: number): void {
    const { words, first, ranked, costs, kept, cutSize } = this;
    const a = this.aig.left[node]!;
    const b = this.aig.right[node]!;
    let count = 0;
    // Where the next candidate is built: after the others, or in the place of one that was pushed out.
    let spare = this.end;
    for (let x = first[a >> 1]!; x < first[(a >> 1) + 1]!; x += STRIDE) {
      for (let y = first[b >> 1]!; y < first[(b >> 1) + 1]!; y += STRIDE) {
        if (countBits(words[x + SIGNATURE]! | words[y + SIGNATURE]!) > cutSize) continue;
        if (!this.mergeLeaves(x, y, spare) || this.isKnown(spare, count)) continue;
        this.computeTruth(x, -(a & 1), y, -(b & 1), spare);
        words[spare + MATCHES] = this.table.entryOf(words[spare + TRUTH]!, words[spare + TRUTH + 1]!);
        const cost = count > 0 ? this.cost(spare) : -Infinity;
        let place = count;
        for (; place > 0 && costs[place - 1]! > cost; place--) {
          ranked[place] = ranked[place - 1]!;
          costs[place] = costs[place - 1]!;
        }
        ranked[place] = spare;
        costs[place] = cost;
        spare = count === kept ? ranked[kept]! : this.end + ++count * STRIDE;
      }
    }
    this.end += count * STRIDE;
    if (spare < this.end) words.copyWithin(spare, this.end, this.end + STRIDE);
  }

  /** A cut with fewer leaves does not replace this one, since it may be the larger that a cell matches. */
  private isKnown(cut: number, count: number): boolean {
    const { words, ranked } = this;
    for (let index = 0; index < count; index++) {
      const other = ranked[index]!;
      if (words[other + SIGNATURE] === words[cut + SIGNATURE] && this.sameLeaves(other, cut)) return true;
    }
    return false;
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
    words[into + SIGNATURE] = words[x + SIGNATURE]! | words[y + SIGNATURE]!;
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
      words[truth] = words[truth + 1] = words[truth] ^ FIRST_VARIABLE;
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
    for (let at = LEAVES; at < LEAVES + words[x]!; at++) if (words[x + at] !== words[y + at]) return false;
    return words[x] === words[y];
  }

  private reserve(): void {
    if (this.end + STRIDE * (this.kept + 2) <= this.words.length) return;
    const words = new Int32Array(Math.ceil(1.5 * this.words.length));
    words.set(this.words);
    this.words = words;
  }
}
