/**
 * The truth tables of a window, side by side in one array. A table is named by its place there.
 *
 * The points are in a scrambled order, in which any one word is like 32 random patterns. So most comparisons of two
 * tables end at their first word.
 */
import { lowestBit, truthWidth, variableWord } from '@decksmith/logic';
import type { Constraint } from '../circuit.ts';
import type { Dag } from '../dag.ts';

/** What the kinds of a graph's gates are. */
export interface GateTypes {
  readonly areas: ArrayLike<number>;
  /**
   * For each kind: -1 if the sum is complemented and otherwise 0, and then its products, each with bit `2 * fanin` for
   * a true fanin and the next bit for a complemented one. Without this, every gate is an AND of two literals.
   */
  readonly sums?: readonly (readonly number[])[] | undefined;
}

/** What each variable from the sixth is XORed with in every word. */
const SCRAMBLES = Int32Array.of(
  ...[0x6a09e667, 0xbb67ae85, 0x3c6ef372, 0xa54ff53a, 0x510e527f],
  ...[0x9b05688c, 0x1f83d9ab, 0x5be0cd19, 0x428a2f98],
);

export class Tables {
  readonly words: Int32Array;
  /** The words in a table. */
  width = 1;
  end = 0;
  private readonly product: Int32Array;
  /** The variables come first, at their greatest width, and stay. */
  readonly fullWidth: number;
  private readonly firstFree: number;
  private readonly constrained = new Map<number, { constraint: Constraint; bit: bigint }>();

  constructor(
    private readonly dag: Dag,
    private readonly types: GateTypes,
    variables: number,
    tables: number,
    constraints: readonly Constraint[],
  ) {
    const width = (this.fullWidth = truthWidth(variables));
    this.firstFree = variables * width;
    this.words = new Int32Array((variables + tables + 1) * width);
    this.product = new Int32Array(width);
    for (let variable = 0; variable < variables; variable++) {
      const scramble = variable < 5 ? 0 : SCRAMBLES[variable - 5]!;
      for (let word = 0; word < width; word++)
        this.words[variable * width + word] = variableWord(variable, word) ^ scramble;
    }
    for (const constraint of constraints)
      constraint.nodes.forEach((node, bit) => this.constrained.set(node, { constraint, bit: BigInt(bit) }));
  }

  start(leaves: readonly number[], placeOf: Int32Array): void {
    this.width = truthWidth(leaves.length);
    this.end = this.firstFree;
    for (let at = 0; at < leaves.length; at++) placeOf[leaves[at]!] = at * this.fullWidth;
  }

  /** A table in the usual order of points, with variable k for leaf k. */
  unscrambled(place: number): Int32Array {
    const { words, width, fullWidth } = this;
    const table = new Int32Array(width);
    for (let bit = 0; bit < 32; bit++) {
      let moved = 0;
      for (let variable = 5; 1 << (variable - 5) < width; variable++)
        moved |= ((words[variable * fullWidth]! >> bit) & 1) << (variable - 5);
      for (let word = 0; word < width; word++) table[word ^ moved]! |= words[place + word]! & (1 << bit);
    }
    return table;
  }

  constant(word: number): number {
    const { words, width, end } = this;
    for (let at = end; at < end + width; at++) words[at] = word;
    this.end += width;
    return end;
  }

  complement(place: number): number {
    const { words, width, end } = this;
    for (let at = 0; at < width; at++) words[end + at] = ~words[place + at]!;
    this.end += width;
    return end;
  }

  addDifference(into: number, first: number, second: number): void {
    const { words, width } = this;
    for (let at = 0; at < width; at++) words[into + at]! |= words[first + at]! ^ words[second + at]!;
  }

  /** A new table, from those of the gate's fanins. */
  gate(node: number, placeOf: Int32Array): number {
    const { words, width, end } = this;
    const { fanins } = this.dag;
    const { sums } = this.types;
    if (sums) return this.sum(sums[this.dag.kinds[node]!]!, node << this.dag.shift, placeOf);
    const a = placeOf[fanins[2 * node]! >> 1]!;
    const b = placeOf[fanins[2 * node + 1]! >> 1]!;
    const flipA = -(fanins[2 * node]! & 1);
    const flipB = -(fanins[2 * node + 1]! & 1);
    for (let at = 0; at < width; at++) words[end + at] = (words[a + at]! ^ flipA) & (words[b + at]! ^ flipB);
    this.end += width;
    return end;
  }

  /** Clears the points of a table at which the leaves have values that a constraint rules out. */
  constrain(place: number, leaves: readonly number[]): void {
    if (this.constrained.size === 0) return;
    const { words, width, fullWidth } = this;
    const members = leaves.map((leaf) => this.constrained.get(leaf));
    for (const constraint of new Set(members.map((member) => member?.constraint))) {
      const variables = [...members.keys()].filter(
        (variable) => constraint && members[variable]?.constraint === constraint,
      );
      if (!constraint || variables.length < 2) continue;
      const allowed = new Set(
        constraint.values.map((value) =>
          variables.reduce(
            (point, variable) => point | (Number((value >> members[variable]!.bit) & 1n) << variable),
            0,
          ),
        ),
      );
      for (let at = 0; at < width && allowed.size < 1 << variables.length; at++) {
        let any = 0;
        for (const point of allowed) {
          let all = -1;
          for (const variable of variables) all &= words[variable * fullWidth + at]! ^ (((point >> variable) & 1) - 1);
          any |= all;
        }
        words[place + at]! &= any;
      }
    }
  }

  private sum(sum: readonly number[], firstEdge: number, placeOf: Int32Array): number {
    const { words, width, end, product } = this;
    const { fanins } = this.dag;
    const flip = sum[0]!;
    if (sum.length === 1) return this.constant(flip);
    for (let term = 1; term < sum.length; term++) {
      let rest = sum[term]!;
      let isFirst = true;
      // Two literals at a time. The last round adds the product to the sum.
      for (;;) {
        const x = lowestBit(rest);
        rest &= rest - 1;
        const y = rest === 0 ? x : lowestBit(rest);
        rest &= rest - 1;
        const a = placeOf[fanins[firstEdge + (x >> 1)]! >> 1]!;
        const b = placeOf[fanins[firstEdge + (y >> 1)]! >> 1]!;
        const flipA = -(x & 1);
        const flipB = -(y & 1);
        const fresh = isFirst ? -1 : 0;
        if (rest !== 0) {
          for (let at = 0; at < width; at++)
            product[at] = (product[at]! | fresh) & (words[a + at]! ^ flipA) & (words[b + at]! ^ flipB);
          isFirst = false;
          continue;
        }
        const old = term === 1 ? 0 : -1;
        const last = term === sum.length - 1 ? flip : 0;
        for (let at = 0; at < width; at++)
          words[end + at] =
            ((words[end + at]! & old) |
              ((product[at]! | fresh) & (words[a + at]! ^ flipA) & (words[b + at]! ^ flipB))) ^
            last;
        break;
      }
    }
    this.end += width;
    return end;
  }
}
