import type { Language } from '@decksmith/plugin';
import { readLidex } from './deck.ts';
import { looksLikeLidex } from './lexer.ts';

export const language: Language = {
  name: 'lidex',
  extensions: ['.lidex'],
  recognizes: looksLikeLidex,
  read: readLidex,
};
