import { enlarged, HIGH, type Literal, LOW } from '@decksmith/logic';
import { type Circuit, imageOf, sameInputs, tidy, withInputs } from './circuit.ts';
import { Dag, SINK } from './dag.ts';
import type { GateTypes } from './window/tables.ts';

const { imul } = Math;

const AND = 0;
export const AND_TYPES: GateTypes = { areas: Float64Array.of(1), sums: undefined };

/**
 * A small graph to be built over some leaves: the two fanins of each AND, and last the result. Its node 0 is the
 * constant, the leaves come next, and then the ANDs.
 */
export type Recipe = ArrayLike<Literal>;

/** An and-inverter graph in which a node can be replaced. No two nodes have the same fanins. */
export class EditableAig {
  readonly dag: Dag;
  /** The nodes of the first graph keep their numbers, and end here. */
  private readonly firstSize: number;
  /** Right for a node that `relevel` has seen since its fanins last changed. */
  private levels: Int32Array;
  private readonly inputs: number;
  private readonly sinks: number[];
  private readonly buckets: Int32Array;
  private chain: Int32Array;
  /** Of the recipe at hand, by node: its literal, or -1 if it does not exist; and its level. */
  private readonly images: Literal[] = [LOW];
  private readonly depths: number[] = [0];
  private readonly stack: number[] = [];
  private readonly unhash = (node: number): void => {
    const { buckets, chain } = this;
    const bucket = this.bucketOf(this.dag.fanins[2 * node]!, this.dag.fanins[2 * node + 1]!);
    if (buckets[bucket] === node) buckets[bucket] = chain[node]!;
    else for (let at = buckets[bucket]!; at !== 0; at = chain[at]!) if (chain[at] === node) chain[at] = chain[node]!;
  };

  /** @param keepsDepth Whether a replacement must be no deeper than what it replaces. */
  constructor(
    { aig, inputs, roots }: Circuit,
    private readonly keepsDepth: boolean,
  ) {
    const dag = (this.dag = new Dag(1, inputs, aig.size + roots.length));
    this.inputs = inputs;
    this.firstSize = aig.size;
    this.buckets = new Int32Array(2 << (32 - Math.clz32(aig.size)));
    this.chain = new Int32Array(dag.kinds.length);
    this.levels = new Int32Array(dag.kinds.length);
    for (let node = inputs + 1; node < aig.size; node++) this.add(aig.left[node]!, aig.right[node]!);
    this.sinks = roots.map((root) => {
      const sink = dag.add(SINK);
      dag.addFanin(sink, root);
      return sink;
    });
    dag.startEditing();
  }

  /** Offers each gate of the first graph that still stands to `improve`, inputs first, and returns the result. */
  edit(improve: (node: number) => void): Circuit {
    const { dag, inputs } = this;
    for (let node = inputs + 1; node < this.firstSize; node++) {
      if (dag.kinds[node] !== AND) continue;
      this.relevel(node);
      improve(node);
    }
    const aig = withInputs(inputs);
    const images = sameInputs(dag.size, inputs);
    const fanin = (edge: number): Literal => imageOf(images, dag.fanins[edge]!);
    for (const node of dag.gatesBelow(this.sinks)) images[node] = aig.and(fanin(2 * node), fanin(2 * node + 1));
    return tidy({ aig, inputs, roots: this.sinks.map((sink) => fanin(2 * sink)) });
  }

  levelOf(literal: Literal): number {
    return this.levels[literal >> 1]!;
  }

  /**
   * Counts a gate's uses of its fanins as gone, and so on down through the gates that this frees. Returns how many
   * those are, with the gate itself. A `change` of 1 undoes it.
   */
  release(root: number, leaves: readonly Literal[], change: -1 | 1): number {
    const { uses, fanins, kinds } = this.dag;
    const { stack } = this;
    const idle = change < 0 ? 0 : 1;
    let count = 0;
    if (change < 0) for (let at = 0; at < leaves.length; at++) uses[leaves[at]! >> 1]!++;
    for (let node: number | undefined = root; node !== undefined; node = stack.pop()) {
      count++;
      for (let edge = 2 * node; edge < 2 * node + 2; edge++) {
        const fanin = fanins[edge]! >> 1;
        if ((uses[fanin]! += change) === idle && kinds[fanin] === AND) stack.push(fanin);
      }
    }
    if (change > 0) for (let at = 0; at < leaves.length; at++) uses[leaves[at]! >> 1]!--;
    return count;
  }

  /**
   * The gates that a recipe would add or keep if it stood in place of `root`, which is released. Infinity if they are
   * more than `most`, if it is too deep, or if it is what is there.
   */
  costOf(recipe: Recipe, leaves: readonly Literal[], root: number, most: number): number {
    const { images, depths, levels } = this;
    const { uses, kinds } = this.dag;
    let node = 1;
    for (; node <= leaves.length; node++) depths[node] = levels[(images[node] = leaves[node - 1]!) >> 1]!;
    let cost = 0;
    for (let at = 0; at + 1 < recipe.length; at += 2, node++) {
      const x = recipe[at]!;
      const y = recipe[at + 1]!;
      const a = images[x >> 1]!;
      const b = images[y >> 1]!;
      const found = a < 0 || b < 0 ? -1 : this.find(a ^ (x & 1), b ^ (y & 1));
      if (found >> 1 === root) return Infinity;
      if ((found < 0 || (uses[found >> 1] === 0 && kinds[found >> 1] === AND)) && ++cost > most) return Infinity;
      images[node] = found;
      depths[node] = 1 + Math.max(depths[x >> 1]!, depths[y >> 1]!);
    }
    return this.keepsDepth && depths[recipe[recipe.length - 1]! >> 1]! > levels[root]! ? Infinity : cost;
  }

  /** Puts a recipe, or its complement if `phase` is 1, in place of a gate. */
  replace(root: number, recipe: Recipe, leaves: readonly Literal[], phase: number): void {
    const { images, dag } = this;
    const fresh = dag.size;
    const literal = (at: number): Literal => images[recipe[at]! >> 1]! ^ (recipe[at]! & 1);
    let node = 1;
    for (; node <= leaves.length; node++) images[node] = leaves[node - 1]!;
    for (let at = 0; at + 1 < recipe.length; at += 2, node++) {
      const found = this.find(literal(at), literal(at + 1));
      images[node] = found < 0 ? 2 * this.add(literal(at), literal(at + 1)) : found;
    }

    const changed: number[] = [];
    this.move(root, literal(recipe.length - 1) ^ phase, changed);
    for (let gate = changed.pop(); gate !== undefined; gate = changed.pop()) {
      if (dag.kinds[gate] !== AND) continue;
      const found = this.find(dag.fanins[2 * gate]!, dag.fanins[2 * gate + 1]!);
      if (found < 0) this.hash(gate);
      else if (found !== 2 * gate) this.move(gate, found, changed);
    }
    for (let gate = dag.size - 1; gate >= fresh; gate--) dag.prune(gate, this.unhash);
  }

  /** The gates whose fanins change are left out of the table, for the caller to look at. */
  private move(node: number, literal: Literal, changed: number[]): void {
    const { dag } = this;
    for (let edge = dag.firstUse[node]!; edge !== 0; edge = dag.firstUse[node]!) {
      if (dag.kinds[edge >> 1] === AND) {
        this.unhash(edge >> 1);
        changed.push(edge >> 1);
      }
      dag.redirect(edge, literal ^ (dag.fanins[edge]! & 1));
    }
    dag.prune(node, this.unhash);
  }

  /** The literal for `a` AND `b`, or -1 if that needs a new gate. */
  private find(a: Literal, b: Literal): Literal {
    if (a === LOW || b === LOW || a === (b ^ 1)) return LOW;
    if (a === HIGH || a === b) return b;
    if (b === HIGH) return a;
    const { fanins } = this.dag;
    for (let node = this.buckets[this.bucketOf(a, b)]!; node !== 0; node = this.chain[node]!) {
      const first = fanins[2 * node]!;
      if ((first === a || first === b) && (first ^ fanins[2 * node + 1]!) === (a ^ b)) return 2 * node;
    }
    return -1;
  }

  private add(a: Literal, b: Literal): number {
    const { dag } = this;
    const node = dag.add(AND);
    if (node >= this.chain.length) {
      this.chain = enlarged(this.chain, dag.kinds.length);
      this.levels = enlarged(this.levels, dag.kinds.length);
    }
    dag.addFanin(node, a);
    dag.addFanin(node, b);
    this.hash(node);
    this.relevel(node);
    return node;
  }

  private relevel(node: number): void {
    const { levels } = this;
    const { fanins } = this.dag;
    levels[node] = 1 + Math.max(levels[fanins[2 * node]! >> 1]!, levels[fanins[2 * node + 1]! >> 1]!);
  }

  private hash(node: number): void {
    const bucket = this.bucketOf(this.dag.fanins[2 * node]!, this.dag.fanins[2 * node + 1]!);
    this.chain[node] = this.buckets[bucket]!;
    this.buckets[bucket] = node;
  }

  private bucketOf(a: Literal, b: Literal): number {
    const hash = imul(a + b, 0x9e3779b1) ^ imul(a ^ b, 0x85ebca6b);
    return (hash ^ (hash >>> 15)) & (this.buckets.length - 1);
  }
}
