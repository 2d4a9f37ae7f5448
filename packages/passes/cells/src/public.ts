import type { Library, Netlist, Network } from '@decksmith/logic';
import type { Effort, Goal } from '@decksmith/optimize';
import type { PassResult } from '@decksmith/source';
import * as pass from './map.ts';

export interface MapOptions {
  readonly goal?: Goal | undefined;
  readonly effort?: Effort | undefined;
}

/** Optimizes a network and covers it with the cells of a library. The result is not checked. */
export function mapToCells(
  network: Network,
  library: Library,
  { goal, effort }: MapOptions = {},
): PassResult<Netlist, object> {
  // Optimization does not see into a memory, and could close a loop through one.
  return pass.mapToCells(network, library, { goal, effort, confined: network.shell.memories.length > 0 });
}
