import type { Network } from '@decksmith/logic';
import type { PassResult } from '@decksmith/source';
import * as pass from './optimize.ts';
import type { Effort, Goal } from './scripts.ts';

export { sizeOf } from './optimize.ts';

export interface OptimizeOptions {
  readonly goal?: Goal | undefined;
  readonly effort?: Effort | undefined;
}

/** A network with fewer gates, or for the goal of delay with fewer levels. The result is not checked. */
export function optimizeNetwork(
  network: Network,
  { goal, effort }: OptimizeOptions = {},
): PassResult<Network, pass.GraphSize> {
  // Optimization does not see into a memory, and could close a loop through one.
  return pass.optimizeNetwork(network, { goal, effort, confined: network.shell.memories.length > 0 });
}
