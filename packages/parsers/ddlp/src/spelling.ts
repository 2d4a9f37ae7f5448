import type { Spelling } from '@decksmith/parser-kit';
import { KEYWORDS } from './lexer.ts';

export const spelling = (): Spelling => ({
  keywords: KEYWORDS,
  arrows: ['<-', '->', '=>', '='],
  terminators: ['.', ',', '/', 'ENDIF'],
  comments: /"[^"\r\n]*"?/g,
});
