import { type Aig, LOW, type Literal } from './aig.ts';
import { type Definition, mapShell, type Network, networkOf, type Signal } from './network.ts';

/**
 * Plugs combinational logic into a circuit. Each input of the plug is the circuit's output, or else its input, of that
 * name; each output of the plug drives the circuit's input of that name, which is then no longer a port.
 */
export function plugIn(circuit: Network, plug: Network): Network {
  const outer = (literal: Literal): Signal => 2 * literal;
  const inner = (literal: Literal): Signal => 2 * literal + 1;
  const copy = (signal: Signal): Definition => ({ inputs: [signal], build: (_, [literal]) => literal! });
  const definitions = [...gatesOf(circuit.aig, outer), ...gatesOf(plug.aig, inner)];
  const ports = new Map([...circuit.shell.inputs, ...circuit.shell.outputs].map(({ name, bits }) => [name, bits]));
  for (const { name, bits } of plug.shell.inputs)
    bits.forEach((bit, at) => definitions.push([inner(bit), copy(outer(ports.get(name)![at]!))]));
  const driven = new Map(plug.shell.outputs.map(({ name, bits }) => [name, bits]));
  for (const { name, bits } of circuit.shell.inputs)
    driven.get(name)?.forEach((bit, at) => definitions.push([outer(bits[at]!), copy(inner(bit))]));
  const shell = { ...circuit.shell, inputs: circuit.shell.inputs.filter(({ name }) => !driven.has(name)) };
  return networkOf(mapShell(shell, outer, outer), definitions);
}

/** A definition for every literal but the inputs themselves. */
function gatesOf(aig: Aig, signalOf: (literal: Literal) => Signal): [Signal, Definition][] {
  const gates: [Signal, Definition][] = [[signalOf(LOW), { inputs: [], build: () => LOW }]];
  for (let node = 0; node < aig.size; node++) {
    gates.push([signalOf(2 * node + 1), { inputs: [signalOf(2 * node)], build: (_, [literal]) => literal! ^ 1 }]);
    if (aig.isAnd(node))
      gates.push([
        signalOf(2 * node),
        {
          inputs: [signalOf(aig.left[node]!), signalOf(aig.right[node]!)],
          build: (graph, [a, b]) => graph.and(a!, b!),
        },
      ]);
  }
  return gates;
}
