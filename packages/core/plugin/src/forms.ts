import type { Design, Equations, ParsedDeck } from '@decksmith/ir';
import type { Netlist, Network } from '@decksmith/logic';

/** The forms of a circuit, in the order in which it goes through them. */
export interface Forms {
  readonly design: Design;
  readonly equations: Equations;
  readonly network: Network;
  readonly netlist: Netlist;
}

export type Form = keyof Forms;

/** A circuit in one form, which is what a saved file holds. A design comes with the rest of its deck. */
export type Stage =
  | ({ readonly form: 'design' } & ParsedDeck)
  | { readonly form: 'equations'; readonly equations: Equations }
  | { readonly form: 'network'; readonly network: Network }
  | { readonly form: 'netlist'; readonly netlist: Netlist };
