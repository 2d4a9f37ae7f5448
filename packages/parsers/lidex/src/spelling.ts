import type { Spelling } from '@decksmith/parser-kit';
import { KEYWORDS } from './lexer.ts';

export const spelling = (): Spelling => ({
  keywords: [...KEYWORDS, 'MAIN'],
  arrows: [':=', '->', '=', '==', '<=', '>='],
  terminators: [';', ',', 'end'],
});
