/**
 * Decision diagrams for functions with several outputs, and for sets of cubes. Node 0 is the empty one of each kind.
 *
 *     node:      | level | first | second | third |
 *     function:    input   if 0    if 1     -1         skips an input that it does not depend on
 *     cube set:    input   with 0  with 1   free       skips an input that all its cubes leave free
 *     outputs:     word    bits    next     -2         the leaf of both: a chain of the words that are not 0
 *
 * The levels of the output words follow those of the inputs. Nothing is freed: a diagram serves one question.
 */
import { grown } from '../work.ts';

const { imul } = Math;

export const AND = 0;
export const OR = 1;
const WITHOUT = 2;
const PRIMES = 3;

/** Thrown, ready made, when a diagram has taken the steps that it was given. */
export const TOO_LARGE = new Error('the diagram is too large');

export class Diagram {
  nodes = new Int32Array(4 * 256);
  size = 1;
  steps = 0;
  private table = new Int32Array(512);
  /** Direct-mapped: an operand with the operation, the other operand, and the result. */
  private cache = new Int32Array(3 * 256);

  constructor(
    private readonly inputs: number,
    private readonly mostSteps: number,
  ) {
    this.nodes[0] = 0x3fffffff;
  }

  decision(level: number, low: number, high: number): number {
    return low === high ? low : this.node(level, low, high, -1);
  }

  outputs(word: number, bits: number, next: number): number {
    return bits === 0 ? next : this.node(this.inputs + word, bits, next, -2);
  }

  /** AND or OR of two functions. */
  apply(operation: number, x: number, y: number): number {
    if (x === y) return x;
    const f = x < y ? x : y;
    const g = x < y ? y : x;
    if (f === 0) return operation === AND ? 0 : g;
    const known = this.recall(4 * f + operation, g);
    if (known >= 0) return known;

    const { nodes } = this;
    const level = nodes[4 * f]! < nodes[4 * g]! ? nodes[4 * f]! : nodes[4 * g]!;
    const isLeaf = level >= this.inputs;
    const f0 = nodes[4 * f] === level ? nodes[4 * f + 1]! : isLeaf ? 0 : f;
    const g0 = nodes[4 * g] === level ? nodes[4 * g + 1]! : isLeaf ? 0 : g;
    const f1 = nodes[4 * f] === level ? nodes[4 * f + 2]! : f;
    const g1 = nodes[4 * g] === level ? nodes[4 * g + 2]! : g;
    const second = this.apply(operation, f1, g1);
    const result = isLeaf
      ? this.outputs(level - this.inputs, operation === AND ? f0 & g0 : f0 | g0, second)
      : this.decision(level, this.apply(operation, f0, g0), second);
    return this.remember(4 * f + operation, g, result);
  }

  /**
   * The primes of a function, as a cube set. Those that leave its first input free are the primes of the AND of its
   * halves, and the other primes of each half take that half's literal (Coudert and Madre, 1992).
   */
  primes(f: number): number {
    const level = this.nodes[4 * f]!;
    if (level >= this.inputs) return f;
    const known = this.recall(4 * f + PRIMES, 0);
    if (known >= 0) return known;
    const low = this.nodes[4 * f + 1]!;
    const high = this.nodes[4 * f + 2]!;
    const free = this.primes(this.apply(AND, low, high));
    const result = this.cubes(level, this.without(this.primes(low), free), this.without(this.primes(high), free), free);
    return this.remember(4 * f + PRIMES, 0, result);
  }

  private cubes(level: number, zero: number, one: number, free: number): number {
    return zero === 0 && one === 0 ? free : this.node(level, zero, one, free);
  }

  private without(p: number, q: number): number {
    const { nodes, inputs } = this;
    const level = nodes[4 * p]!;
    while (nodes[4 * q]! < level && nodes[4 * q]! < inputs) q = nodes[4 * q + 3]!;
    if (p === q) return 0;
    if (q === 0 || level >= inputs) return p;
    const known = this.recall(4 * p + WITHOUT, q);
    if (known >= 0) return known;
    const isLevel = nodes[4 * q] === level;
    const zero = isLevel ? this.without(nodes[4 * p + 1]!, nodes[4 * q + 1]!) : nodes[4 * p + 1]!;
    const one = isLevel ? this.without(nodes[4 * p + 2]!, nodes[4 * q + 2]!) : nodes[4 * p + 2]!;
    const free = this.without(nodes[4 * p + 3]!, isLevel ? nodes[4 * q + 3]! : q);
    return this.remember(4 * p + WITHOUT, q, this.cubes(level, zero, one, free));
  }

  private lineOf(first: number, second: number): number {
    const hash = imul(imul(first, 0x9e3779b1) ^ second, 0x85ebca6b);
    return 3 * ((hash ^ (hash >>> 15)) & ((this.table.length >> 1) - 1));
  }

  private recall(first: number, second: number): number {
    const line = this.lineOf(first, second);
    if (this.cache[line] === first && this.cache[line + 1] === second) return this.cache[line + 2]!;
    if (++this.steps > this.mostSteps) throw TOO_LARGE;
    return -1;
  }

  private remember(first: number, second: number, result: number): number {
    const line = this.lineOf(first, second);
    this.cache[line] = first;
    this.cache[line + 1] = second;
    return (this.cache[line + 2] = result);
  }

  private slotOf(level: number, a: number, b: number, c: number): number {
    const { table, nodes } = this;
    const hash = imul(imul(imul(a ^ (a >>> 16), 0x9e3779b1) ^ b, 0x85ebca6b) ^ (c + (level << 22)), 0xc2b2ae35);
    for (let slot = (hash ^ (hash >>> 15)) & (table.length - 1); ; slot = (slot + 1) & (table.length - 1)) {
      const at = 4 * table[slot]!;
      if (at === 0 || (nodes[at + 1] === a && nodes[at + 2] === b && nodes[at + 3] === c && nodes[at] === level))
        return slot;
    }
  }

  private node(level: number, a: number, b: number, c: number): number {
    const slot = this.slotOf(level, a, b, c);
    if (this.table[slot] !== 0) return this.table[slot]!;
    const { nodes } = this;
    const node = (this.table[slot] = this.size++);
    nodes[4 * node] = level;
    nodes[4 * node + 1] = a;
    nodes[4 * node + 2] = b;
    nodes[4 * node + 3] = c;
    if (4 * this.size === nodes.length) this.grow();
    return node;
  }

  private grow(): void {
    if (this.size > this.mostSteps) throw TOO_LARGE;
    const factor = this.size < 1 << 16 ? 4 : 2;
    const { cache } = this;
    const nodes = (this.nodes = grown(this.nodes, factor * this.nodes.length));
    this.table = new Int32Array(factor * this.table.length);
    this.cache = new Int32Array(factor * cache.length);
    for (let node = 1, at = 4; node < this.size; node++, at += 4)
      this.table[this.slotOf(nodes[at]!, nodes[at + 1]!, nodes[at + 2]!, nodes[at + 3]!)] = node;
    for (let line = 0; line < cache.length; line += 3) {
      if (cache[line] !== 0) this.remember(cache[line]!, cache[line + 1]!, cache[line + 2]!);
    }
  }
}
