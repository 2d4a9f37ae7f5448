import type { Spelling } from '@decksmith/parser-kit';
import { KEYWORDS } from './lexer.ts';
import { PRIMITIVES } from './primitives.ts';

export const spelling = (): Spelling => ({
  keywords: [...KEYWORDS, ...PRIMITIVES.keys()],
  arrows: [':='],
  terminators: [';', ','],
  comments: /\(\*[^]*?(?:\*\)|$)/g,
  keepsCase: true,
});
