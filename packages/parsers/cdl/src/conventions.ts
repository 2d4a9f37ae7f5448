import type { Conventions } from '@decksmith/source';

/** A card with C in column 1 is a comment. */
export const CONVENTIONS: Conventions = {
  signs: { '×': '*' },
  verbatim: /^\f*c.*/gim,
};
