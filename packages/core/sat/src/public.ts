import type { Aig, Literal } from '@decksmith/logic';
import { withSolver } from './aig-solver.ts';

export { Aig, type Literal } from '@decksmith/logic';

export type Solution =
  /** `inputs` are literals that are 1. The graph's other inputs may have any value. */
  { readonly answer: 'yes'; readonly inputs: readonly Literal[] } | { readonly answer: 'no' | 'unknown' };

/** Whether the literals can all be 1 at once. The search gives up after `conflicts`, by default a million. */
export function solve(aig: Aig, literals: readonly Literal[], options: { readonly conflicts?: number } = {}): Solution {
  return withSolver(aig, (solver) => {
    const answer = solver.canHold(literals, options.conflicts ?? 1e6);
    return answer === 'yes' ? { answer, inputs: solver.witness() } : { answer };
  });
}
