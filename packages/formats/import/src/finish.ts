import { NameTable } from '@decksmith/ir';
import {
  type Flop,
  HIGH,
  type Label,
  type Literal,
  LOW,
  type Memory,
  type Network,
  type Origin,
  type Port,
} from '@decksmith/logic';
import { fail, limits } from '@decksmith/source';
import type { Circuit, DraftPort } from './circuit.ts';
import { type Controls, findControls, resetValue, type Sink } from './controls.ts';
import { liveNodes, resolve, type Resolved } from './resolve.ts';
import { gatherVectors } from './vectors.ts';

/** Turns what a reader has built into a network. Logic that no output or storage depends on is left out. */
export function finish(circuit: Circuit): Network {
  const { name, flops, memories } = circuit;
  applyInitials(circuit);
  const data = dataSinks(circuit);
  const live = liveNodes(circuit, [
    ...data.flatMap(({ bits }) => bits),
    ...[...circuit.clocks, ...flops, ...memories].map(({ clock = LOW }) => clock),
    ...flops.flatMap(({ clear = LOW, preset = LOW }) => [clear, preset]),
  ]);
  const sources = [
    ...circuit.inputs.flatMap(({ bits }) => bits.toReversed()),
    ...flops.map(({ state }) => state),
    ...memories.flatMap(({ readPorts }) => readPorts.flatMap((port) => port.data)),
  ];
  const controls = findControls(circuit, data, (fixed) => resolve(circuit, live, sources, fixed));
  const { clock, reset } = controls;
  // While the clock is low, a gated clock is 1 just if its next edge is to be left out.
  const resolved = resolve(circuit, live, sources, clock && { source: clock.bits[0]!, value: LOW });
  const bits = flopsOf(circuit, controls, resolved);
  const shell = {
    name,
    ...portsOf(circuit, controls, resolved),
    clocked: flops.length + memories.length > 0 || clock !== undefined,
    clockName: clock?.name,
    isClockImplicit: flops.length + memories.length > 0 && !clock,
    reset: reset && {
      style: 'async' as const,
      signal: resolved.literalOf(reset.port.bits[0]!),
      name: reset.port.name,
      activeLow: reset.activeLow,
    },
    flops: bits,
    memories: memoriesOf(
      circuit,
      resolved,
      bits.reduce((count, { facility }) => Math.max(count, facility + 1), 0),
    ),
  };
  return { shell, aig: resolved.aig, labels: labelsOf(circuit, live, resolved) };
}

/** The net that has a starting value may be another name for the flip-flop's own, in its module or in one around it. */
function applyInitials({ initials, flops, nets }: Circuit): void {
  if (!initials.size) return;
  const byState = new Map(flops.map((flop) => [flop.state, flop]));
  for (const [net, value] of initials) {
    let literal: Literal | undefined = net;
    for (let step = 0; literal && !(literal & 1) && nets[literal >> 1] && step < limits.nesting; step++)
      literal = nets[literal >> 1]!.driver;
    const flop = byState.get(literal ?? LOW);
    if (flop) flop.initial ??= value;
  }
}

function dataSinks({ outputs, flops, memories }: Circuit): Sink[] {
  return [
    ...outputs,
    ...flops.map(({ span, data, enable = HIGH }) => ({ span, bits: [data, enable] })),
    ...memories.map(({ span, read, readPorts, writePorts }) => ({
      span,
      bits: [
        read,
        ...readPorts.flatMap(({ address }) => address),
        ...writePorts.flatMap(({ enable, address, data }) => [enable, ...address, ...data]),
      ],
    })),
  ];
}

function portsOf(
  circuit: Circuit,
  { clock, clockPins, reset }: Controls,
  { literalOf }: Resolved,
): { inputs: Port[]; outputs: Port[] } {
  refuseTwins(circuit, literalOf);
  const sides = [circuit.inputs, circuit.outputs];
  const taken = new NameTable(sides.flat().flatMap(({ name, pinName }) => (pinName ? [] : name)));
  const kept = sides.map((ports) =>
    [
      ...ports.filter((port) => !port.pinName && port !== clock && port !== reset?.port),
      ...ports
        .filter((port) => port.pinName && !clockPins?.has(port))
        .map((pin) => ({ ...pin, name: taken.claim(taken.has(pin.name) ? pin.pinName! : pin.name) })),
    ].map(({ name, shape, span, bits }) => ({ name, shape, span, bits: bits.map(literalOf) })),
  );
  const [inputs, outputs] = circuit.flat ? joinBits(circuit, kept) : kept;
  return { inputs: inputs!, outputs: outputs! };
}

/** An output may have the name of another port only by being the same signal. */
function refuseTwins({ inputs, outputs }: Circuit, literalOf: Resolved['literalOf']): void {
  const seen = new Map<string, DraftPort>();
  for (const port of [...inputs, ...outputs].filter(({ pinName }) => !pinName)) {
    const other = seen.get(port.name);
    if (other && literalOf(other.bits[0]!) !== literalOf(port.bits[0]!))
      fail('duplicate-name', port.span, `two ports are named ${port.name}`, {
        related: [{ span: other.span, message: 'the first is here' }],
        hint: 'remove or rename one',
      });
    seen.set(port.name, port);
  }
}

function joinBits({ nets }: Circuit, sides: readonly (readonly DraftPort[])[]): Port[][] {
  let names: Set<string | undefined> | undefined;
  const isNet = (name: string): boolean => (names ??= new Set(nets.map((net) => net?.terminal.name))).has(name);
  return gatherVectors(sides, isNet).map((labels, side) => {
    const vectors = new Map<Origin, Literal[]>();
    labels.forEach(({ terminal, offset }, at) => {
      if (!vectors.has(terminal)) vectors.set(terminal, Array<Literal>(offset + 1).fill(LOW));
      vectors.get(terminal)![offset] = sides[side]![at]!.bits[0]!;
    });
    return Array.from(vectors, ([origin, bits]) => ({ ...origin, bits }));
  });
}

function flopsOf({ flops, nets, flat }: Circuit, { reset }: Controls, resolved: Resolved): Flop[] {
  const { aig, literalOf } = resolved;
  const named = flops.map(({ net }) => nets[net >> 1]!);
  const bits = named.map(({ terminal }, at) => ({ ...terminal, span: flops[at]!.span }));
  const labels: readonly Label[] = flat ? gatherVectors([bits], () => false)[0]! : named;
  const facilities = new Map<Origin, number>();
  return flops.map((flop, index) => {
    const { terminal: register, offset } = labels[index]!;
    if (!facilities.has(register)) facilities.set(register, facilities.size);
    const output = literalOf(flop.state);
    const enable = aig.and(literalOf(flop.enable ?? HIGH), literalOf(flop.clock ?? LOW) ^ 1);
    const afterReset = resetValue(flop, resolved);
    return {
      register,
      offset,
      facility: facilities.get(register)!,
      word: undefined,
      initial: flop.initial ?? afterReset ?? false,
      uninitialized: flop.initial === undefined || undefined,
      unreset: (reset && afterReset === undefined) || undefined,
      output,
      next: aig.mux(enable, literalOf(flop.data), output),
      enable: enable === HIGH ? undefined : enable,
    };
  });
}

function memoriesOf({ memories }: Circuit, { aig, literalOf }: Resolved, firstFacility: number): Memory[] {
  return memories.map(({ clock = LOW, read, readPorts, writePorts, ...memory }, index) => ({
    ...memory,
    facility: firstFacility + index,
    read: literalOf(read),
    readPorts: readPorts.map(({ address, data }) => ({ address: address.map(literalOf), data: data.map(literalOf) })),
    writePorts: writePorts.map(({ enable, address, data }) => ({
      enable: aig.and(literalOf(enable), literalOf(clock) ^ 1),
      address: address.map(literalOf),
      data: data.map(literalOf),
    })),
  }));
}

/** Where several nets are one literal, the first that the file mentions names it. Ports and storage name themselves. */
function labelsOf(circuit: Circuit, live: Int32Array, { aig, literalOf }: Resolved): Map<Literal, Label> {
  const ports = new Set(circuit.outputs.flatMap(({ bits, pinName }) => (pinName ? [] : bits)));
  const labels = new Map<Literal, Label>();
  for (const node of live.filter((one) => circuit.nets[one]?.generated === false).sort()) {
    const { terminal, offset, drivenAt } = circuit.nets[node]!;
    const literal = literalOf(2 * node);
    const isLogic = aig.isAnd(literal >> 1) || (literal > HIGH && literal & 1);
    if (isLogic && !labels.has(literal) && !ports.has(2 * node))
      labels.set(literal, { terminal: circuit.flat ? { ...terminal, span: drivenAt } : terminal, offset });
  }
  return labels;
}
