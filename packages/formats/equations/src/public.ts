import { type Equations, equationsAsDesign } from '@decksmith/ir';
import { writeListing } from './listing.ts';
import type { Notation } from './notation.ts';

/** The facility table, then each module's equations. The listing is itself a DDL deck with the same behaviour. */
export function writeEquations(
  equations: Equations,
  options: { readonly notation?: Notation | undefined } = {},
): string {
  return writeListing(equationsAsDesign(equations), { notation: options.notation ?? '1978', title: 'Equations' });
}
