import type { Conventions } from '@decksmith/source';

/** The single arrows and the signs of logic are AHPL's own. */
export const CONVENTIONS: Conventions = {
  signs: { '≤': '<=', '⇐': '<=', '⇒': '=>', '×': '*' },
  verbatim: /"[^"]*"|[“”„][^“”„]*[“”]/g,
};
