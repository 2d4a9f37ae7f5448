import type { Equations } from '@decksmith/ir';
import type { PassResult } from '@decksmith/source';
import { circuitOf } from './circuit.ts';
import { conesOf } from './cones.ts';
import { planMerges } from './plan.ts';
import { applyMerges } from './rewrite.ts';

/** A round merges cones two by two, so this many put up to 256 uses on one operator. */
const MOST_ROUNDS = 8;

/**
 * Builds one operator, with multiplexers on its operands, for cones of like shape that never matter together.
 * Outputs, registers and memories keep their values in every state. Other terminals keep theirs only while they matter.
 *
 * `shared` counts the operators that were saved.
 */
export function shareOperators(equations: Equations): PassResult<Equations, { readonly shared: number }> {
  let output = equations;
  let shared = 0;
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const circuit = circuitOf(output);
    const merges = planMerges(circuit.graph, conesOf(circuit));
    if (merges.length === 0) break;
    output = applyMerges(output, circuit, merges);
    shared += merges.length;
  }
  return { output, stats: { shared }, diagnostics: [] };
}
