/**
 * Inlines a linked netlist. Only the nets of its boxes say how the parts are wired, so a check of the result judges
 * the hierarchy itself.
 *
 * 1. Each instance gets a copy of its module's nets, and each port is joined to the net on its pin.
 * 2. The pins of elements, and the top's ports, give the ports of the whole design.
 * 3. Cells and storage are copied under the final numbers of the nets and the design's own ids and names.
 */
import { type Label, mapShell, type Netlist, type Port, type Signal, type StorageFacts } from '@decksmith/logic';
import { copyInstances, type Copy } from './copies.ts';
import { designPorts } from './design-ports.ts';
import type { Hierarchy, Unit } from './hierarchy.ts';
import { Identities, Renamer } from './identities.ts';
import { Nets } from './nets.ts';

/**
 * The result has no cell that the hierarchy lacks, so an element's pin may share its net with another port.
 * @param facts One for each unit, in their order.
 */
export function flattenModules(
  hierarchy: Hierarchy,
  netlist: Netlist,
  facts: readonly StorageFacts[],
): { netlist: Netlist; facts: StorageFacts } {
  const nets = new Nets();
  const copies = copyInstances(hierarchy.top, netlist, nets);
  const ports = designPorts(hierarchy, copies, nets);

  const final = (port: Port): Port => ({ ...port, bits: port.bits.map((net) => nets.numberOf(net)) });
  const [inputs, outputs] = [ports.inputs.map(final), ports.outputs.map(final)];
  const identities = new Identities(hierarchy.design);
  const factsOf = new Map<Unit, StorageFacts>(hierarchy.units.map((unit, index) => [unit, facts[index]!]));
  const labels = new Map<Signal, Label>();
  const parts = copies.map((copy) => {
    const renamer = new Renamer(identities, copy.placement, copy.path);
    return { ...inline(copy, nets, renamer, labels), facts: renamer.facts(factsOf.get(copy.placement.unit)!) };
  });

  const top = parts[0]!;
  const flops = parts.flatMap(({ shell }) => shell.flops);
  const memories = parts.flatMap(({ shell }) => shell.memories);
  return {
    netlist: {
      ...netlist,
      shell: { ...top.shell, inputs, outputs, flops, memories },
      netCount: nets.count,
      clock: top.clock,
      instances: parts.flatMap(({ instances }) => instances),
      flipFlops: parts.flatMap(({ flipFlops }) => flipFlops),
      boxes: [],
      labels,
    },
    facts: {
      ties: parts.flatMap((part) => part.facts.ties),
      ranges: parts.flatMap((part) => part.facts.ranges),
      recodings: parts.flatMap((part) => part.facts.recodings),
    },
  };
}

/** A net keeps the first label that it is given, which is the outermost. */
function inline(
  { netlist, base }: Copy,
  nets: Nets,
  renamer: Renamer,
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
