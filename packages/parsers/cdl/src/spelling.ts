import type { Spelling } from '@decksmith/parser-kit';
import { KEYWORDS } from './outline.ts';

export const spelling = (): Spelling => ({
  keywords: [
    ...Object.keys(KEYWORDS),
    'ARRAY DATA SELECTOR IF THEN ELSE DO RETURN END',
    'TRANSLATE MAIN OPERATOR SIMULATE OUTPUT LOAD SIM RESET LABEL CYCLE',
  ],
  arrows: ['='],
  terminators: [',', '/', '.'],
  comments: /^c.*|^1/gim,
});
