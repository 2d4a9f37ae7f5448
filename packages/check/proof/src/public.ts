import type { Network } from '@decksmith/logic';
import { Budget, SourceFile } from '@decksmith/source';
import { compare } from './equivalence/compare.ts';
import { inputsOf, partyOf } from './equivalence/party.ts';
import { both, wireValue } from './equivalence/side.ts';
import { numberOf } from './scenario.ts';

export interface EquivalenceOptions {
  /** How ports are paired. The default is `name`. */
  readonly match?: 'name' | 'order' | undefined;
  /** The most work, in steps of about a tenth of a microsecond. The default is 500 million. */
  readonly steps?: number | undefined;
}

export type Equivalence =
  | { readonly verdict: 'proved' | 'undecided' }
  /** The first network's inputs by cycle, in a run whose last cycle shows a difference. */
  | { readonly verdict: 'refuted'; readonly inputs: readonly Readonly<Record<string, bigint>>[] };

/** Whether two networks give the same outputs in every cycle. Throws if a port has no match. */
export function proveEquivalent(first: Network, second: Network, options: EquivalenceOptions = {}): Equivalence {
  const parties = both([first, second], (network) => partyOf(network, new SourceFile(network.shell.name, '').span(0)));
  const { outcome, sides } = compare(parties, new Budget(options.steps ?? 5e8), { match: options.match });
  if (outcome.verdict !== 'refuted') return { verdict: outcome.verdict };
  const inputs = outcome.run.inputs.map((row) => {
    const valueOf = (bit: number): number => wireValue(sides[0].wires.get(bit) ?? 0, row);
    return Object.fromEntries(inputsOf(first).map(({ name, bits }) => [name, numberOf(bits.map(valueOf))]));
  });
  return { verdict: 'refuted', inputs };
}
