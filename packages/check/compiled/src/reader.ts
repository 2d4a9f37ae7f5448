/** Evaluates what a driver asks for between cycles, with the reference's evaluator on a copy of what it reads. */
import { type Design, type Expr, type FacilityId, visitExpr } from '@decksmith/ir';
import { evaluator } from '@decksmith/sim';
import type { State } from './state.ts';

export interface Reading {
  readonly readsTerminal: boolean;
  readonly evaluate: () => bigint;
}

export function valueOf({ facilities }: Design, state: State, id: FacilityId): bigint {
  const facility = facilities[id]!;
  if (facility.kind === 'memory') return 0n;
  return facility.kind === 'state' ? BigInt(state.get(facility.register) === facility.code) : state.get(id);
}

export function readingOf(
  design: Design,
  state: State,
  store: { values: bigint[]; readWord(memory: FacilityId, address: bigint): bigint },
  expr: Expr,
): Reading {
  const read: FacilityId[] = [];
  visitExpr(expr, (part) => part.op === 'ref' && read.push(part.facility));
  const evaluate = evaluator(expr, store);
  return {
    readsTerminal: read.some((id) => design.facilities[id]!.kind === 'terminal'),
    evaluate: () => {
      for (const id of read) store.values[id] = valueOf(design, state, id);
      return evaluate();
    },
  };
}
