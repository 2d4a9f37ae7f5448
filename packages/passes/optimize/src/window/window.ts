/**
 * The logic around one gate, the root, as truth tables over a few leaves.
 *
 * 1. Above: a few gates that the root feeds, through which a change of its value may fail to show.
 * 2. Below: a cut of the root and of those gates' other fanins, grown so as to take in reconvergent paths.
 * 3. The divisors: the gates on and above the cut that are sure not to depend on the root.
 * 4. The care set: the points at which the root's value shows and which the constraints allow.
 *
 * After Mishchenko and Brayton, "Scalable Logic Synthesis using a Simple Circuit Structure".
 */
import { enlarged, lowestBit } from '@decksmith/logic';
import type { Random } from '@decksmith/source';
import type { Constraint } from '../circuit.ts';
import { type Dag, SINK } from '../dag.ts';
import { type GateTypes, Tables } from './tables.ts';

export interface WindowSize {
  /** At most 14. */
  readonly leaves: number;
  /** The most gates above the root. With 0, no node can come to depend on an input that it did not. */
  readonly above: number;
  readonly divisors: number;
}

const MOST_INNER = 64;
/** A mask has a bit for each. */
const MOST_FREED = 31;
/** Looking through all the users of every clock enable would take quadratic time. */
const MOST_USERS = 48;

const [ABOVE, EXIT, BELOW, DIVISOR] = [0, 1, 2, 3];

export class Window {
  readonly tables: Tables;
  readonly leaves: number[] = [];
  /** For each divisor: its node, where its table is, and the freed gates that using it would keep. */
  readonly divisors: Int32Array;
  readonly places: Int32Array;
  readonly keeps: Int32Array;
  divisorCount = 0;
  /** The area of the gates that only the root needs, with its own. */
  freedArea = 0;
  /** Where the root's table and the care set are. */
  rootPlace = 0;
  carePlace = 0;

  /** A node is in the window if its mark is at least `stamp`, and the rest is then its role. */
  private marks = new Int32Array(0);
  private placeOf = new Int32Array(0);
  private keepsOf = new Int32Array(0);
  private stamp = 0;
  private plain: [Int32Array, Int32Array] | undefined;
  private readonly above: number[] = [];
  private readonly inner: number[] = [];
  private readonly freed: number[] = [];
  private readonly freedAreas = new Float64Array(MOST_FREED);
  /** The divisors, and the gates of one fanin among them, which add no function. */
  private readonly usable: number[] = [];

  constructor(
    private readonly dag: Dag,
    private readonly types: GateTypes,
    private readonly size: WindowSize,
    constraints: readonly Constraint[],
    private readonly random: Random,
  ) {
    const most = 2 * size.divisors + MOST_INNER + size.leaves;
    this.tables = new Tables(dag, types, size.leaves, most + 2 * size.above + 4, constraints);
    this.divisors = new Int32Array(most);
    this.places = new Int32Array(most);
    this.keeps = new Int32Array(most);
  }

  /** Finds the gates that only the root needs. */
  measure(root: number): void {
    const { uses, counts, fanins, kinds, shift } = this.dag;
    if (this.marks.length < kinds.length) {
      this.marks = enlarged(this.marks, kinds.length);
      this.placeOf = enlarged(this.placeOf, kinds.length);
      this.keepsOf = enlarged(this.keepsOf, kinds.length);
    }
    const { freed, keepsOf } = this;
    for (let at = 0; at < freed.length; at++) keepsOf[freed[at]!] = 0;
    freed.length = 0;
    freed.push(root);
    for (let at = 0; at < freed.length; at++) {
      const first = freed[at]! << shift;
      for (let edge = first; edge < first + counts[freed[at]!]!; edge++) {
        const fanin = fanins[edge]! >> 1;
        if (--uses[fanin]! === 0 && kinds[fanin]! >= 0 && freed.length < MOST_FREED) freed.push(fanin);
      }
    }
    let area = 0;
    for (let at = freed.length - 1; at >= 0; at--) {
      const node = freed[at]!;
      let mask = 1 << at;
      for (let edge = node << shift; edge < (node << shift) + counts[node]!; edge++) {
        uses[fanins[edge]! >> 1]!++;
        mask |= keepsOf[fanins[edge]! >> 1]!;
      }
      keepsOf[node] = mask;
      area += this.freedAreas[at] = this.types.areas[kinds[node]!]!;
    }
    this.freedArea = area;
  }

  /** The freed gates that using a node would keep. */
  keptBy(node: number): number {
    return this.keepsOf[node]!;
  }

  areaOf(kept: number): number {
    let area = 0;
    for (let rest = kept; rest !== 0; rest &= rest - 1) area += this.freedAreas[lowestBit(rest)]!;
    return area;
  }

  /** After `measure`. False if the root alone has too many fanins. */
  open(root: number): boolean {
    this.stamp += 4;
    this.plain = undefined;
    this.leaves.length = this.above.length = this.inner.length = this.usable.length = this.divisorCount = 0;
    this.takeAbove(root);
    if (this.leaves.length > this.size.leaves) return false;
    if (this.size.above > 0) this.growUp();
    this.growDown();
    this.simulate(root);
    this.addSideDivisors();
    return true;
  }

  /** Where the root, or its complement if `phase` is 1, must be 1 and where it may be. Variable k is leaf k. */
  bounds(phase: number): [Int32Array, Int32Array] {
    const [truth, care] = (this.plain ??= [
      this.tables.unscrambled(this.rootPlace),
      this.tables.unscrambled(this.carePlace),
    ]);
    const on = truth.map((word, at) => (word ^ -phase) & care[at]!);
    return [on, on.map((word, at) => word | ~care[at]!)];
  }

  private takeAbove(node: number): void {
    const { marks, leaves } = this;
    if (marks[node] === this.stamp + BELOW) leaves.splice(leaves.indexOf(node), 1);
    marks[node] = this.stamp + EXIT;
    this.above.push(node);
    this.reachFanins(node);
  }

  private reachFanins(node: number): void {
    const { counts, fanins, shift } = this.dag;
    const { marks, stamp } = this;
    for (let edge = node << shift; edge < (node << shift) + counts[node]!; edge++) {
      const fanin = fanins[edge]! >> 1;
      if (marks[fanin]! >= stamp) continue;
      marks[fanin] = stamp + BELOW;
      this.leaves.push(fanin);
    }
  }

  /** A gate stops being an exit once all its users are in the window. */
  private growUp(): void {
    const { uses, kinds, counts, firstUse, nextUse, shift } = this.dag;
    const { above, marks, stamp, size } = this;
    const mostLeaves = size.leaves - 1 - this.random.below(size.leaves >> 1);
    for (let at = 0; at < above.length; at++) {
      const node = above[at]!;
      if (above.length + uses[node]! > size.above + 1) continue;
      let leaves = this.leaves.length;
      for (let use = firstUse[node]!; use !== 0; use = nextUse[use]!) {
        const mark = marks[use >> shift]! - stamp;
        if (mark !== ABOVE && mark !== EXIT)
          leaves += kinds[use >> shift] === SINK ? size.leaves : counts[use >> shift]! - 1;
      }
      if (leaves > mostLeaves) continue;
      marks[node] = stamp + ABOVE;
      for (let use = firstUse[node]!; use !== 0; use = nextUse[use]!) {
        const mark = marks[use >> shift]! - stamp;
        if (mark !== ABOVE && mark !== EXIT) this.takeAbove(use >> shift);
      }
    }
  }

  /** Replaces the leaf that adds the fewest others by its fanins, while there is room. */
  private growDown(): void {
    const { kinds, counts, fanins, ranks, shift } = this.dag;
    const { leaves, inner, marks, stamp } = this;
    const salt = this.random.word() | 1;
    while (inner.length < MOST_INNER) {
      let best = -1;
      let least = 2 + this.size.leaves - leaves.length;
      let highest = 0x7fffffff;
      for (let at = 0; at < leaves.length; at++) {
        const leaf = leaves[at]!;
        if (kinds[leaf]! < 0) continue;
        let added = 0;
        for (let edge = leaf << shift; edge < (leaf << shift) + counts[leaf]!; edge++) {
          const mark = marks[fanins[edge]! >> 1]! - stamp;
          added += mark < 0 ? 1 : mark === BELOW ? 0 : 99;
        }
        if (added > least) continue;
        // The highest first, give or take a few levels, so that another pass sees another window.
        const height = ranks[leaf]! + (Math.imul(leaf, salt) >>> 24);
        if (added === least && height <= highest) continue;
        best = at;
        least = added;
        highest = height;
      }
      if (best < 0) return;
      const leaf = leaves[best]!;
      leaves[best] = leaves[leaves.length - 1]!;
      leaves.pop();
      inner.push(leaf);
      this.reachFanins(leaf);
    }
  }

  private simulate(root: number): void {
    const { ranks } = this.dag;
    const { leaves, inner, above, tables, placeOf, marks, stamp } = this;
    tables.start(leaves, placeOf);
    for (let at = 0; at < leaves.length; at++) if (ranks[leaves[at]!]! <= ranks[root]!) this.addDivisor(leaves[at]!);
    sortByRank(inner, ranks);
    for (let at = 0; at < inner.length; at++) {
      placeOf[inner[at]!] = tables.gate(inner[at]!, placeOf);
      if (this.hasOnlyDivisors(inner[at]!)) this.addDivisor(inner[at]!);
    }

    this.rootPlace = placeOf[root] = tables.gate(root, placeOf);
    if (above.length === 1) this.carePlace = tables.constant(-1);
    else {
      sortByRank(above, ranks);
      const before = tables.end - tables.width;
      for (let at = 1; at < above.length; at++) placeOf[above[at]!] = tables.gate(above[at]!, placeOf);
      this.carePlace = tables.constant(0);
      placeOf[root] = tables.complement(this.rootPlace);
      for (let at = 1; at < above.length; at++) {
        const flipped = (placeOf[above[at]!] = tables.gate(above[at]!, placeOf));
        if (marks[above[at]!] === stamp + EXIT)
          tables.addDifference(this.carePlace, before + at * tables.width, flipped);
      }
    }
    tables.constrain(this.carePlace, leaves);
  }

  private addSideDivisors(): void {
    const { kinds, firstUse, nextUse, shift } = this.dag;
    const { usable, marks, stamp, placeOf } = this;
    const most = this.size.divisors;
    for (let at = 0; at < usable.length; at++) {
      for (let use = firstUse[usable[at]!]!, seen = 0; use !== 0 && seen < MOST_USERS; use = nextUse[use]!, seen++) {
        if (this.divisorCount >= most || usable.length >= 2 * most) return;
        const node = use >> shift;
        if (marks[node]! >= stamp || kinds[node]! < 0 || !this.hasOnlyDivisors(node)) continue;
        placeOf[node] = this.tables.gate(node, placeOf);
        this.addDivisor(node);
      }
    }
  }

  private hasOnlyDivisors(node: number): boolean {
    const { counts, fanins, shift } = this.dag;
    for (let edge = node << shift; edge < (node << shift) + counts[node]!; edge++)
      if (this.marks[fanins[edge]! >> 1] !== this.stamp + DIVISOR) return false;
    return true;
  }

  private addDivisor(node: number): void {
    this.marks[node] = this.stamp + DIVISOR;
    this.usable.push(node);
    if (this.dag.counts[node] === 1) return;
    const index = this.divisorCount++;
    this.divisors[index] = node;
    this.places[index] = this.placeOf[node]!;
    this.keeps[index] = this.keepsOf[node]!;
  }
}

/** The lists are short, and come nearly in reverse. */
function sortByRank(nodes: number[], ranks: Int32Array): void {
  nodes.reverse();
  for (let at = 1; at < nodes.length; at++) {
    const node = nodes[at]!;
    let place = at;
    for (; place > 0 && ranks[nodes[place - 1]!]! > ranks[node]!; place--) nodes[place] = nodes[place - 1]!;
    nodes[place] = node;
  }
}
