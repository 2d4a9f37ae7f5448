import type { Signal } from './network.ts';

/** The nets of many netlists side by side, as disjoint sets: nets that a wire joins are one. */
export class Nets {
  private readonly parents: Signal[] = [];
  private readonly numbers: Signal[] = [];
  /** How many have been given a final number. */
  count = 0;

  /** Returns the first of them. */
  reserve(count: number): Signal {
    const first = this.parents.length;
    for (let net = first; net < first + count; net++) {
      this.parents.push(net);
      this.numbers.push(-1);
    }
    return first;
  }

  join(outer: Signal, inner: Signal): void {
    this.parents[this.rootOf(inner)] = this.rootOf(outer);
  }

  /** The final number of a net, which is only right after the last `join`. */
  numberOf(net: Signal): Signal {
    const root = this.rootOf(net);
    if (this.numbers[root]! < 0) this.numbers[root] = this.count++;
    return this.numbers[root]!;
  }

  private rootOf(net: Signal): Signal {
    const { parents } = this;
    let at = net;
    while (parents[at] !== at) {
      parents[at] = parents[parents[at]!]!;
      at = parents[at]!;
    }
    return at;
  }
}
