/**
 * Priority cuts (Mishchenko, Cho, Chatterjee and Brayton, "Combinational and Sequential Mapping with Priority Cuts").
 * Each node keeps a few of the cuts that its fanins' cuts combine to, over all its choices. All are in one array:
 *
 *     cut:  | function | leaf count | signature | leaves, ascending |
 *
 * A cut is named by its position there. A leaf is held as its true literal, and the signature has bit `node % 32` of each.
 */
import { countBits, enlarged } from '@decksmith/logic';
import type { Choices } from '@decksmith/optimize';
import { VARIABLE } from '../matching/functions.ts';
import type { Matcher } from '../matching/matcher.ts';

export const COUNT = 1;
const SIGNATURE = 2;
export const LEAVES = 3;

/** A larger cut is kept only if a cell matches it, and not in the hope that it may grow into one that does. */
const HOPEFUL = 4;

export class Cuts {
  words: Int32Array;
  readonly stride: number;
  /** The cuts of node n are from `first[n]` up to `first[n + 1]`. The first is the node itself. */
  readonly first: Int32Array;
  private end = 0;
  /** The positions of the present node's cuts so far, cheapest first, and their costs. */
  private readonly ranked: Int32Array;
  private readonly costs: Float64Array;
  private count = 0;
  /** Where the next candidate is built: after the others, or in the place of one that was pushed out. */
  private spare = 0;

  /** @param cost Ranks the cuts of a node, of which the first `kept` stay. */
  constructor(
    private readonly choices: Choices,
    private readonly matcher: Matcher,
    private readonly kept: number,
    private readonly cost: (cut: number) => number,
  ) {
    this.stride = LEAVES + matcher.cutSize;
    this.words = new Int32Array(this.stride * (4 * choices.size + kept + 2));
    this.first = new Int32Array(choices.size + 1);
    this.ranked = new Int32Array(kept + 1);
    this.costs = new Float64Array(kept + 1);
  }

  /** Finds the cuts of the next node. That of its first two fanins always stays, since it is sure to match. */
  addNode(node: number): void {
    const { stride } = this;
    if (this.end + stride * (this.kept + 2) > this.words.length)
      this.words = enlarged(this.words, Math.ceil(1.5 * this.words.length));
    const { words, end } = this;
    words[end] = VARIABLE;
    words[end + COUNT] = 1;
    words[end + SIGNATURE] = 1 << node;
    words[end + LEAVES] = 2 * node;
    this.spare = this.end += stride;
    this.count = 0;
    const { first, ways } = this.choices;
    for (let way = first[node]!; way < first[node + 1]!; way += 3)
      this.combine(ways[way]!, ways[way + 1]!, ways[way + 2]!);
    this.first[node + 1] = this.end += this.count * stride;
    if (this.spare < this.end) words.copyWithin(this.spare, this.end, this.end + stride);
  }

  private combine(a: number, b: number, phase: number): void {
    const { words, first, stride, matcher } = this;
    const { functions, cutSize } = matcher;
    for (let x = first[a >> 1]!; x < first[(a >> 1) + 1]!; x += stride) {
      for (let y = first[b >> 1]!; y < first[(b >> 1) + 1]!; y += stride) {
        if (countBits(words[x + SIGNATURE]! | words[y + SIGNATURE]!) > cutSize) continue;
        const cut = this.spare;
        const masks = this.mergeLeaves(x, y, cut);
        if (masks < 0) continue;
        const count = words[cut + COUNT]!;
        const left = words[x]! ^ (a & 1);
        const right = words[y]! ^ (b & 1);
        if (count > HOPEFUL && count > matcher.widestBinate) {
          const isDisjoint = (masks & (masks >> 8)) === 0;
          if (!isDisjoint || !matcher.mayMatch(count, functions.densityOf(left) * functions.densityOf(right))) continue;
        }
        const result = functions.and(left, right, masks);
        const id = (words[cut] = (result >> 8) ^ phase);
        if ((result & 255) !== (1 << count) - 1) this.dropLeaves(cut, result & 255);
        if (words[cut + COUNT]! > HOPEFUL && matcher.matchesOf(id).length + matcher.matchesOf(id ^ 1).length === 0)
          continue;
        if (!this.isKnown(cut)) this.rank(cut);
      }
    }
  }

  private rank(cut: number): void {
    const { ranked, costs, kept } = this;
    const cost = this.count > 0 ? this.cost(cut) : -Infinity;
    let place = this.count;
    for (; place > 0 && costs[place - 1]! > cost; place--) {
      ranked[place] = ranked[place - 1]!;
      costs[place] = costs[place - 1]!;
    }
    ranked[place] = cut;
    costs[place] = cost;
    this.spare = this.count === kept ? ranked[kept]! : this.end + ++this.count * this.stride;
  }

  /** A cut with fewer leaves does not replace this one, since it may be the larger that a cell matches. */
  private isKnown(cut: number): boolean {
    const { words, ranked } = this;
    const end = LEAVES + words[cut + COUNT]!;
    for (let index = 0; index < this.count; index++) {
      const other = ranked[index]!;
      let at = 0;
      while (at < end && words[other + at] === words[cut + at]) at++;
      if (at === end) return true;
    }
    return false;
  }

  /** Returns the places of each cut's leaves, a byte for each; or -1 if they are too many. */
  private mergeLeaves(x: number, y: number, into: number): number {
    const { words } = this;
    let i = x + LEAVES;
    let j = y + LEAVES;
    const iEnd = i + words[x + COUNT]!;
    const jEnd = j + words[y + COUNT]!;
    let count = 0;
    let masks = 0;
    for (; i < iEnd || j < jEnd; count++) {
      if (count + LEAVES === this.stride) return -1;
      const leaf = j === jEnd || (i < iEnd && words[i]! < words[j]!) ? words[i]! : words[j]!;
      if (i < iEnd && words[i] === leaf) {
        i++;
        masks |= 1 << count;
      }
      if (j < jEnd && words[j] === leaf) {
        j++;
        masks |= 256 << count;
      }
      words[into + LEAVES + count] = leaf;
    }
    words[into + COUNT] = count;
    words[into + SIGNATURE] = words[x + SIGNATURE]! | words[y + SIGNATURE]!;
    return masks;
  }

  private dropLeaves(cut: number, support: number): void {
    const { words } = this;
    let count = 0;
    words[cut + SIGNATURE] = 0;
    for (let index = 0; support >> index !== 0; index++) {
      if (((support >> index) & 1) === 0) continue;
      const leaf = (words[cut + LEAVES + count++] = words[cut + LEAVES + index]!);
      words[cut + SIGNATURE]! |= 1 << (leaf >> 1);
    }
    words[cut + COUNT] = count;
  }
}
