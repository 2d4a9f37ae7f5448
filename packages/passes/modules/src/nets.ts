import { type Box, MalformedError, type Netlist, type Port, type Signal } from '@decksmith/logic';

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

  /**
   * Joins a module's ports, clock and reset to the nets of its box.
   * @param outer Where the nets of the netlist around the box start.
   * @param inner Where the module's do.
   */
  plugIn(around: Netlist, outer: Signal, box: Box, module: Netlist, inner: Signal): void {
    const wire = (what: string, from: readonly (Signal | undefined)[] | undefined, to: readonly Signal[]): void => {
      if (from?.length !== to.length || from.includes(undefined))
        throw new MalformedError(`${box.name} has no nets for ${what} of ${box.type}`);
      to.forEach((net, at) => this.join(outer + from[at]!, inner + net));
    };
    const wirePorts = (outside: readonly Port[], inside: readonly Port[]): void => {
      const given = new Map(outside.map(({ name, bits }) => [name, bits]));
      for (const { name, bits } of inside) wire(`port ${name}`, given.get(name), bits);
    };
    const { shell, clock } = module;
    wirePorts(box.inputs, shell.inputs);
    wirePorts(box.outputs, shell.outputs);
    if (clock !== undefined) wire('the clock', [around.clock], [clock]);
    if (shell.reset) wire('the reset', [around.shell.reset?.signal], [shell.reset.signal]);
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
