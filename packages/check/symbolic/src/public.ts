import type { Machine } from '@decksmith/logic';
import { Budget } from '@decksmith/source';
import { reachableStates } from './reachable.ts';

export { Aig, HIGH, type Machine } from '@decksmith/logic';

export interface CountOptions {
  /** The most work, in steps of about a tenth of a microsecond. The default is 500 million. */
  readonly steps?: number | undefined;
  /** The most nodes in the diagrams. The default is 8 million. */
  readonly nodes?: number | undefined;
}

/** `layers[d]` is the number of states that are first reached after d cycles. A limit may leave later layers out. */
export function countStates(
  machine: Machine,
  options: CountOptions = {},
): { layers: readonly bigint[]; isComplete: boolean } {
  const { steps = 5e8, nodes } = options;
  const { layers, limit } = reachableStates(machine, [...machine.latches.keys()], new Budget(steps), { nodes });
  return { layers, isComplete: limit === undefined };
}
