import type { Spelling } from '@decksmith/parser-kit';
import { KEYWORDS } from './lexer.ts';

export const spelling = (): Spelling => ({
  keywords: KEYWORDS,
  arrows: ['='],
  terminators: ['IN', ','],
  comments: /#[^#]*#/g,
  keepsCase: true,
});
