import type { Conventions } from '@decksmith/source';

/** A word processor makes one dash or one arrow of the two hyphens in `<--` and `-->`. */
export const CONVENTIONS: Conventions = {
  signs: {
    '←': '<--',
    '<––': '<--',
    '<–': '<--',
    '<—': '<--',
    '→': '-->',
    '––>': '-->',
    '–>': '-->',
    '—>': '-->',
    '«': '<<',
    '≪': '<<',
    '»': '>>',
    '≫': '>>',
    '∷': '::',
  },
};
