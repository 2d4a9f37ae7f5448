import {
  type Cell,
  type FlipFlop,
  hasAsyncReset,
  type Instance,
  type Label,
  type Literal,
  mapShell,
  type Netlist,
  type Network,
  type Port,
  type Shell,
  type Signal,
  signalsOf,
} from '@decksmith/logic';
import { portBitKey } from '../view/ports.ts';
import { GATES, PLAIN_FLIP_FLOP, RESET_FLIP_FLOPS, SIMPLE_GATES } from './simple-gates.ts';

type Place = (cell: Cell, inputs: readonly Signal[]) => Signal;

/**
 * The logic that the shell reaches, in Yosys's simple gates and in topological order: one gate for each AND node. Gates
 * absorb complements, so there is an inverter only where the shell itself needs the other polarity.
 */
export function networkAsNetlist(network: Network): Netlist {
  const { aig, labels } = network;
  const { sources, sinks } = signalsOf(network.shell);
  const instances: Instance[] = [];
  const nets = new Int32Array(2 * aig.size).fill(-1);
  let netCount = 0;
  const place: Place = (cell, inputs) => {
    instances.push({ cell, inputs, output: netCount });
    return netCount++;
  };

  for (const source of sources) nets[source] = netCount++;
  const uses = aig.countUses(sinks);
  const wanted = new Set(sinks);
  const claimOf = (literal: Literal): number => 2 * +wanted.has(literal) + +labels.has(literal);
  for (let node = 1; node < aig.size; node++) {
    if (!uses[node] || !aig.isAnd(node)) continue;
    const isNegated = claimOf(2 * node + 1) > claimOf(2 * node);
    nets[2 * node + +isNegated] = placeAnd(aig.left[node]!, aig.right[node]!, isNegated, nets, place);
  }
  for (const sink of wanted) {
    if (nets[sink]! < 0)
      nets[sink] = sink < 2 ? place(sink ? GATES.high : GATES.low, []) : place(GATES.not, [nets[sink ^ 1]!]);
  }

  const netOf = (literal: Literal): Signal => nets[literal]!;
  const shell = withOwnOutputs(mapShell(network.shell, netOf, netOf), place);
  const netLabels = new Map<Signal, Label>();
  for (const [literal, label] of labels) if (netOf(literal) >= 0) netLabels.set(netOf(literal), label);
  const clock = shell.clocked ? netCount++ : undefined;
  const flipFlops = shell.flops.map((flop): FlipFlop => {
    const reset = hasAsyncReset(shell, flop) ? shell.reset : undefined;
    const cell = reset ? RESET_FLIP_FLOPS[+!!reset.activeLow]![+flop.initial]! : PLAIN_FLIP_FLOP;
    return { cell, clock: clock!, inputs: reset ? [flop.next, reset.signal] : [flop.next], inverted: undefined };
  });
  return { shell, library: SIMPLE_GATES, netCount, clock, instances, flipFlops, boxes: [], labels: netLabels };
}

function placeAnd(a: Literal, b: Literal, isNegated: boolean, nets: Int32Array, place: Place): Signal {
  const [hasA, hasB] = [nets[a]! >= 0, nets[b]! >= 0];
  if (hasA && hasB) return place(isNegated ? GATES.nand : GATES.and, [nets[a]!, nets[b]!]);
  if (!hasA && !hasB) return place(isNegated ? GATES.or : GATES.nor, [nets[a ^ 1]!, nets[b ^ 1]!]);
  const [plain, inverted] = hasA ? [nets[a]!, nets[b ^ 1]!] : [nets[b]!, nets[a ^ 1]!];
  return isNegated ? place(GATES.orNot, [inverted, plain]) : place(GATES.andNot, [plain, inverted]);
}

/** Buffers keep a net from having two names. A port that is only listed again needs none. */
function withOwnOutputs(shell: Shell, place: Place): Shell {
  const named = new Set(signalsOf({ ...shell, flops: [] }).sources);
  const keyOf = (port: Port, net: Signal, offset: number): string => `${net} ${portBitKey(port, offset)}`;
  const listed = new Map(shell.inputs.flatMap((port) => port.bits.map((net, at) => [keyOf(port, net, at), net])));
  const outputs = shell.outputs.map((port) => ({
    ...port,
    bits: port.bits.map((net, offset) => {
      const key = keyOf(port, net, offset);
      if (!listed.has(key)) listed.set(key, named.has(net) ? place(GATES.buffer, [net]) : net);
      named.add(net);
      return listed.get(key)!;
    }),
  }));
  return { ...shell, outputs };
}
