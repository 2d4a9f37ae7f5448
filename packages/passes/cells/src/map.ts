import {
  areaOf,
  type Cell,
  genericFlipFlop,
  hasAsyncReset,
  type Instance,
  type Label,
  type Library,
  mapShell,
  type Netlist,
  type Network,
  type Signal,
  signalsOf,
} from '@decksmith/logic';
import type { PassResult } from '@decksmith/source';
import { Covering, type CoveringOptions } from './covering.ts';
import { MatchTable } from './matches.ts';

export interface MappingStats {
  readonly area: number;
}

const DEFAULTS: CoveringOptions = { cutsPerNode: 12, exactRounds: 2 };

/** Covers a network with the cells of a library, for the least area. */
export function mapToCells(
  network: Network,
  library: Library,
  options: Partial<CoveringOptions> = {},
): PassResult<Netlist, MappingStats> {
  const table = new MatchTable(library);
  const covering = new Covering(network.aig, signalsOf(network.shell).sinks, table, { ...DEFAULTS, ...options });
  const output = buildNetlist(network, library, table, covering);
  return { output, stats: { area: areaOf(output.instances) }, diagnostics: [] };
}

function buildNetlist(network: Network, library: Library, table: MatchTable, covering: Covering): Netlist {
  const { aig } = network;
  const instances: Instance[] = [];
  const nets = new Int32Array(2 * aig.size).fill(-1);
  let netCount = 0;
  const place = (cell: Cell, inputs: Signal[]): Signal => {
    instances.push({ cell, inputs, output: netCount });
    return netCount++;
  };

  for (const source of signalsOf(network.shell).sources) nets[source] = netCount++;
  for (const value of [0, 1] as const) if (covering.uses[value]) nets[value] = place(table.ties[value], []);
  for (let node = 1; node < aig.size; node++) {
    const literals = [2 * node, 2 * node + 1].filter((literal) => covering.uses[literal]! > 0);
    for (const literal of literals) {
      const choice = covering.choices[literal];
      if (!choice) continue;
      const inputs = choice.match.leafOfPin.map((leaf) => nets[covering.leaf(choice, leaf)]!);
      nets[literal] = choice.match.cell ? place(choice.match.cell, inputs) : inputs[0]!;
    }
    for (const literal of literals) if (nets[literal]! < 0) nets[literal] = place(table.inverter, [nets[literal ^ 1]!]);
  }

  const shell = mapShell(
    network.shell,
    (literal) => nets[literal]!,
    (literal) => nets[literal]!,
  );
  const drivers = new Map(instances.map((instance) => [instance.output, instance]));
  const ports = new Set(signalsOf({ ...shell, flops: [] }).sources);
  /** A net of its own for an output: from a copy of the cell that drives it, or from a buffer, whichever is smaller. */
  const separate = (net: Signal): Signal => {
    const driver = drivers.get(net);
    const { buffer, inverter } = table;
    if (driver && driver.cell.area <= Math.min(buffer?.area ?? Infinity, 2 * inverter.area))
      return place(driver.cell, [...driver.inputs]);
    return buffer && buffer.area <= 2 * inverter.area
      ? place(buffer, [net])
      : place(inverter, [place(inverter, [net])]);
  };
  const own = (net: Signal): Signal => {
    if (ports.has(net)) return separate(net);
    ports.add(net);
    return net;
  };
  // A register that is an output keeps its flip-flops' nets, whatever else repeats them.
  const states = new Map(shell.flops.map(({ output, register }) => [output, register.name]));
  const keepers = new Set(shell.outputs.filter(({ name, bits }) => bits.every((net) => states.get(net) === name)));
  for (const { bits } of keepers) bits.forEach(own);
  const outputs = shell.outputs.map((port) => (keepers.has(port) ? port : { ...port, bits: port.bits.map(own) }));

  const labels = new Map<Signal, Label>();
  for (const [literal, label] of network.labels)
    if (nets[literal]! >= 0 && !labels.has(nets[literal]!)) labels.set(nets[literal]!, label);
  const clock = shell.clocked ? netCount++ : undefined;
  const flipFlops = shell.flops.map((flop) => {
    const hasReset = hasAsyncReset(shell, flop);
    const inputs = hasReset ? [flop.next, shell.reset!.signal] : [flop.next];
    return { cell: genericFlipFlop(hasReset), clock: clock!, inputs, inverted: undefined };
  });
  return { shell: { ...shell, outputs }, library, netCount, clock, instances, flipFlops, boxes: [], labels };
}
