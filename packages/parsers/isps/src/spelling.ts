import type { Spelling } from '@decksmith/parser-kit';
import { KEYWORDS } from './lexer.ts';

export const spelling = (): Spelling => ({
  keywords: [...Object.values(KEYWORDS).flat(), 'REQUIRE.ISP REF MAIN'],
  arrows: [':=', '=>', '='],
  terminators: [',', 'NEXT', ';', 'END'],
  comments: /!.*/g,
});
