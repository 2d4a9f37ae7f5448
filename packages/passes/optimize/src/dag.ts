/**
 * A graph of gates that can be changed in place. Node 0 is the constant.
 *
 * Fanin k of a node is the edge `(node << shift) + k`, which holds a literal. The edges that read a node form a list
 * with links both ways, ended by 0. Ranks rise along every edge, so a node of no higher rank than another is sure not to
 * depend on it. They start far apart, so that a change seldom has to raise many.
 */
import { enlarged, type Literal } from '@decksmith/logic';

/** Kinds that are not gates. A sink holds one root. */
const SOURCE = -1;
export const SINK = -2;
export const DEAD = -3;

const SPACING = 64;

export class Dag {
  size = 0;
  kinds = new Int32Array(0);
  counts = new Int32Array(0);
  uses = new Int32Array(0);
  ranks = new Int32Array(0);
  firstUse = new Int32Array(0);
  fanins = new Int32Array(0);
  nextUse = new Int32Array(0);
  private previousUse = new Int32Array(0);
  /** The rank of a new node above its highest fanin. */
  private step = SPACING;
  private readonly stack: number[] = [];

  /** @param shift A node has at most `1 << shift` fanins. */
  constructor(
    readonly shift: number,
    inputs: number,
    expectedSize: number,
  ) {
    this.grow(expectedSize + (expectedSize >> 1) + 64);
    for (let node = 0; node <= inputs; node++) this.add(SOURCE);
  }

  /** Ends the first building. Later nodes go into the gaps between ranks. */
  startEditing(): void {
    this.step = 1;
  }

  /** The arrays may be replaced. */
  add(kind: number): number {
    if (this.size === this.kinds.length) this.grow(2 * this.size);
    this.kinds[this.size] = kind;
    return this.size++;
  }

  /** Gives a node that nothing uses yet its next fanin. */
  addFanin(node: number, literal: Literal): void {
    this.link((node << this.shift) + this.counts[node]!++, literal);
    this.ranks[node] = Math.max(this.ranks[node]!, this.ranks[literal >> 1]! + this.step);
  }

  /** Makes an edge read another literal, which must not depend on the edge's node. */
  redirect(edge: number, literal: Literal): void {
    this.unlink(edge);
    this.link(edge, literal);
    const { ranks, firstUse, nextUse, shift, stack } = this;
    if (ranks[edge >> shift]! > ranks[literal >> 1]!) return;
    ranks[edge >> shift] = ranks[literal >> 1]! + 1;
    for (let node: number | undefined = edge >> shift; node !== undefined; node = stack.pop()) {
      for (let use = firstUse[node]!; use !== 0; use = nextUse[use]!) {
        if (ranks[use >> shift]! > ranks[node]!) continue;
        ranks[use >> shift] = ranks[node]! + 1;
        stack.push(use >> shift);
      }
    }
  }

  /** Removes a gate if nothing uses it, and then likewise its fanins. `before` sees each while it still has them. */
  prune(root: number, before?: (node: number) => void): void {
    const { kinds, uses, counts, fanins, shift, stack } = this;
    for (let node: number | undefined = root; node !== undefined; node = stack.pop()) {
      if (uses[node]! > 0 || kinds[node]! < 0) continue;
      before?.(node);
      kinds[node] = DEAD;
      for (let edge = node << shift; edge < (node << shift) + counts[node]!; edge++) {
        this.unlink(edge);
        stack.push(fanins[edge]! >> 1);
      }
    }
  }

  /** The gates that some sinks reach, each after its fanins and as soon after them as may be. */
  gatesBelow(sinks: readonly number[]): number[] {
    const { kinds, counts, fanins, shift, stack } = this;
    const entered = new Int32Array(this.size);
    const order: number[] = [];
    for (const sink of sinks) {
      for (stack.push(sink); stack.length > 0;) {
        const node = stack[stack.length - 1]!;
        const pin = entered[node]!++;
        if (pin < counts[node]!) {
          const fanin = fanins[(node << shift) + pin]! >> 1;
          if (entered[fanin] === 0 && kinds[fanin]! >= 0) stack.push(fanin);
        } else if (stack.pop() !== sink) order.push(node);
      }
    }
    return order;
  }

  private link(edge: number, literal: Literal): void {
    const first = this.firstUse[literal >> 1]!;
    this.fanins[edge] = literal;
    this.nextUse[edge] = first;
    this.previousUse[edge] = 0;
    this.previousUse[first] = edge;
    this.firstUse[literal >> 1] = edge;
    this.uses[literal >> 1]!++;
  }

  private unlink(edge: number): void {
    const node = this.fanins[edge]! >> 1;
    const next = this.nextUse[edge]!;
    const previous = this.previousUse[edge]!;
    if (previous === 0) this.firstUse[node] = next;
    else this.nextUse[previous] = next;
    this.previousUse[next] = previous;
    this.uses[node]!--;
  }

  private grow(nodes: number): void {
    this.kinds = enlarged(this.kinds, nodes);
    this.counts = enlarged(this.counts, nodes);
    this.uses = enlarged(this.uses, nodes);
    this.ranks = enlarged(this.ranks, nodes);
    this.firstUse = enlarged(this.firstUse, nodes);
    this.fanins = enlarged(this.fanins, nodes << this.shift);
    this.nextUse = enlarged(this.nextUse, nodes << this.shift);
    this.previousUse = enlarged(this.previousUse, nodes << this.shift);
  }
}
