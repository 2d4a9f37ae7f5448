import type { Conventions } from '@decksmith/source';

/** A range has two periods, which a typesetter may have made three. */
export const CONVENTIONS: Conventions = {
  guesses: [{ '…': '..' }],
};
