import { type Box, MalformedError, type Netlist, type Port, type Signal } from '@decksmith/logic';
import type { Placement } from './hierarchy.ts';
import type { Nets } from './nets.ts';

/** An instance with nets of its own. */
export interface Copy {
  readonly netlist: Netlist;
  readonly placement: Placement;
  /** Where its nets start. */
  readonly base: Signal;
  /** The names of the boxes that lead to it, each with an underscore. */
  readonly path: string;
}

/** Gives every instance its nets, and joins them along the boxes. The top comes first, and its nets start at 0. */
export function copyInstances(top: Placement, netlist: Netlist, nets: Nets): Copy[] {
  const copies: Copy[] = [{ netlist, placement: top, base: nets.reserve(netlist.netCount), path: '' }];
  for (const outer of copies) {
    for (const box of outer.netlist.boxes) {
      const { module, name } = box;
      if (!module) continue;
      const placement = outer.placement.modules.get(name)!;
      const inner = { netlist: module, placement, base: nets.reserve(module.netCount), path: `${outer.path}${name}_` };
      plugIn(outer, box, inner, nets);
      copies.push(inner);
    }
  }
  return copies;
}

function plugIn(outer: Copy, box: Box, inner: Copy, nets: Nets): void {
  const wire = (what: string, from: readonly (Signal | undefined)[] | undefined, to: readonly Signal[]): void => {
    if (from?.length !== to.length || from.includes(undefined))
      throw new MalformedError(`${box.name} has no nets for ${what} of ${box.type}`);
    to.forEach((net, at) => nets.join(outer.base + from[at]!, inner.base + net));
  };
  const wirePorts = (outside: readonly Port[], inside: readonly Port[]): void => {
    const given = new Map(outside.map(({ name, bits }) => [name, bits]));
    for (const { name, bits } of inside) wire(`port ${name}`, given.get(name), bits);
  };
  const { shell, clock } = inner.netlist;
  wirePorts(box.inputs, shell.inputs);
  wirePorts(box.outputs, shell.outputs);
  if (clock !== undefined) wire('the clock', [outer.netlist.clock], [clock]);
  if (shell.reset) wire('the reset', [outer.netlist.shell.reset?.signal], [shell.reset.signal]);
}
