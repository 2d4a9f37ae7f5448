import { type NodeId, type SwitchCircuit, type Transistor, UNKNOWN_LEVEL } from '@decksmith/ir';
import { levelOf, otherEnd, wiringOf } from '../wiring.ts';
import { type Model, passes } from './relation.ts';

/** A way from a source of 1 to a source of 0. A transistor lies between each node and the next. */
export interface Short {
  readonly nodes: readonly NodeId[];
  readonly transistors: readonly Transistor[];
}

/** Spreads the levels of the inputs and the supplies until a 1 meets a 0. A loop can be inconsistent without that. */
export function findShort(
  circuit: SwitchCircuit,
  model: Model,
  inputs: ReadonlyMap<NodeId, number>,
): Short | undefined {
  const { channels, controlled, readers } = wiringOf(circuit);
  const levels = new Uint8Array(circuit.nodes.length).fill(UNKNOWN_LEVEL);
  const cameBy = new Map<NodeId, Transistor | undefined>();
  const wayBack = (from: NodeId, first: Transistor | undefined): Short => {
    const [nodes, transistors] = [[from], [] as Transistor[]];
    for (let by = first; by; by = cameBy.get(nodes.at(-1)!)) {
      transistors.push(by);
      nodes.push(otherEnd(by, nodes.at(-1)!));
    }
    return { nodes, transistors };
  };

  const supplies = circuit.devices.filter((device) => device.kind === 'supply');
  const arrivals: [NodeId, number, Transistor?][] = [
    ...inputs,
    ...supplies.map(({ node, level }): [NodeId, number] => [node, level]),
  ];
  for (const [node, level, by] of arrivals) {
    if (level === UNKNOWN_LEVEL || level === levels[node]) continue;
    if (levels[node] !== UNKNOWN_LEVEL) {
      const ways = [wayBack(node, by), wayBack(node, cameBy.get(node))];
      const [up, down] = [ways[1 - level]!, ways[level]!];
      return {
        nodes: [...up.nodes.toReversed(), ...down.nodes.slice(1)],
        transistors: [...up.transistors.toReversed(), ...down.transistors],
      };
    }
    levels[node] = level;
    cameBy.set(node, by);
    for (const gate of readers[node]!) arrivals.push([gate.output, levelOf(gate, levels)]);
    for (const transistor of [...channels[node]!, ...controlled[node]!]) {
      if (levels[transistor.gate] !== transistor.on) continue;
      for (const end of [transistor.source, transistor.drain])
        if (passes(model, transistor.on, levels[end]!))
          arrivals.push([otherEnd(transistor, end), levels[end]!, transistor]);
    }
  }
  return undefined;
}
