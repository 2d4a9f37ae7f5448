/**
 * An and-inverter graph in typed arrays.
 *
 * A literal is `2 * node`, plus 1 if it is complemented. Node 0 is the constant, so literal 0 is false and 1 is true.
 * A node's fanins come before it, so the order of the nodes is topological. An input has the fanins -1.
 */
export type Literal = number;

export const LOW: Literal = 0;
export const HIGH: Literal = 1;

/** A literal's 32 values, given those of the nodes. */
export const lanesOf = (values: Int32Array, literal: Literal): number => values[literal >> 1]! ^ -(literal & 1);

const { imul } = Math;

export class Aig {
  size = 1;
  /** The lesser and the greater fanin of each node. The arrays are replaced as the graph grows. */
  left: Int32Array = new Int32Array(256).fill(-1);
  right: Int32Array = new Int32Array(256).fill(-1);
  /** Open addressing over nodes, at most half full; 0 is an empty slot. */
  private table = new Int32Array(512);

  isAnd(node: number): boolean {
    return this.left[node]! >= 0;
  }

  addInput(): Literal {
    return 2 * this.addNode(-1, -1);
  }

  /** Reuses an equal node, and looks one level down for a simpler one. */
  and(x: Literal, y: Literal): Literal {
    const a = x < y ? x : y;
    const b = x < y ? y : x;
    if (a === LOW || a === (b ^ 1)) return LOW;
    if (a === HIGH || a === b) return b;
    const simpler = this.absorb(a, b);
    if (simpler >= 0) return simpler;

    const slot = this.slotOf(a, b);
    if (this.table[slot]) return 2 * this.table[slot];
    const { table } = this;
    const node = this.addNode(a, b);
    if (table === this.table) table[slot] = node;
    return 2 * node;
  }

  /** @internal Whether there is a gate with these fanins. */
  has(a: Literal, b: Literal): boolean {
    return this.table[a < b ? this.slotOf(a, b) : this.slotOf(b, a)] !== 0;
  }

  or(a: Literal, b: Literal): Literal {
    return this.and(a ^ 1, b ^ 1) ^ 1;
  }

  /** Complements are moved to the output, so that all four forms share their nodes. */
  xor(a: Literal, b: Literal): Literal {
    return this.mux(a & ~1, b | 1, b & ~1) ^ ((a ^ b) & 1);
  }

  mux(condition: Literal, then: Literal, otherwise: Literal): Literal {
    return then === otherwise ? then : this.or(this.and(condition, then), this.and(condition ^ 1, otherwise));
  }

  /** @internal A balanced tree of one kind of gate. */
  all(gate: 'and' | 'or' | 'xor', literals: readonly Literal[]): Literal {
    let level = literals;
    while (level.length > 1) {
      const next: Literal[] = [];
      for (let at = 0; at < level.length; at += 2)
        next.push(at + 1 < level.length ? this[gate](level[at]!, level[at + 1]!) : level[at]!);
      level = next;
    }
    return level[0] ?? (gate === 'and' ? HIGH : LOW);
  }

  /** @internal Fills in the values of all AND nodes from those of the inputs, for 32 patterns at once. */
  simulate(values: Int32Array): void {
    const { left, right, size } = this;
    for (let node = 1; node < size; node++) {
      const a = left[node]!;
      const b = right[node]!;
      if (a >= 0) values[node] = (values[a >> 1]! ^ -(a & 1)) & (values[b >> 1]! ^ -(b & 1));
    }
  }

  /** @internal How often each node is used by the roots and by the nodes that they reach. */
  countUses(roots: Iterable<Literal>): Int32Array {
    const uses = new Int32Array(this.size);
    for (const root of roots) uses[root >> 1]!++;
    for (let node = this.size - 1; node > 0; node--) {
      if (uses[node] === 0 || !this.isAnd(node)) continue;
      uses[this.left[node]! >> 1]!++;
      uses[this.right[node]! >> 1]!++;
    }
    return uses;
  }

  /** `a` AND `b`, where `a` is a fanin of `b` in either polarity; else -1. */
  private absorb(a: Literal, b: Literal): Literal {
    const first = this.left[b >> 1]!;
    const second = this.right[b >> 1]!;
    if (first < 0) return -1;
    if (first === (a ^ 1) || second === (a ^ 1)) return b & 1 ? a : LOW;
    if (first !== a && second !== a) return -1;
    return b & 1 ? this.and(a, (first === a ? second : first) ^ 1) : b;
  }

  private slotOf(a: Literal, b: Literal): number {
    const { table, left, right } = this;
    const mask = table.length - 1;
    const hash = imul(imul(a, 0x9e3779b1) ^ b, 0x85ebca6b);
    let slot = (hash ^ (hash >>> 15)) & mask;
    for (let node = table[slot]!; node !== 0 && (left[node] !== a || right[node] !== b); node = table[slot]!)
      slot = (slot + 1) & mask;
    return slot;
  }

  private addNode(a: Literal, b: Literal): number {
    const node = this.size++;
    this.left[node] = a;
    this.right[node] = b;
    if (this.size === this.left.length) this.grow();
    return node;
  }

  private grow(): void {
    const larger = (fanins: Int32Array): Int32Array<ArrayBuffer> => {
      const copy = new Int32Array(2 * fanins.length).fill(-1);
      copy.set(fanins);
      return copy;
    };
    this.left = larger(this.left);
    this.right = larger(this.right);
    this.table = new Int32Array(2 * this.left.length);
    for (let node = 1; node < this.size; node++) {
      if (this.isAnd(node)) this.table[this.slotOf(this.left[node]!, this.right[node]!)] = node;
    }
  }
}
