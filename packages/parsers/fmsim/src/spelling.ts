import type { Spelling } from '@decksmith/parser-kit';
import { WORDS } from './words.ts';

export const spelling = (): Spelling => ({
  keywords: [...Object.values(WORDS).flat(), 'BINARY OCTAL DECIMAL HEX CONSTANT'],
  arrows: ['<--', '<<', '>>', '::', '='],
  terminators: [';', 'END.LIST'],
  comments: /(?<!\S)(?:\(\s[^)]*\)?|\\\s.*)/g,
});
