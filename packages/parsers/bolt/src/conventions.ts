import type { Conventions } from '@decksmith/source';

/** Curly quotes within a comment or a string are only text. */
export const CONVENTIONS: Conventions = {
  verbatim: /\/\*[^]*?(?:\*\/|$)|'[^'\n]*'|"[^"\n]*"/g,
};
