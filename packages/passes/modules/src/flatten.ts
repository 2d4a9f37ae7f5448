/**
 * Inlines a linked netlist. Only the nets of its boxes say how the parts are wired, so a check of the result judges
 * the hierarchy itself.
 *
 * 1. Each instance gets a copy of its module's nets, and each port is joined to the net on its pin.
 * 2. The pins of elements, and the top's ports, give the ports of the whole design.
 * 3. Cells and storage are copied under the final numbers of the nets and the design's own ids and names.
 */
import { type Argument, asRefs, type FacilityId, placeParts, type Ref } from '@decksmith/ir';
import { type Label, mapShell, type Netlist, type Port, type Signal, type StorageFacts } from '@decksmith/logic';
import type { Hierarchy, Placement, Unit } from './hierarchy.ts';
import { Identities, Renamer } from './identities.ts';
import { Nets } from './nets.ts';

interface Copy {
  readonly netlist: Netlist;
  readonly placement: Placement;
  /** Where its nets start. */
  readonly base: Signal;
  /** The names of the boxes that lead to it, each with an underscore. */
  readonly path: string;
}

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
  const copies = copiesOf(hierarchy.top, netlist, nets);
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

/** The top comes first, and its nets start at 0. */
function copiesOf(top: Placement, netlist: Netlist, nets: Nets): Copy[] {
  const copies: Copy[] = [{ netlist, placement: top, base: nets.reserve(netlist.netCount), path: '' }];
  for (const outer of copies) {
    for (const box of outer.netlist.boxes) {
      const { module, name } = box;
      if (!module) continue;
      const base = nets.reserve(module.netCount);
      nets.plugIn(outer.netlist, outer.base, box, module, base);
      copies.push({
        netlist: module,
        placement: outer.placement.modules.get(name)!,
        base,
        path: `${outer.path}${name}_`,
      });
    }
  }
  return copies;
}

function designPorts(
  { design, inputs: topInputs }: Hierarchy,
  copies: readonly Copy[],
  nets: Nets,
): { inputs: Port[]; outputs: Port[] } {
  const inputs = new Map<FacilityId, Port>();
  design.facilities.forEach(({ kind, name, shape, span, width }, id) => {
    if (kind !== 'input') return;
    const first = nets.reserve(width);
    inputs.set(id, { name, shape, span, bits: Array.from({ length: width }, (_, offset) => first + offset) });
  });
  const feed = (facility: FacilityId, offset: number, net: Signal): void => {
    const port = inputs.get(facility);
    if (port) nets.join(port.bits[offset]!, net);
  };
  const taken = new Map<string, Signal>();
  const take = (facility: FacilityId, offset: number, net: Signal): unknown => taken.set(`${facility} ${offset}`, net);

  const { shell } = copies[0]!.netlist;
  for (const { name, bits } of shell.inputs) eachBit([topInputs.get(name)!], (at) => bits[at]!, feed);
  for (const { netlist, placement, base } of copies) {
    const follow = (pins: readonly Argument[], ports: readonly Port[], visit: typeof feed): void =>
      pins.forEach(({ value }, index) => eachBit(asRefs(value) ?? [], (at) => base + ports[index]!.bits[at]!, visit));
    for (const box of netlist.boxes.filter(({ module }) => !module)) {
      const { inputPins, outputPins } = placement.elements.get(box.name)!;
      follow(inputPins, box.inputs, take);
      follow(outputPins, box.outputs, feed);
    }
  }

  const observed = new Map(shell.outputs.map((port) => [port.name, port]));
  const outputs = design.outputs.map(({ name, shape, span, value }): Port => {
    const bits: Signal[] = [];
    if (observed.has(name)) return observed.get(name)!;
    eachBit(
      asRefs(value)!,
      (at) => at,
      (facility, offset, at) => (bits[at] = taken.get(`${facility} ${offset}`)!),
    );
    return { name, shape, span, bits };
  });
  return { inputs: [...inputs.values()], outputs };
}

/** Visits the bits of a concatenation, each with the net at its place in the whole. */
function eachBit(
  parts: readonly Ref[],
  netAt: (place: number) => Signal,
  visit: (facility: FacilityId, offset: number, net: Signal) => void,
): void {
  for (const { part, offset } of placeParts(parts))
    for (let bit = 0; bit < part.width; bit++) visit(part.facility, part.low + bit, netAt(offset + bit));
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
  for (const [own, label] of netlist.labels) if (!labels.has(net(own))) labels.set(net(own), renamer.label(label));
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
