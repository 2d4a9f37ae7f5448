/**
 * Cuts of up to four leaves in a graph that is being changed. They are found when they are first asked for.
 *
 *     cut:  | truth table | leaf count | signature | four leaves, ascending |
 *
 * A change below a node leaves its cuts true as functions, though a leaf may be gone.
 */
import { countBits, enlarged } from '@decksmith/logic';
import type { Dag } from '../dag.ts';
import { flipped, swapped, VARIABLES } from './classes.ts';

export const COUNT = 1;
const SIGNATURE = 2;
export const LEAVES = 3;
export const STRIDE = 7;

const MOST_CUTS = 12;
/** How far below a node the missing cuts are made up. */
const REACH = 6;

export class SmallCuts {
  words = new Int32Array(STRIDE * 1024);
  /** The cuts of a node run from its first, which is the node itself, to its end. */
  first = new Int32Array(0);
  ends = new Int32Array(0);
  private top = STRIDE;

  constructor(private readonly dag: Dag) {}

  find(node: number, reach = REACH): void {
    const { fanins, kinds } = this.dag;
    if (this.first.length < kinds.length) {
      this.first = enlarged(this.first, kinds.length);
      this.ends = enlarged(this.ends, kinds.length);
    }
    const isGate = kinds[node]! >= 0 && reach > 0;
    const a = fanins[2 * node]!;
    const b = fanins[2 * node + 1]!;
    if (isGate && !this.first[a >> 1]) this.find(a >> 1, reach - 1);
    if (isGate && !this.first[b >> 1]) this.find(b >> 1, reach - 1);
    if (this.top + STRIDE * (MOST_CUTS + 2) > this.words.length)
      this.words = enlarged(this.words, 2 * this.words.length);

    const { words, first, ends } = this;
    const start = (first[node] = this.top);
    words[start] = VARIABLES[0];
    words[start + COUNT] = 1;
    words[start + SIGNATURE] = 1 << node;
    words[start + LEAVES] = node;
    let end = start + STRIDE;
    for (let x = first[a >> 1]!; isGate && x < ends[a >> 1]!; x += STRIDE) {
      for (let y = first[b >> 1]!; y < ends[b >> 1]! && end <= start + STRIDE * MOST_CUTS; y += STRIDE) {
        if (countBits(words[x + SIGNATURE]! | words[y + SIGNATURE]!) > 4 || !this.merge(x, y, end)) continue;
        this.setTruth(end, (this.spread(x, end) ^ -(a & 1)) & (this.spread(y, end) ^ -(b & 1)) & 0xffff);
        if (!this.isDominated(end, start + STRIDE)) end += STRIDE;
      }
    }
    this.top = ends[node] = end;
  }

  private merge(x: number, y: number, into: number): boolean {
    const { words } = this;
    let i = x + LEAVES;
    let j = y + LEAVES;
    const iEnd = i + words[x + COUNT]!;
    const jEnd = j + words[y + COUNT]!;
    let count = 0;
    while (i < iEnd || j < jEnd) {
      if (count === 4) return false;
      const leaf = j === jEnd || (i < iEnd && words[i]! < words[j]!) ? words[i]! : words[j]!;
      if (i < iEnd && words[i] === leaf) i++;
      if (j < jEnd && words[j] === leaf) j++;
      words[into + LEAVES + count++] = leaf;
    }
    words[into + COUNT] = count;
    return true;
  }

  /** A cut's function over the leaves of a larger one. */
  private spread(cut: number, into: number): number {
    const { words } = this;
    let truth = words[cut]!;
    let place = words[into + COUNT]! - 1;
    for (let index = words[cut + COUNT]! - 1; index >= 0; index--) {
      while (words[into + LEAVES + place] !== words[cut + LEAVES + index]) place--;
      for (let variable = index; variable < place; variable++) truth = swapped(truth, variable);
    }
    return truth;
  }

  /** Also drops the leaves that the function does not depend on. */
  private setTruth(cut: number, whole: number): void {
    const { words } = this;
    let truth = whole;
    let count = 0;
    let signature = 0;
    for (let index = 0; index < words[cut + COUNT]!; index++) {
      if (flipped(truth, index) === truth) continue;
      for (let variable = index - 1; variable >= count; variable--) truth = swapped(truth, variable);
      signature |= 1 << (words[cut + LEAVES + count++] = words[cut + LEAVES + index]!);
    }
    words[cut] = truth;
    words[cut + COUNT] = count;
    words[cut + SIGNATURE] = signature;
  }

  /** Whether an earlier cut has no leaf that this one lacks. */
  private isDominated(cut: number, from: number): boolean {
    const { words } = this;
    for (let other = from; other < cut; other += STRIDE) {
      if (words[other + SIGNATURE]! & ~words[cut + SIGNATURE]!) continue;
      let matched = 0;
      for (let at = 0; at < words[cut + COUNT]! && matched < words[other + COUNT]!; at++)
        if (words[cut + LEAVES + at] === words[other + LEAVES + matched]) matched++;
      if (matched === words[other + COUNT]) return true;
    }
    return false;
  }
}
