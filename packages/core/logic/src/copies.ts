/** The instances of a netlist that has boxes, side by side. Only the nets of the boxes say how they are wired. */
import type { Box, Netlist } from './netlist.ts';
import type { Nets } from './nets.ts';
import { type Flop, type Label, MalformedError, mapShell, type Memory, type Port, type Signal } from './network.ts';

/** An instance with nets of its own. */
export interface Copy {
  readonly netlist: Netlist;
  /** The box that it fills, and the copy which has that box. The top has neither. */
  readonly within?: { readonly outer: Copy; readonly box: Box };
  /** Where its nets start. */
  readonly base: Signal;
  /** The names of the boxes that lead to it, each with an underscore. */
  readonly path: string;
}

/** What the storage and the terminals of one instance are called in the whole. */
export interface Renaming {
  flop(flop: Flop): Flop;
  memory(memory: Memory): Memory;
  label(label: Label): Label | undefined;
}

/** Gives every instance its nets, and joins them along the boxes. The top comes first, and its nets start at 0. */
export function copyInstances(netlist: Netlist, nets: Nets): Copy[] {
  const copies: Copy[] = [{ netlist, base: nets.reserve(netlist.netCount), path: '' }];
  for (const outer of copies) {
    for (const box of outer.netlist.boxes) {
      const { module, name } = box;
      if (!module) continue;
      const base = nets.reserve(module.netCount);
      const inner = { netlist: module, within: { outer, box }, base, path: `${outer.path}${name}_` };
      plugIn(outer, box, inner, nets);
      copies.push(inner);
    }
  }
  return copies;
}

/**
 * The cells and storage of all copies as one netlist, under the final numbers of the nets.
 * @param ports Of the whole, on the nets of the copies.
 */
export function joinCopies(
  copies: readonly Copy[],
  nets: Nets,
  ports: { readonly inputs: readonly Port[]; readonly outputs: readonly Port[] },
  renamingOf: (copy: Copy, index: number) => Renaming,
): Netlist {
  const final = (port: Port): Port => ({ ...port, bits: port.bits.map((net) => nets.numberOf(net)) });
  const [inputs, outputs] = [ports.inputs.map(final), ports.outputs.map(final)];
  const labels = new Map<Signal, Label>();
  const parts = copies.map((copy, index) => inline(copy, nets, renamingOf(copy, index), labels));
  const top = parts[0]!;
  const flops = parts.flatMap(({ shell }) => shell.flops);
  const memories = parts.flatMap(({ shell }) => shell.memories);
  return {
    ...copies[0]!.netlist,
    shell: { ...top.shell, inputs, outputs, flops, memories },
    netCount: nets.count,
    clock: top.clock,
    instances: parts.flatMap(({ instances }) => instances),
    flipFlops: parts.flatMap(({ flipFlops }) => flipFlops),
    boxes: [],
    labels,
  };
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

/** A net keeps the first label that it is given, which is the outermost. */
function inline(
  { netlist, base }: Copy,
  nets: Nets,
  renamer: Renaming,
  labels: Map<Signal, Label>,
): Pick<Netlist, 'shell' | 'clock' | 'instances' | 'flipFlops'> {
  const net = (own: Signal): Signal => nets.numberOf(base + own);
  const optional = (own: Signal | undefined): Signal | undefined => (own === undefined ? undefined : net(own));
  const shell = mapShell(netlist.shell, net, net);
  const flops = shell.flops.map((flop) => renamer.flop(flop));
  for (const [own, old] of netlist.labels) {
    const label = renamer.label(old);
    if (label && !labels.has(net(own))) labels.set(net(own), label);
  }
  return {
    shell: { ...shell, flops, memories: shell.memories.map((memory) => renamer.memory(memory)) },
    clock: optional(netlist.clock),
    instances: netlist.instances.map((one) => ({ ...one, inputs: one.inputs.map(net), output: net(one.output) })),
    flipFlops: netlist.flipFlops.map((one) => ({
      ...one,
      clock: net(one.clock),
      inputs: one.inputs.map(net),
      inverted: optional(one.inverted),
    })),
  };
}
