import { connect, TRUE } from '@decksmith/ir';
import type { Model, Network } from '../resolve/model.ts';
import type { Circuit } from './circuit.ts';
import { type Evaluated, Evaluator } from './evaluate.ts';
import type { Facilities } from './facilities.ts';
import { fixed } from './values.ts';

/**
 * Connects each terminal that has a function and no parameters, so that it shows its value in every cycle.
 * Returns the steady ones: those that read nothing which changes within a state. A use of any other is expanded.
 */
export function connectNetworks(model: Model, circuit: Circuit, facilities: Facilities): Map<Network, Evaluated> {
  const settled = new Map<Network, Evaluated>();
  const steady = new Set<Network>();
  for (const network of model.declared) {
    if (network.kind !== 'network') continue;
    const { name, span, reads, stores, formals } = network;
    const isSteady = [...reads].every((read) =>
      read.kind === 'network' ? steady.has(read) : !read.writes.has('immediate') && !read.writes.has('input'),
    );
    if (isSteady && !stores) steady.add(network);
    if (formals) continue;

    // Only a use of the terminal stores what INPUT gives, or meets a fault.
    const ignore = (): void => undefined;
    const evaluator = new Evaluator(
      { circuit, facilities, settled },
      {
        ...{ keep: (expr) => circuit.wire(`${name}_part`, expr, span), emit: ignore, report: ignore },
        ...{ formals: [], guard: TRUE, isConditional: false, stores: false, expanded: new Map(), depth: 0 },
      },
    );
    const home = facilities.homeOf(network);
    const result = circuit.diagnostics.attempt(() => evaluator.isolate(network));
    if (result) circuit.add([connect(home, result.value.bits, span)]);
    const bits = result?.value.bits.op === 'const' ? result.value.bits : home;
    settled.set(network, { value: fixed(bits), faults: result?.faults ?? [] });
  }
  return new Map([...settled].filter(([network]) => steady.has(network)));
}
