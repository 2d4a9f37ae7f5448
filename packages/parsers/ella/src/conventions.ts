import type { Conventions } from '@decksmith/source';

/** A comment stands between two `#`. */
export const CONVENTIONS: Conventions = {
  signs: { '×': '*' },
  verbatim: /#[^#]*#/g,
};
