/**
 * A circuit as a relation among its nodes, by the two models in Thomas F. Melham's "Formalizing abstraction mechanisms
 * for hardware verification in higher order logic".
 *
 * A node is two rails, which say that it is 0 and that it is 1. A conducting n-type transistor equates the first rails of
 * its ends, and a p-type the second. The models differ only in that the threshold model lets both rails be false: that is X.
 */
import { LEVELS, type LogicGate, type NodeId, type SwitchCircuit, UNKNOWN_LEVEL } from '@decksmith/ir';
import type { Aig, Literal } from '@decksmith/logic';
import { ConeSolver } from '@decksmith/sat';

export const MODELS = ['switch', 'threshold'] as const;
export type Model = (typeof MODELS)[number];

export const levelNames = (model: Model): readonly string[] =>
  model === 'switch' ? LEVELS.slice(0, UNKNOWN_LEVEL) : ['Lo', 'Hi', 'X'];

/** By level. */
export type Rails = readonly [Literal, Literal];

export const railsOf = (isHigh: Literal): Rails => [isHigh ^ 1, isHigh];

/** Whether a transistor that conducts at `on` passes a level. */
export const passes = (model: Model, on: number, level: number): boolean => model === 'switch' || level !== on;

/** Where the inputs that are known decide a gate's output. */
export function gateRails(aig: Aig, { op, inverts, inputs }: LogicGate, nodes: readonly Rails[]): Rails {
  const [low, high] = inputs
    .map((node) => nodes[node]!)
    .reduce(([a0, a1], [b0, b1]): Rails => {
      if (op === 'and') return [aig.or(a0, b0), aig.and(a1, b1)];
      if (op === 'or') return [aig.and(a0, b0), aig.or(a1, b1)];
      if (a0 === (a1 ^ 1) && b0 === (b1 ^ 1)) return railsOf(aig.xor(a1, b1));
      return [aig.or(aig.and(a0, b0), aig.and(a1, b1)), aig.or(aig.and(a0, b1), aig.and(a1, b0))];
    });
  return inverts ? [high, low] : [low, high];
}

/** Clauses that all hold just where the devices allow these values. No node may have both rails true. */
export function clausesOf(aig: Aig, { devices }: SwitchCircuit, nodes: readonly Rails[]): Literal[][] {
  return devices.flatMap((device) => {
    if (device.kind === 'supply') return [[nodes[device.node]![device.level]]];
    if (device.kind === 'gate')
      return gateRails(aig, device, nodes).map((rail, level) => [rail ^ 1, nodes[device.output]![level]!]);
    const { gate, source, drain, on } = device;
    const [isOff, one, other] = [nodes[gate]![on] ^ 1, nodes[source]![1 - on]!, nodes[drain]![1 - on]!];
    return [
      [isOff, one ^ 1, other],
      [isOff, one, other ^ 1],
    ];
  });
}

/** A solver whose every answer is an assignment that the circuit allows. */
export class Relation {
  readonly solver: ConeSolver;
  readonly nodes: readonly Rails[];

  /** @param inputs The nodes that are 0 or 1, as some literals say. */
  constructor(aig: Aig, circuit: SwitchCircuit, model: Model, inputs: ReadonlyMap<NodeId, Literal>) {
    const solver = (this.solver = new ConeSolver(aig));
    this.nodes = circuit.nodes.map((_, node): Rails => {
      if (inputs.has(node) || model === 'switch') return railsOf(inputs.get(node) ?? aig.addInput());
      const [low, high] = [aig.addInput(), aig.addInput()];
      solver.require([low ^ 1, high ^ 1]);
      return [low, high];
    });
    for (const clause of clausesOf(aig, circuit, this.nodes)) solver.require(clause);
  }

  /** After a yes. */
  levelOf(node: NodeId): number {
    const [low, high] = this.nodes[node]!;
    if (low === (high ^ 1)) return +this.holds(high);
    return this.holds(high) ? 1 : this.holds(low) ? 0 : UNKNOWN_LEVEL;
  }

  /** After a yes. An input of the graph that the solver has not met is 0. */
  holds(literal: Literal): boolean {
    return this.solver.holds(literal & ~1) !== Boolean(literal & 1);
  }
}
