import type { Random } from '@decksmith/source';
import type { Instance } from '@decksmith/wasm';
import type { Literal } from '../aig.ts';
import { kernels } from './kernels.ts';
import { BLOCK, type Gates, type Plan, planOf, ROW_BYTES } from './plan.ts';

export { BLOCK, type Gates };

/** Gates times words. Less than this is done before WebAssembly would have started. */
const LEAST_WORK = 20_000;

/**
 * Simulates a graph on `BLOCK` words of patterns at a time: 128 to an instruction where WebAssembly has vectors, and
 * otherwise 32, with the same results. One simulator serves many graphs in turn, and keeps its memory.
 */
export class WideSimulator {
  /** The rows. `load` may replace it. */
  values = new Int32Array(0);
  private plan!: Plan;
  private instance: Instance | undefined;

  /** @param words How many are to be simulated in all, which says whether vectors are worth starting. */
  load(graph: Gates, roots: readonly Literal[], words: number): void {
    const { operations, rows, inputs } = (this.plan = planOf(graph, roots));
    const bytes = rows * ROW_BYTES + operations.byteLength;
    const room = this.instance?.memory.byteLength ?? 0;
    if (bytes > room) {
      const isWorthIt = (operations.length / 3 + inputs) * words >= LEAST_WORK;
      this.instance = isWorthIt ? kernels()?.start(Math.max(bytes, 2 * room)) : undefined;
    }
    this.values = this.instance ? new Int32Array(this.instance.memory) : new Int32Array(rows * BLOCK);
    if (this.instance) this.values.fill(0, 0, rows * BLOCK).set(operations, rows * BLOCK);
  }

  get usesVectors(): boolean {
    return this.instance !== undefined;
  }

  /** Where the words of an input or a root start in `values`. */
  placeOf(node: number): number {
    return this.plan.rowOf[node]! * BLOCK;
  }

  /** One word of an input or a root. */
  lanesOf(literal: Literal, word: number): number {
    return this.values[this.placeOf(literal >> 1) + word]! ^ -(literal & 1);
  }

  /** Gives each input random words. Of every four, the second is mostly 0 and the third mostly 1, as wide gates need. */
  scatter(random: Random): void {
    const { values, instance } = this;
    const end = (this.plan.inputs + 1) * BLOCK;
    if (instance && end > BLOCK) {
      instance.functions.scatter!(ROW_BYTES, 4 * end, random.skip(3 * (end - BLOCK)));
      return;
    }
    const drawn = new Int32Array(12);
    for (let at = BLOCK; at < end; at += 4) {
      for (let index = 0; index < 12; index++) drawn[index] = random.word();
      values[at] = drawn[0]!;
      values[at + 1] = drawn[1]! & drawn[5]! & drawn[9]!;
      values[at + 2] = drawn[2]! | drawn[6]! | drawn[10]!;
      values[at + 3] = drawn[3]!;
    }
  }

  /** Computes the roots from the inputs, in at least the first so many words. */
  simulate(words = BLOCK): void {
    const { values, instance } = this;
    const { operations, rows } = this.plan;
    if (instance && operations.length > 0) {
      instance.functions.gates!(rows * ROW_BYTES, rows * ROW_BYTES + operations.byteLength);
      return;
    }
    for (let at = 0; at < operations.length; at += 3) {
      const target = operations[at]! >> 2;
      const a = operations[at + 1]!;
      const b = operations[at + 2]!;
      for (let word = 0; word < words; word++)
        values[target + word] = (values[(a >> 2) + word]! ^ -(a & 1)) & (values[(b >> 2) + word]! ^ -(b & 1));
    }
  }
}
