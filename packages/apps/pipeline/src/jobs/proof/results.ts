/** Proves what a job has made against the logic that it started from. */
import { type Network, NO_FACTS, type StorageFacts, type Table } from '@decksmith/logic';
import { compare, type Party, partyOf, proveByRelation, tableParty } from '@decksmith/proof';
import { Budget, fail, type Span } from '@decksmith/source';
import type { Effort } from '../../types.ts';
import { FAULT_HINT } from '../check.ts';

/** A stage of a job, and what it assumed of the registers of the stage before. */
export interface Stage {
  readonly network: Network;
  readonly facts?: StorageFacts | undefined;
}

/** Steps for any result, for each of its gates, and at most. */
const LEAST = 3e7;
const PER_GATE = 3000;
const MOST = { fast: 5e7, default: 5e8, best: 5e9 };

const budgetFor = (gates: number, effort: Effort = 'default'): Budget =>
  new Budget(Math.min(MOST[effort], (LEAST + PER_GATE * gates) * (effort === 'best' ? 10 : 1)));

/** Returns whether it was proved, and fails if the two differ. */
export function proveStages(
  origin: Network,
  stages: readonly Stage[],
  span: Span,
  what: string,
  effort?: Effort,
  hint = FAULT_HINT,
): boolean {
  const budget = budgetFor(origin.aig.size, effort);
  const chain = [origin, ...stages.map(({ network }) => network)];
  if (
    stages.every(
      ({ network, facts = NO_FACTS }, at) => proveByRelation([chain[at]!, network], facts, budget) === 'proved',
    )
  )
    return true;
  if (budget.isSpent) return false;
  return proveAlike([partyOf(origin, span), partyOf(chain.at(-1)!, span)], budget, { what, hint });
}

/** @param network It has the shell that `tableAsNetwork` gives. */
export function proveTable(table: Table, network: Network, what: string, effort?: Effort): boolean {
  const source = tableParty(table, table.logic.on, table.inverted);
  return proveAlike(
    [source, partyOf(network, table.span)],
    budgetFor(source.network.aig.size, effort),
    { what, hint: FAULT_HINT },
    'order',
  );
}

/** With no help from the passes. */
function proveAlike(
  parties: readonly [Party, Party],
  budget: Budget,
  { what, hint }: Readonly<Record<'what' | 'hint', string>>,
  match?: 'order',
): boolean {
  const { outcome } = compare(parties, budget, { match });
  if (outcome.verdict !== 'refuted') return outcome.verdict === 'proved';
  const message = `a proof found that the ${what} can differ from its source in cycle ${outcome.run.inputs.length - 1}`;
  fail('check-failed', parties[0].span, message, { hint });
}
