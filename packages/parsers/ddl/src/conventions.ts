import type { Conventions } from '@decksmith/source';

/** The arrows are signs of DDL itself. An ellipsis may close three blocks, or be part of a comment. */
export const CONVENTIONS: Conventions = {
  signs: { '×': '*', '‖': '||' },
  guesses: [{ '…': '...' }, { '…': '...', '¬': '^' }],
};
