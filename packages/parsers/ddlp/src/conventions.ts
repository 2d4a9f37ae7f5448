import type { Conventions } from '@decksmith/source';

/** `-` is NOT, so a long dash that was two of them would turn a value round. */
export const CONVENTIONS: Conventions = {
  signs: { '¬': '-', '×': '*', '∧': '*', '∨': '+', '⊕': '[+]', '≤': '<=', '≥': '>=', '≠': '#', '<—': '<-', '—>': '->' },
  guesses: [{ '—': '-', '…': '...' }],
  isLenient: true,
  verbatim: /"[^"\r\n]*"?|[“”„][^“”"\r\n]*[“”"]?/g,
};
