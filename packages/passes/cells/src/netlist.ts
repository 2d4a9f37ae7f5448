/** Turns a mapped circuit into a Netlist: nets, flip-flops, gated clocks, and a net of its own for each output. */
import {
  type Cell,
  type FlipFlop,
  type Flop,
  type Instance,
  JOINT,
  type Label,
  type Library,
  mapShell,
  type Netlist,
  type Network,
  type Port,
  type Shell,
  type Signal,
  signalsOf,
} from '@decksmith/logic';
import { inputsOf, labelsOf } from '@decksmith/optimize';
import type { Bound } from './flip-flops/bind.ts';
import type { Mapped } from './mapped/mapped.ts';
import type { Plan, Tree } from './mapped/plans.ts';
import type { Match, Matcher } from './matching/matcher.ts';

export interface NetlistParts {
  readonly network: Network;
  readonly library: Library;
  readonly mapped: Mapped;
  readonly flops: readonly Bound[];
  /** The OR of the clock, its variable 0, and the complement of an enable. */
  readonly clockGate: Plan | undefined;
  /** Ports that are pins of a box, and so may share a net. */
  readonly pins: ReadonlySet<string>;
  readonly hasOutputBuffers: boolean;
}

class Nets {
  count = 0;
  readonly instances: Instance[] = [];

  constructor(readonly matcher: Matcher) {}

  add(cell: Cell, inputs: readonly Signal[]): Signal {
    this.instances.push({ cell, inputs, output: this.count });
    return this.count++;
  }

  place(kind: number, inputs: readonly Signal[]): Signal {
    return this.add(this.matcher.cells[kind]!, inputs);
  }

  /** For a match of one variable. */
  through({ kind, pins }: Match, net: Signal): Signal {
    return this.place(kind, Array<Signal>(pins.length).fill(net));
  }
}

export function netlistOf({
  network,
  library,
  mapped,
  flops,
  clockGate,
  pins,
  hasOutputBuffers,
}: NetlistParts): Netlist {
  const nets = new Nets(mapped.target.matcher);
  const netOf = new Int32Array(mapped.dag.size).fill(-1);
  const { sources } = signalsOf(network.shell);
  const kept = new Set(signalsOf({ ...network.shell, flops: flops.map(({ flop }) => flop) }).sources);
  sources.forEach((source, at) => kept.has(source) && (netOf[at + 1] = nets.count++));
  const inverted = new Map<number, Signal>();
  const ownRoots = signalsOf({ ...network.shell, flops: [] }).sinks.length;
  const flopRoots = new Set(flops.flatMap(({ pins, gate }) => [...pins, gate]));
  const gates = mapped.gates((root) => root < ownRoots || flopRoots.has(root));
  for (const gate of gates) {
    const fanins = mapped.faninsOf(gate);
    const kind = mapped.dag.kinds[gate]!;
    if (kind === mapped.freeKind && !inverted.has(fanins[0]!)) inverted.set(fanins[0]!, nets.count++);
    netOf[gate] =
      kind === mapped.freeKind
        ? inverted.get(fanins[0]!)!
        : nets.place(
            kind,
            fanins.map((fanin) => netOf[fanin]!),
          );
  }
  const roots = mapped.roots().map((root) => netOf[root]!);

  const clock = network.shell.clocked ? nets.count++ : undefined;
  const clockFor = clockGate && gatedClocks(nets, clock!, clockGate);
  const flipFlops = flops.map(({ cell, twin, input, pins, gate }): FlipFlop => ({
    cell: inverted.has(input) ? twin! : cell,
    clock: gate === undefined ? clock! : clockFor!(roots[gate]!),
    inputs: pins.map((pin) => roots[pin]!),
    inverted: inverted.get(input),
  }));
  const nodeOf = inputsOf(sources);
  let next = 0;
  const shell: Shell = {
    ...mapShell(
      { ...network.shell, flops: [] },
      (source) => netOf[nodeOf.get(source)!]!,
      () => roots[next++]!,
    ),
    flops: flops.map(({ flop, input, data, isComplemented }): Flop => ({
      ...flop,
      output: netOf[input]!,
      next: roots[data]!,
      enable: undefined,
      ...(isComplemented && { complemented: true, initial: !flop.initial }),
    })),
  };

  const labels = new Map<Signal, Label>();
  const complemented = flops.filter(({ isComplemented }) => isComplemented).map(({ input }) => input);
  labelsOf(network, mapped.functionsOf(gates, complemented)).forEach(
    (label, at) => label && labels.set(netOf[gates[at]!]!, label),
  );
  const outputs = separateOutputs(shell, nets, pins, hasOutputBuffers);
  return {
    shell: { ...shell, outputs },
    library,
    netCount: nets.count,
    clock,
    instances: nets.instances,
    flipFlops,
    boxes: [],
    labels,
  };
}

/** One gate for each enable. */
function gatedClocks(nets: Nets, clock: Signal, { tree }: Plan): (condition: Signal) => Signal {
  const gated = new Map<Signal, Signal>();
  let complement: Signal | undefined;
  const build = (part: Tree, condition: Signal): Signal => {
    if (typeof part !== 'number')
      return nets.place(
        part.kind,
        part.inputs.map((input) => build(input, condition)),
      );
    return part > 1 ? condition : part === 0 ? clock : (complement ??= nets.through(nets.matcher.inverter, clock));
  };
  return (condition) => gated.get(condition) ?? gated.set(condition, build(tree, condition)).get(condition)!;
}

function separateOutputs(shell: Shell, nets: Nets, pins: ReadonlySet<string>, hasBuffers: boolean): Port[] {
  const { buffer, inverter } = nets.matcher;
  const drivers = new Map(nets.instances.map((instance) => [instance.output, instance]));
  const inputs = shell.inputs.filter(({ name }) => !pins.has(name));
  /** The port that has each net. A netlist file may list one port twice, or as both an input and an output. */
  const owners = new Map<Signal, string | undefined>(
    signalsOf({ ...shell, inputs, flops: [] }).sources.map((net) => [net, undefined]),
  );
  for (const { name, bits } of inputs) bits.forEach((net, offset) => owners.set(net, `${offset} ${name}`));
  /** From a copy of the cell that drives it, or from a buffer, whichever is smaller. */
  const separate = (net: Signal): Signal => {
    if (!hasBuffers) return nets.add(JOINT, [net]);
    const driver = drivers.get(net);
    if (driver && driver.cell.area <= Math.min(buffer?.area ?? Infinity, 2 * inverter.area))
      return nets.add(driver.cell, driver.inputs);
    return buffer && buffer.area <= 2 * inverter.area
      ? nets.through(buffer, net)
      : nets.through(inverter, nets.through(inverter, net));
  };
  const owned = new Map<string, Signal>();
  const own = (port: Port): Port => ({
    ...port,
    bits: port.bits.map((net, offset) => {
      const key = `${offset} ${port.name}`;
      if (!owners.has(net)) owners.set(net, key);
      if (!owned.has(`${net} ${key}`)) owned.set(`${net} ${key}`, owners.get(net) === key ? net : separate(net));
      return owned.get(`${net} ${key}`)!;
    }),
  });
  // A register that is an output keeps its flip-flops' nets, whatever else repeats them.
  const states = new Map(shell.flops.map(({ output, register }) => [output, register.name]));
  for (const port of shell.outputs)
    if (!pins.has(port.name) && port.bits.some((net) => states.get(net) === port.name)) own(port);
  return shell.outputs.map((port) => (pins.has(port.name) ? port : own(port)));
}
