import type { Conventions } from '@decksmith/source';

/** `<=` is a transfer, so ≤ may be that or LEQ. */
export const CONVENTIONS: Conventions = {
  signs: { '⇐': '<=', '⇒': '=>', '×': '*', '<—': '<-' },
  guesses: [{ '≤': '<=', '→': '=>', '—': '-' }],
  verbatim: /!.*/g,
};
