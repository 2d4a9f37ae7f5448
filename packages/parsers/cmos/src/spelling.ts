import type { Spelling } from '@decksmith/parser-kit';
import { CONSTRUCTORS } from './lexer.ts';

export const spelling = (): Spelling => ({
  keywords: CONSTRUCTORS,
  arrows: [],
  terminators: [')'],
  keepsCase: true,
  hasImplicitNets: true,
});
