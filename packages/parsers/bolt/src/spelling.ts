import type { Spelling } from '@decksmith/parser-kit';
import { KEYWORDS } from './lexer.ts';
import { PRIMITIVES, SUPPLIES } from './lower/primitives.ts';

export const spelling = (): Spelling => ({
  keywords: [...KEYWORDS, ...PRIMITIVES.keys(), ...SUPPLIES.keys(), 'STR'],
  arrows: ['='],
  terminators: [';'],
  comments: /\/\*[^]*?(?:\*\/|$)/g,
  hasImplicitNets: true,
});
