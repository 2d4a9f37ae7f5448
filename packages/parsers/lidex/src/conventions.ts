import type { Conventions } from '@decksmith/source';

/** An assignment is `:=`, which books print as an arrow. */
export const CONVENTIONS: Conventions = {
  signs: { '→': '->', '—>': '->', '≤': '<=', '≥': '>=', '≠': '<>', '×': '*' },
  guesses: [{ '←': ':=', '—': '-' }],
};
